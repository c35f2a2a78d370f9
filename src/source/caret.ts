import type { Stretch } from "./maps/text_map.ts";
import { endOf } from "./tex/input.ts";

/** Markup is not skipped further than this. */
const LONGEST_SKIP = 200;

/** Accents, vowel signs and joiners, which are part of the letter before them. */
const COMBINING = /[\p{M}\u200c\u200d]/uy;

/** A caret means its own letter, the word that it follows, or else the next text on the line. */
export function characterMeant(text: string, caret: number, line: Stretch): number | undefined {
  let at = nearestCharacter(text, caret, line);
  while (at !== undefined && at > line[0] && endOf(COMBINING, text, at) > at) at = before(text, at);
  return at;
}

function before(text: string, offset: number): number {
  return offset - (text.codePointAt(offset - 2)! > 0xffff ? 2 : 1);
}

function nearestCharacter(text: string, caret: number, [from, to]: Stretch): number | undefined {
  const closes = caret >= to || /[\s~}]/.test(text[caret]);
  if (closes && caret > from && /[^\s~{}$]/.test(text[caret - 1])) {
    return before(text, caret);
  }
  const ahead = text.slice(caret, Math.min(to, caret + LONGEST_SKIP));
  const skipped = /^(?:[\s~{}$^_&]|\\[-'`"^~=.])*/.exec(ahead)![0];
  return caret + skipped.length < to ? caret + skipped.length : undefined;
}
