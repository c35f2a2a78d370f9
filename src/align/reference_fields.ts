import { pairWords } from "../source/origins/bib_matching.ts";
import type { BibWord } from "../source/origins/bib_words.ts";
import { fieldsOfEntry } from "../source/origins/biblatex_entry.ts";
import {
  align,
  attributionAt,
  attributionNear,
  type Attributions,
  isCertain,
} from "./alignment.ts";
import type { Clue } from "./clues.ts";
import type { Excerpt } from "./region.ts";
import type { Token } from "./tokens.ts";

/** A word without the ending of an ordinal, or either number in "12.3". */
const WORD = /\d+(?=(?:st|nd|rd|th)$)|(?<!\d)[^.]+/g;

/** Where the tokens of a printed reference are in its entry of biblatex's `.bbl` file. */
export function attributeReference(tokens: Token[], entry: Excerpt): Attributions {
  const { source, text, from, to } = entry;
  const line = text.lineAt(from);
  const window = { source, after: line - 1, line, until: text.lineAt(to) };
  const clue: Clue = { kind: "labelled", window };
  const words = attributeWords(tokens, entry);
  // The marks and formulas within a field are told by the text around them.
  const found = align(tokens, tokens.map(() => clue), [entry]).map((one, token) =>
    words[token] ?? (isCertain(one) ? attributionAt(source, text, one.offsets) : undefined)
  );
  // What the style adds after a stop, such as "pp." or "visited on", introduces the next field.
  let introduces = false;
  return found.map((own, token) => {
    const { isWord } = tokens[token];
    introduces = !own && (introduces || isWord && !tokens[token - 1]?.isWord);
    const next = introduces ? found.slice(token).find(Boolean) : undefined;
    return next ? attributionNear(entry, next.offsets[0], tokens[token]) : own;
  });
}

/** A style orders and respells the fields, so they are paired as a database's are with BibTeX's. */
function attributeWords(
  tokens: Token[],
  { source, text, from, to }: Excerpt,
): Attributions {
  const fields = fieldsOfEntry(text.text, [from, to]);
  const keys = new Set(fields.flatMap(({ words }) => words.map(({ key }) => key)));
  // The offsets of these words count the characters of all the tokens.
  const words: BibWord[] = [];
  let length = 0;
  for (const token of tokens) {
    for (const { 0: key, index } of token.isWord ? token.text.matchAll(WORD) : []) {
      const offsets = Array.from(key.split(""), (_, at) => length + index + at);
      const last = words.at(-1);
      const wasHyphenated = last?.offsets.at(-1) === offsets[0] - 1 && keys.has(last.key + key) &&
        !(keys.has(last.key) && keys.has(key));
      if (!wasHyphenated) words.push({ key, offsets });
      else {words[words.length - 1] = {
          key: last.key + key,
          offsets: [...last.offsets, ...offsets],
        };}
    }
    length += token.text.length;
  }

  const places: (number | undefined)[] = [];
  for (const { word, field, index } of pairWords(words, fields)) {
    const { offsets } = field.words[index];
    word.offsets.forEach((at, letter) =>
      places[at] = offsets[Math.min(letter, offsets.length - 1)]
    );
  }
  let start = 0;
  return tokens.map(({ text: { length } }) => {
    let last = places[start];
    const offsets = Array.from({ length }, () => last = places[start++] ?? last);
    return offsets[0] === undefined ? undefined : attributionAt(source, text, offsets as number[]);
  });
}
