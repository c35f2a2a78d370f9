import type { Stretch } from "../maps/text_map.ts";
import type { BibField } from "./bib_database.ts";
import { type BibWord, bibWordsIn } from "./bib_words.ts";

/** A field's start, or that of anything else. */
const PART =
  /\\(name|list|field|verb)\{(\w+)\}(?:\{\d+\}(?=\{))?|\\(?:strng|range|true|false|keyw|endverb|endentry)\b/g;

const PERSON = /\bhash=/g;
const NAME_PARTS = ["given", "prefix", "family", "suffix"];

/** What Biber adds for sorting and labels. */
const INTERNAL = /^(sort|label|extra|urlraw$)|(era|source)$/;

const DATE_PART = /(?:end)?(year|month|day)$/;
const DATE_ORDER = ["month", "day", "year"];

/**
 * The fields of an `\entry` in biblatex's `.bbl` file, with their words in the order that is most
 * often printed. The parts of a date make one field.
 */
export function fieldsOfEntry(text: string, [from, to]: Stretch): BibField[] {
  const starts = [...text.slice(from, to).matchAll(PART)];
  const fields = starts.flatMap(({ 0: opening, 1: kind, 2: name, index }, at): BibField[] => {
    if (!kind || INTERNAL.test(name)) return [];
    const stretch: Stretch = [
      from + index + opening.length,
      from + (starts[at + 1]?.index ?? to - from),
    ];
    const words = kind === "name" ? wordsOfNames(text, stretch) : bibWordsIn(text, stretch);
    return [{ name, stretch, words }];
  });
  const rank = ({ name }: BibField): number => DATE_ORDER.indexOf(DATE_PART.exec(name)?.[1] ?? "");
  const byName = Map.groupBy(fields, ({ name }) => name.replace(DATE_PART, "date"));
  return Array.from(byName, ([name, parts]) => ({
    name,
    stretch: [parts[0].stretch[0], parts[parts.length - 1].stretch[1]],
    words: parts.toSorted((a, b) => rank(a) - rank(b)).flatMap(({ words }) => words),
  }));
}

/** Names are parted by "and", as in a database. It is placed where the next name starts. */
function wordsOfNames(text: string, [from, to]: Stretch): BibWord[] {
  const starts = Array.from(text.slice(from, to).matchAll(PERSON), ({ index }) => from + index);
  return starts.flatMap((start, at) => {
    const person = text.slice(start, starts[at + 1] ?? to);
    const words = NAME_PARTS.flatMap((part) => {
      const value = new RegExp(`(?<=\\b${part}=\\{).*`).exec(person);
      const first = start + (value?.index ?? 0);
      return bibWordsIn(text, [first, first + (value?.[0].length ?? 0)]);
    });
    return at === 0 ? words : [{ key: "and", offsets: [start] }, ...words];
  });
}
