import type { Window } from "../source/window.ts";
import { type Attribution, type Attributions, isCertain } from "./alignment.ts";
import type { Clue } from "./clues.ts";
import { LONG_RUN } from "./trust.ts";

/** A date or a term that the page repeats from elsewhere is less of it than either of these. */
const ENOUGH_WORDS = 12;
const ENOUGH_SHARE = 1 / 3;

/** Whether much of a page's text contradicts its labels, so that the two are not of one build. */
export function isOfAnotherBuild(page: number, clues: Clue[], attributions: Attributions): boolean {
  let agreeing = 0;
  const contradicting = new Set<number>();
  attributions.forEach((attribution, token) => {
    const clue = clues[token];
    if (!isCertain(attribution) || clue.kind !== "labelled") return;
    if (attribution.inWindow) agreeing++;
    else if (contradicts(attribution, clue.window, page)) contradicting.add(attribution.offsets[0]);
  });
  const labelled = clues.filter(({ kind }) => kind === "labelled").length;
  return contradicting.size > Math.max(agreeing, Math.min(ENOUGH_WORDS, ENOUGH_SHARE * labelled));
}

/**
 * A label may be a line out. Text that was saved for later leaves no records on its own lines, or
 * else is set by a command on a line with no text. Any other text is not where its label says.
 */
function contradicts(
  { source, text, offsets }: Attribution,
  window: Window,
  page: number,
): boolean {
  const line = text.lineAt(offsets[0]);
  if (
    source === window.source && line >= window.after &&
    line <= Math.max(window.until, window.line + 1)
  ) return false;
  // A listed program bears the label of the command that lists it, but leaves some of its own.
  if (source !== window.source && source.lines.pages.includes(page)) return false;
  return source.lines.placesOf(line).length > 0 && !mayFetchText(window);
}

function mayFetchText({ source, after, until }: Window): boolean {
  const text = source.text();
  return !text || text.printedOn(after + 1, until) < LONG_RUN &&
      text.text.slice(text.startOf(after + 1), text.startOf(until + 1)).includes("\\");
}
