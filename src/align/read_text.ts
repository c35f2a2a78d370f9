import { weightOf } from "../source/fold.ts";
import type { Mention, ReadFiles } from "../source/origins/read_files.ts";
import type { Source } from "../source/sources.ts";
import {
  align,
  type Attribution,
  attributionAt,
  type Attributions,
  isCertain,
} from "./alignment.ts";
import type { Clue } from "./clues.ts";
import { excerptOf } from "./excerpts.ts";
import type { Excerpt } from "./region.ts";
import { type Token, tokenizeText } from "./tokens.ts";
import { LONG_RUN, SHORT_RUN } from "./trust.ts";

/** A file explains at least this share of what its label leaves open, or else it was not printed. */
const LEAST_SHARE = 0.4;

/**
 * Text that TeX takes with `\read` bears the label of the line that asked for it. This aligns what
 * those lines do not explain with the files that they mention, and changes `attributions` in place.
 * It returns the parts of those files that had a say.
 */
export function attributeReadText(
  page: number,
  tokens: Token[],
  clues: (Clue | undefined)[],
  attributions: Attributions,
  readFiles: ReadFiles,
): Excerpt[] {
  const byClue = new Map<Clue | undefined, Mention[]>();
  for (const clue of new Set(clues)) {
    if (clue && "window" in clue) byClue.set(clue, readFiles.within(clue.window));
  }
  const all = [...byClue.values()].flat();
  const excerpts: Excerpt[] = [];
  for (const file of new Set(all.map(({ file }) => file))) {
    // A table that is scaled to fit has left its label behind.
    const mentionOf = (clue: Clue | undefined): Mention | undefined =>
      (clue?.kind === "displaced" ? all : byClue.get(clue))?.find((one) => one.file === file);
    const open = [...tokens.keys()].filter((token) =>
      mentionOf(clues[token]) && !isCertain(attributions[token])
    );
    const { found, excerpt } = alignWithFile(page, tokens, open, file) ?? {};
    if (!found || !excerpt) continue;
    excerpts.push(excerpt);

    const weigh = (some: number[]): number =>
      some.reduce((sum, token) => sum + weightOf(tokens[token].text), 0);
    const exact = open.filter((token) => found[token]?.evidence === "exact");
    // The numbers on a plot's axes are in its data by chance, so it takes letters to tell.
    const hasWords = weigh(exact.filter((token) => /\p{L}/u.test(tokens[token].text))) >= LONG_RUN;
    const isLabelled = (token: number): boolean => clues[token]!.kind !== "displaced";
    const isFree = (token: number): boolean => !isWrittenOut(attributions[token]);
    const isMost = weigh(exact.filter(isLabelled)) >=
      LEAST_SHARE * weigh(open.filter(isLabelled).filter(isFree));
    for (const token of exact) {
      // Any two of these will do: a short file has few letters, and a macro may have any name.
      const signs = [hasWords, mentionOf(clues[token])!.isPlain, isLabelled(token) && isMost];
      const isBorneOut = isFree(token) && signs.filter(Boolean).length >= 2;
      if (isCertain(found[token]) || isBorneOut) attributions[token] = found[token];
    }
  }
  return excerpts;
}

/** Whether the source has a token's own letters, and not just a command that may have printed it. */
function isWrittenOut(attribution: Attribution | undefined): boolean {
  return attribution?.evidence === "exact" &&
    attribution.text.text[attribution.offsets[0]] !== "\\";
}

function alignWithFile(
  page: number,
  tokens: Token[],
  chosen: number[],
  source: Source,
): { found: Attributions; excerpt: Excerpt } | undefined {
  const text = chosen.length > 0 ? source.text() : undefined;
  if (!text) return undefined;
  const window = { source, after: 0, line: text.lineCount, until: text.lineCount };
  const clue: Clue = { kind: "labelled", window };
  const clues: (Clue | undefined)[] = tokens.map(() => undefined);
  for (const token of chosen) clues[token] = clue;
  const excerpt = excerptOf(window, text, page, chosen.map((token) => tokens[token]));
  const found = align(tokens, clues, [excerpt]);
  const missed = chosen.filter((token) => found[token]?.evidence !== "exact");
  const cells = missed.length > 0 ? wordsOnceIn(excerpt) : undefined;
  // A table may set a row's cells in any order, so that only a word that stands once can be placed.
  for (const token of missed) {
    const offsets = weightOf(tokens[token].text) >= SHORT_RUN && cells!.get(tokens[token].text);
    if (offsets) found[token] = attributionAt(source, text, offsets);
  }
  return { found, excerpt };
}

/** The offsets of the characters of each word that an excerpt has only once. */
function wordsOnceIn({ text, from, to }: Excerpt): Map<string, number[] | undefined> {
  const part = text.text.slice(from, to);
  const offsets = Array.from(part.matchAll(/[^]/gu), ({ index }) => from + index);
  const words = new Map<string, number[] | undefined>();
  for (const { text: word, glyphs } of tokenizeText(part)) {
    words.set(word, words.has(word) ? undefined : glyphs.map((glyph) => offsets[glyph]));
  }
  return words;
}
