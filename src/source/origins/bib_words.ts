import { fold, joinsWord } from "../fold.ts";
import type { Stretch } from "../maps/text_map.ts";

/** A word or a command, however its accents and case are spelled. */
export interface BibWord {
  key: string;
  /** Where each of its letters is. */
  offsets: number[];
}

/** An accent, a command, or any other character. */
const PART = /(\\(?:[-'`"^~=.]|[bcdHkrtuv](?![a-zA-Z])\s*)|[{}])|\\([a-zA-Z]+)\s*|[^]/gu;

const LETTERS: Record<string, string> = {
  o: "ø",
  l: "ł",
  ss: "ss",
  aa: "a",
  ae: "æ",
  oe: "œ",
  i: "i",
  j: "j",
};

/** What styles put between and around words. Any other command is a word, as `\alpha` is. */
const LAYOUT = /^(bib|penalty|newblock|em|text|url|doi|href|verb)/;

const MONTHS =
  "january february march april may june july august september october november december"
    .split(" ");

export function bibWordsIn(text: string, [from, to]: Stretch): BibWord[] {
  const words: BibWord[] = [];
  let word: BibWord | undefined;
  for (const { 0: part, 1: silent, 2: command, index } of text.slice(from, to).matchAll(PART)) {
    if (silent) continue;
    const letters = command === undefined
      ? fold(part.codePointAt(0)!)
      : Object.hasOwn(LETTERS, command.toLowerCase()) && LETTERS[command.toLowerCase()];
    if (letters === "" && /\p{M}/u.test(part)) continue;
    const joins = letters && joinsWord(letters.charCodeAt(0));
    if (joins) {
      if (!word) words.push(word = { key: "", offsets: [] });
      word.key += letters;
      word.offsets.push(from + index);
      continue;
    }
    word = undefined;
    const isWord = command === undefined ? /\p{L}/u.test(part) : !LAYOUT.test(command);
    if (isWord) words.push({ key: part.trim(), offsets: [from + index] });
  }
  return words;
}

/** The same for a number with or without a leading zero, and for a month's name and its number. */
export function dateKey(key: string): string {
  const month = key.length >= 3 ? MONTHS.findIndex((name) => name.startsWith(key)) : -1;
  return month >= 0 ? String(month + 1) : key.replace(/^0(?=\d$)/, "");
}
