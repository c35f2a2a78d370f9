import { weightOf } from "../source/fold.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import { phrasesAt } from "./excerpts.ts";
import type { Excerpt } from "./region.ts";
import type { Token } from "./tokens.ts";
import { LONG_RUN } from "./trust.ts";

/** How much is taken on each side of a phrase, in print and in the source. */
const AROUND_PHRASE = 200;
const MOST_AROUND = 1500;

/** Each phrase may be a pass over the sources, so their number bounds the time. */
const MOST_PHRASES = 800;
const MOST_HITS = 16;

export type Texts = Map<Source, SourceText | undefined>;

/** Looks through whole files for some tokens' text, when an edit has moved it away from its labels. */
export function searchPhrases(
  tokens: Token[],
  wanted: (token: number) => boolean,
  texts: Texts,
): Excerpt[] {
  const hitsByPhrase = new Map<string, Excerpt[]>();
  for (let token = 0; token < tokens.length && hitsByPhrase.size < MOST_PHRASES; token++) {
    if (!wanted(token) || !/\p{L}/u.test(tokens[token].text)) continue;
    const phrases = phrasesAt(tokens, token, wanted);
    for (const [shortened, phrase] of phrases.entries()) {
      if (weightOf(phrase) < LONG_RUN) break;
      if (!hitsByPhrase.has(phrase)) hitsByPhrase.set(phrase, findPhrase(phrase, texts));
      if (hitsByPhrase.get(phrase)!.length === 0) continue;
      token += phrases.length - shortened - 1;
      break;
    }
  }
  return [...hitsByPhrase.values()].flat();
}

function findPhrase(phrase: string, texts: Texts): Excerpt[] {
  return [...texts].flatMap(([source, text]) =>
    text?.phrases().occurrences(phrase, MOST_HITS).map((index) =>
      excerptAround(source, text, index, phrase)
    ) ?? []
  ).slice(0, MOST_HITS);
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
