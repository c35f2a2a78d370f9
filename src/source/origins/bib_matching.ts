import type { BibField } from "./bib_database.ts";
import { type BibWord, dateKey } from "./bib_words.ts";

/** A word of a reference, and the one in a field that it was made from. */
export interface WordPair {
  word: BibWord;
  field: BibField;
  /** Among the field's words. */
  index: number;
}

/** Words that follow each other in both. */
interface Run {
  start: number;
  field: BibField;
  index: number;
  length: number;
  letters: number;
}

const NAMES = /^(author|editor|translator|bookauthor|holder|commentator|annotator)/;
const DATES = /(date|month|day)$/;

/** So many letters in a row are of a field, though a formula or a macro may interrupt it. */
const TELLING_LETTERS = 12;

/** An initial is no more words than this from a whole word of its name. */
const LONGEST_NAME = 4;

/**
 * Pairs the words of an item with those of some fields. A style sets each field as a whole, in any
 * order, so the longest runs are taken first: a year that the title has too then finds its own field.
 */
export function pairWords(words: BibWord[], fields: BibField[]): WordPair[] {
  const pairs: (WordPair | undefined)[] = words.map(() => undefined);
  const taken = new Set<BibWord>();
  const isWhole = ({ field, length }: Run): number => Number(length === field.words.length);
  // The author comes first, and may have the name that the title or the publisher has.
  const isAuthor = ({ field }: Run): number => Number(field.name === "author");
  const runs = fields.flatMap((field) => runsOf(words, field)).sort((a, b) =>
    b.letters - a.letters || isAuthor(b) - isAuthor(a) || isWhole(b) - isWhole(a)
  );
  for (const { start, field, index, length } of runs) {
    const steps = Array.from({ length }, (_, step) => step)
      .filter((step) => !pairs[start + step] && !taken.has(field.words[index + step]));
    if (2 * steps.length < length) continue;
    for (const step of steps) {
      pairs[start + step] = { word: words[start + step], field, index: index + step };
      taken.add(field.words[index + step]);
    }
  }
  pairInitials(words, pairs);
  return pairs.filter((pair) => pair !== undefined);
}

function runsOf(words: BibWord[], field: BibField): Run[] {
  const isDate = DATES.test(field.name);
  const [keys, wanted] = [words, field.words].map((some) =>
    some.map(({ key }) => isDate ? dateKey(key) : key)
  );
  const places = Map.groupBy(wanted.keys(), (index) => wanted[index]);
  const runs: Run[] = [];
  keys.forEach((key, start) => {
    for (const index of places.get(key) ?? []) {
      if (start > 0 && index > 0 && keys[start - 1] === wanted[index - 1]) continue;
      let [length, letters] = [0, 0];
      for (
        ;
        index + length < wanted.length && keys[start + length] === wanted[index + length];
        length++
      ) {
        letters += words[start + length].key.length;
      }
      // Names and dates are taken apart. A few words of any other field are there by chance.
      const isPart = isDate || NAMES.test(field.name);
      if (isPart || 2 * length >= wanted.length || length > 1 && letters >= TELLING_LETTERS) {
        runs.push({ start, field, index, length, letters });
      }
    }
  });
  return runs;
}

/** An initial stands for the nearest word with that letter in the name that it is next to. */
function pairInitials(words: BibWord[], pairs: (WordPair | undefined)[]): void {
  const names = pairs.flatMap((pair, at) =>
    pair && NAMES.test(pair.field.name) && pair.word.key !== "and" ? { ...pair, at } : []
  );
  words.forEach((word, at) => {
    if (pairs[at] || !/^\p{L}$/u.test(word.key)) return;
    const choices = names.filter((name) => Math.abs(name.at - at) <= LONGEST_NAME).flatMap((name) =>
      personAround(name.field, name.index).filter((index) =>
        name.field.words[index].key[0] === word.key
      )
        .map((index) => ({
          ...name,
          index,
          isFree: !pairs.some((pair) => pair?.field === name.field && pair.index === index),
        }))
    );
    const [choice] = choices.sort((a, b) =>
      Number(b.isFree) - Number(a.isFree) || Math.abs(a.at - at) - Math.abs(b.at - at)
    );
    if (choice) pairs[at] = { word, field: choice.field, index: choice.index };
  });
}

/** The indices of the words of the one name that a word is part of. */
function personAround({ words }: BibField, index: number): number[] {
  let [first, last] = [index, index];
  while (first > 0 && words[first - 1].key !== "and") first--;
  while (last + 1 < words.length && words[last + 1].key !== "and") last++;
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
}
