import type { PageMatch } from "../index/query.ts";
import type { SourceText } from "../source/source_text.ts";
import { endOfCommand } from "../source/tex/input.ts";
import { Use } from "../source/tex/reading.ts";
import type { SearchContext } from "./context.ts";
import {
  type Finder,
  rectanglesOfGlyphs,
  rectanglesOfLine,
  rectanglesOfWord,
} from "./page_rectangles.ts";
import { PageSearch, type TextQuery } from "./page_search.ts";

/** A call's name stands no further than this before a caret in its keys. */
const LONGEST_KEYS = 400;

/** What a caret may mean, and how to find that on a page. */
type Target = [from: number, to: number, finder: Finder];

/** The rectangles of the word at the caret, or else of the line's own text, if they are found. */
export async function searchCaret(
  context: SearchContext,
  query: TextQuery,
): Promise<PageMatch[]> {
  const { pdf } = context;
  const { source, text, from, to, character } = query;
  // Only a blank line is given up: one of nothing but commands or a comment may be verbatim.
  if (!pdf || text.text.slice(from, to).trim() === "") return [];

  const search = new PageSearch(context, pdf, query);
  for (const [from, to, finder] of character === undefined ? [] : targetsAt(text, character)) {
    const matches = await search.find({ source, from, to }, finder, "word");
    if (matches.length > 0) return matches;
  }
  return await search.find({ source, from, to }, rectanglesOfLine, "line");
}

/** A character that prints is itself. In a command's name or keys, it means all that the call prints. */
function targetsAt(text: SourceText, at: number): Target[] {
  const { uses, calls } = text.read();
  if (uses[at] === Use.Printed) return [[at, at + 1, rectanglesOfWord]];
  if (uses[at] === Use.Variable) return [[at, at + 1, rectanglesOfGlyphs]];
  // What looks like markup may be verbatim text.
  const verbatim: Target[] = text.text[at] === "\\" ? [] : [[at, at + 1, rectanglesOfWord]];
  for (let start = at; start >= 0 && start > at - LONGEST_KEYS; start--) {
    if (text.text[start] !== "\\") continue;
    const end = Math.max(endOfCommand(text.text, start), calls.get(start) ?? 0);
    if (end > at) return [...verbatim, [start, end, rectanglesOfGlyphs]];
  }
  return verbatim;
}
