import { lowerBound } from "../binary_search.ts";
import { weightOf } from "../source/fold.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import type { Window } from "../source/window.ts";
import type { Clue } from "./clues.ts";
import { phrasesAt } from "./excerpts.ts";
import type { Excerpt } from "./region.ts";
import type { Token } from "./tokens.ts";
import { LONG_RUN, SHORT_RUN } from "./trust.ts";

/** How much is taken on each side of a phrase that is found far away, in print and in the source. */
const AROUND_PHRASE = 200;
const MOST_AROUND = 1500;

/** Each phrase may be a pass over the sources, so their number bounds the time. */
const MOST_PHRASES = 800;
const MOST_HITS = 16;

/** In the source. A longer argument has a long phrase. */
const LONGEST_SHORT_ARGUMENT = 4 * LONG_RUN;

export type Texts = Map<Source, SourceText | undefined>;

export interface FarSearch {
  /** In document order, so that the entries of a table of contents follow each other. */
  excerpts: Excerpt[];
  /** What was looked for in all the texts. */
  phrases: string[];
}

/**
 * Looks through whole files for the text of the tokens that have a clue: titles, headings that come
 * back in a running head or the contents, and text that an edit has moved. `end` is the last window
 * of the page's own text.
 */
export function searchFar(
  tokens: Token[],
  clues: (Clue | undefined)[],
  texts: Texts,
  end?: Window,
): FarSearch {
  const wanted = (token: number): boolean => clues[token] !== undefined;
  const hitsByPhrase = new Map<string, Excerpt[]>();
  const headings: Excerpt[] = [];
  for (let token = 0; token < tokens.length && hitsByPhrase.size < MOST_PHRASES; token++) {
    const clue = clues[token];
    if (!clue || !/\p{L}/u.test(tokens[token].text)) continue;
    const phrases = phrasesAt(tokens, token, wanted);
    for (const [shortened, phrase] of phrases.entries()) {
      const heading = clue.kind === "echo" && !clue.isListing && end && headingBefore(phrase, end);
      if (heading) headings.push(heading);
      else if (!hitsByPhrase.has(phrase)) hitsByPhrase.set(phrase, findPhrase(phrase, texts));
      if (!heading && hitsByPhrase.get(phrase)!.length === 0) continue;
      token += phrases.length - shortened - 1;
      break;
    }
  }
  const ranks = new Map([...texts.keys()].map((source, rank) => [source, rank]));
  const excerpts = [...headings, ...[...hitsByPhrase.values()].flat()]
    .sort((a, b) => ranks.get(a.source)! - ranks.get(b.source)!);
  return { excerpts, phrases: [...hitsByPhrase.keys()] };
}

/** Where a phrase starts an argument, or else wherever it stands. */
export function findPhrase(phrase: string, texts: Texts): Excerpt[] {
  const hits: Excerpt[] = [];
  const search = (indicesIn: (text: SourceText) => number[]): void => {
    for (const [source, text] of texts) {
      if (!text || hits.length >= MOST_HITS) continue;
      for (const index of indicesIn(text)) hits.push(excerptAround(source, text, index, phrase));
    }
  };
  if (weightOf(phrase) >= SHORT_RUN) search((text) => argumentsOf(phrase, text));
  if (hits.length === 0 && weightOf(phrase) >= LONG_RUN) {
    search((text) => text.phrases().occurrences(phrase, MOST_HITS));
  }
  return hits.slice(0, MOST_HITS);
}

/** A running head repeats the last such heading, though every chapter may have one of that name. */
function headingBefore(phrase: string, { source, until }: Window): Excerpt | undefined {
  const text = weightOf(phrase) >= SHORT_RUN ? source.text() : undefined;
  const index = text &&
    argumentsOf(phrase, text).findLast((at) =>
      text.read().printed.anchors[at] < text.startOf(until + 1)
    );
  return index === undefined ? undefined : excerptAround(source, text!, index, phrase);
}

/** A short phrase counts only as a whole argument. */
function argumentsOf(phrase: string, text: SourceText): number[] {
  const starts = text.phrases().argumentsStarting(phrase);
  if (starts.length === 0 || weightOf(phrase) >= LONG_RUN) return starts;
  const { anchors } = text.read().printed;
  return starts.filter((at) => "}]".includes(text.text[anchors[at + phrase.length - 1] + 1]));
}

function excerptAround(source: Source, text: SourceText, index: number, phrase: string): Excerpt {
  const { anchors } = text.read().printed;
  const last = index + phrase.length - 1;
  const from = Math.max(anchors[index - AROUND_PHRASE] ?? 0, anchors[index] - MOST_AROUND);
  const to = Math.min(
    anchors[last + AROUND_PHRASE] ?? text.text.length,
    anchors[last] + MOST_AROUND,
  );
  return { source, text, from, to };
}

/**
 * What a page must show some of, for a far search on it to find a character or a line: a long
 * phrase from there, or a short argument as a whole.
 */
export function phrasesToFind(text: SourceText, from: number, to: number): string[] {
  const { text: printed, anchors } = text.read().printed;
  const [first, end] = [lowerBound(anchors, from), lowerBound(anchors, to)];
  const isCharacter = to - from === 1;
  const starts = isCharacter ? [first + 1 - LONG_RUN, first - LONG_RUN / 2, first] : [];
  for (let at = first; at + LONG_RUN <= end; at += LONG_RUN / 2) starts.push(at);
  const phrases = starts.map((at) => Math.max(at, 0)).map((at) => printed.slice(at, at + LONG_RUN));

  const around = Math.max(0, from - LONGEST_SHORT_ARGUMENT);
  const nearby = text.text.slice(around, to + LONGEST_SHORT_ARGUMENT);
  for (const { 0: argument, index } of nearby.matchAll(/\{[^{}\\]*\}/g)) {
    const [start, stop] = [around + index, around + index + argument.length];
    const whole = printed.slice(lowerBound(anchors, start), lowerBound(anchors, stop));
    if (start < to && stop > from && weightOf(whole) >= SHORT_RUN) phrases.push(whole);
  }
  return phrases;
}
