import type { Window } from "../source/window.ts";
import type { Attribution, Attributions } from "./alignment.ts";
import type { Clue } from "./clues.ts";
import { LONG_RUN } from "./trust.ts";

/** Whether most of a page's text contradicts its labels, so that the two are not of one build. */
export function isOfAnotherBuild(page: number, clues: Clue[], attributions: Attributions): boolean {
  let balance = 0;
  attributions.forEach((attribution, token) => {
    const clue = clues[token];
    if (!attribution?.certain || clue.kind !== "labelled") return;
    if (attribution.inWindow) balance--;
    else if (contradicts(attribution, clue.window, page)) balance++;
  });
  return balance > 0;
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
