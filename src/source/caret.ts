import type { Stretch } from "./maps/text_map.ts";

/** Markup is not skipped further than this. */
const LONGEST_SKIP = 200;

/** A caret means its own character, the word that it follows, or else the next text on the line. */
export function characterMeant(
  text: string,
  caret: number,
  [from, to]: Stretch,
): number | undefined {
  const closes = caret >= to || /[\s~}]/.test(text[caret]);
  if (closes && caret > from && /[^\s~{}$]/.test(text[caret - 1])) {
    return caret - (text.codePointAt(caret - 2)! > 0xffff ? 2 : 1);
  }
  const ahead = text.slice(caret, Math.min(to, caret + LONGEST_SKIP));
  const skipped = /^(?:[\s~{}$^_&]|\\[-'`"^~=.])*/.exec(ahead)![0];
  return caret + skipped.length < to ? caret + skipped.length : undefined;
}
