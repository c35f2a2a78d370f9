import { lowerBound } from "../binary_search.ts";
import { opensArgument } from "./candidates.ts";
import type { Window } from "../source/window.ts";
import type { Clue } from "./clues.ts";
import { weightOf } from "../source/fold.ts";
import type { Excerpt } from "./region.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import type { Token } from "./tokens.ts";
import { LONG_RUN, SHORT_RUN } from "./trust.ts";

/** More source than any page is made from. A longer window is a block that spans many pages. */
export const PAGE_OF_SOURCE = 16_000;

/** How much source is taken on each side of a phrase that is found far away. */
const AROUND_PHRASE = 300;

/** Letters in a phrase: enough to be rare in a book, few enough to survive a macro nearby. */
const PHRASE_LETTERS = 2 * LONG_RUN;

/** Each phrase is one pass over the sources, so their number bounds the time. */
const MOST_PHRASES = 800;
const MOST_HITS = 16;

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
    const earliest = phrase.length < PHRASE_LETTERS ? -1 : block.indexOf(phrase);
    if (earliest < 0) continue;
    const spread = block.lastIndexOf(phrase) - earliest;
    const [index] = [block.indexOf(phrase, near), block.lastIndexOf(phrase, near)]
      .filter((hit) => hit >= 0).sort((a, b) => Math.abs(a - near) - Math.abs(b - near));
    if (!best || spread === 0) best = { spread, index };
  }
  return best && offsets[first + best.index];
}

/**
 * Looks through whole files for the text of the tokens that have a clue: titles, headings that come
 * back in a running head or the contents, and text that an edit has moved. The excerpts are in
 * document order, so that the entries of a table of contents follow each other.
 */
export function findFarExcerpts(
  tokens: Token[],
  clues: (Clue | undefined)[],
  texts: Map<Source, SourceText | undefined>,
): Excerpt[] {
  const wanted = (token: number): boolean => clues[token] !== undefined;
  const hitsByPhrase = new Map<string, Excerpt[]>();
  for (let token = 0; token < tokens.length && hitsByPhrase.size < MOST_PHRASES; token++) {
    if (!wanted(token) || !/\p{L}/u.test(tokens[token].text)) continue;
    const phrases = phrasesAt(tokens, token, wanted);
    for (const [shortened, phrase] of phrases.entries()) {
      if (!hitsByPhrase.has(phrase)) hitsByPhrase.set(phrase, findPhrase(phrase, texts));
      if (hitsByPhrase.get(phrase)!.length === 0) continue;
      token += phrases.length - shortened - 1;
      break;
    }
  }
  const order = [...texts.keys()];
  return [...hitsByPhrase.values()].flat()
    .sort((a, b) => order.indexOf(a.source) - order.indexOf(b.source));
}

/** The phrases that start at a token and end at each of the next ones, longest first. */
function phrasesAt(tokens: Token[], first: number, wanted: (token: number) => boolean): string[] {
  const phrases: string[] = [];
  let phrase = "";
  for (
    let token = first;
    token < tokens.length && wanted(token) && phrase.length < PHRASE_LETTERS;
    token++
  ) {
    // The leader dots of a table of contents.
    if (tokens[token].text === "." && tokens[token + 1]?.text === ".") break;
    phrases.unshift(phrase += tokens[token].text);
  }
  return phrases;
}

/** Occurrences that start an argument come first. A short phrase counts only as a whole argument. */
function findPhrase(phrase: string, texts: Map<Source, SourceText | undefined>): Excerpt[] {
  const weight = weightOf(phrase);
  if (weight < SHORT_RUN) return [];
  const asArgument: Excerpt[] = [];
  const elsewhere: Excerpt[] = [];
  for (const [source, text] of texts) {
    if (!text) continue;
    const { text: printed, anchors: offsets } = text.read().printed;
    for (
      let index = printed.indexOf(phrase);
      index >= 0;
      index = printed.indexOf(phrase, index + 1)
    ) {
      const [start, end] = [offsets[index], offsets[index + phrase.length - 1] + 1];
      const opens = opensArgument(text.text, start);
      if (weight < LONG_RUN && !(opens && "}]".includes(text.text[end]))) continue;
      const hits = opens ? asArgument : elsewhere;
      if (hits.length === MOST_HITS) continue;
      const to = Math.min(text.text.length, end + AROUND_PHRASE);
      hits.push({ source, text, from: Math.max(0, start - AROUND_PHRASE), to });
    }
  }
  return [...asArgument, ...elsewhere].slice(0, MOST_HITS);
}
