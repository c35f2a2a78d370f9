import { lowerBound } from "../binary_search.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Window } from "../source/window.ts";
import type { Excerpt } from "./region.ts";
import type { Token } from "./tokens.ts";
import { TELLING } from "./trust.ts";

/** More source than any page is made from. A longer window is a block that spans many pages. */
export const PAGE_OF_SOURCE = 16_000;

/** The part of a window's source from which a page's text may come. */
export function excerptOf(
  window: Window,
  text: SourceText,
  page: number,
  tokens: Token[],
): Excerpt {
  const { source } = window;
  const [from, to] = [text.startOf(window.after), text.startOf(window.until + 2)];
  if (to - from <= PAGE_OF_SOURCE) return { source, text, from, to };

  const pages = source.lines.pagesMentioning(window.line);
  const expected = from + (to - from) * (pages.indexOf(page) + 0.5) / Math.max(pages.length, 1);
  const middle = findPage(text, from, to, expected, tokens) ?? Math.round(expected);
  const reach = PAGE_OF_SOURCE / 2;
  return { source, text, from: Math.max(from, middle - reach), to: Math.min(to, middle + reach) };
}

/** Where the page's rarest phrase stands within a long block, nearest to where it is expected. */
function findPage(
  text: SourceText,
  from: number,
  to: number,
  expected: number,
  tokens: Token[],
): number | undefined {
  const { text: whole, anchors: offsets } = text.read().printed;
  const first = lowerBound(offsets, from);
  const block = whole.slice(first, lowerBound(offsets, to));
  const near = lowerBound(offsets, expected) - first;
  let best: { spread: number; index: number } | undefined;
  for (let token = 0; token < tokens.length && best?.spread !== 0; token += 3) {
    const phrase = phrasesAt(tokens, token, () => true)[0] ?? "";
    const earliest = phrase.length < TELLING ? -1 : block.indexOf(phrase);
    if (earliest < 0) continue;
    const spread = block.lastIndexOf(phrase) - earliest;
    const [index] = [block.indexOf(phrase, near), block.lastIndexOf(phrase, near)]
      .filter((hit) => hit >= 0).sort((a, b) => Math.abs(a - near) - Math.abs(b - near));
    if (!best || spread === 0) best = { spread, index };
  }
  return best && offsets[first + best.index];
}

/** The phrases that start at a token and end at each of the next ones, longest first. */
export function phrasesAt(
  tokens: Token[],
  first: number,
  wanted: (token: number) => boolean,
): string[] {
  const phrases: string[] = [];
  let phrase = "";
  for (
    let token = first;
    token < tokens.length && wanted(token) && phrase.length < TELLING;
    token++
  ) {
    phrases.unshift(phrase += tokens[token].text);
  }
  return phrases;
}
