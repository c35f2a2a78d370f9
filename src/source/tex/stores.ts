// Which commands keep their text for later. Classes and packages define hundreds, but name them alike.

import type { InputState } from "./input.ts";

/** What a text is kept for. */
export type Store =
  | "heading"
  | "caption"
  /** A line that is added to a list by hand. */
  | "entry"
  /** The text of a running head. */
  | "mark"
  /** The title, and what is set with it. */
  | "title"
  | "index"
  | "glossary"
  | "note"
  /** An argument of any other command, on lines that typeset nothing. */
  | "setting"
  /** An entry that biblatex has read from its `.bbl` file. */
  | "reference"
  /** Any other text on lines that left no record. */
  | "unrecorded";

/** How a command takes the text that it keeps. */
export interface Storing {
  store: Store;
  /** How many arguments in braces come before the text, and how many are text. */
  keys: number;
  texts: number;
  /** Whether its option is text too: a short form, as a rule. */
  hasShortForm: boolean;
}

/** A command that may keep its arguments for later, or set what others have kept. */
export interface Bookmark {
  command: string;
  /** Where it, or the macro around it, is written. */
  offset: number;
  /** `undefined` if nothing says that it keeps anything. */
  storing: Storing | undefined;
  arguments: InputState;
}

/** What an author's macro puts into another, as `\title` does into `\@title`. */
export const SAVING: Storing = { store: "title", keys: 0, texts: 1, hasShortForm: false };

/** Options that may hold a caption, as a listing's do. */
export const OPTIONS: Storing = { store: "setting", keys: 0, texts: 1, hasShortForm: true };

export const SETTING: Storing = { store: "setting", keys: 0, texts: 6, hasShortForm: true };

const STORING: [name: RegExp, Store, keys: number, texts: number, hasShortForm: boolean][] = [
  [/^addcontentsline$/, "entry", 2, 1, false],
  [/^addx?(?:to|chap|sec|part)\w*(?:contents|tocentry|contentsline)$/, "entry", 1, 1, false],
  [/^todo$/, "entry", 0, 1, false],
  [/^lst(?:inputlisting|set)$/, "setting", 0, 1, true],
  [/^captionof$/, "caption", 1, 1, true],
  [/^bicaption$/, "caption", 0, 2, true],
  [/caption(?:above|below|box)?$|^sub(?:float|figure|table)$/, "caption", 0, 1, true],
  [/^mark(?:both|right|left)$|(?:chapter|section|part)mark$/, "mark", 0, 2, false],
  [
    /^(?:[lcr][eo]?|fancy|[io])(?:head|foot)$|running|^short(?:title|authors?)$/,
    "mark",
    0,
    2,
    true,
  ],
  [/(?:part|chap|chapter|sec|section|paragraph|appendix|precis)$/, "heading", 0, 1, true],
  [/^(?!print|make).*index$/, "index", 0, 1, false],
  [
    /^(?:long)?new(?:glossaryentry|acronym|abbreviation|term)$|^declareacronym$/,
    "glossary",
    1,
    2,
    false,
  ],
  [/^(?:nomenclature|glossary)$/, "glossary", 0, 2, false],
  [/^(?!footnote$).*note(?:text)?$/, "note", 0, 1, false],
  [/^(?!frame|make).*title$|^(?:author|date|thanks|institute|affiliation)$/, "title", 0, 1, true],
];

const storingByName = new Map<string, Storing | undefined>();

/** Names that one source can make up without end must not pile up. */
const MOST_NAMES = 10_000;

/** How a command, given with its backslash, keeps text, if its name says that it does. */
export function storingOf(command: string): Storing | undefined {
  if (!storingByName.has(command)) {
    if (storingByName.size === MOST_NAMES) storingByName.clear();
    const name = command.includes("@") ? "" : command.slice(1).toLowerCase();
    const row = STORING.find(([pattern]) => pattern.test(name));
    const storing = row && { store: row[1], keys: row[2], texts: row[3], hasShortForm: row[4] };
    storingByName.set(command, storing);
  }
  return storingByName.get(command);
}

/** The names of the commands that set what a store holds. */
export const FETCHING: Partial<Record<Store, RegExp>> = {
  title: /title|cover|front/i,
  setting: /title|cover|front|^\\make|page$/i,
  glossary: /^\\(?:print|list).*(?:gloss|acronym|nomencl|abbrev|symbol)/i,
  note: /notes$/i,
  reference: /bib(?!resource)|references/i,
};

/** The stores that a list is made of, by the extension of the file that TeX reads it from. */
const LISTED: [extension: RegExp, Store][] = [
  [/^(?:toc|[mps]tc\d*)$/, "heading"],
  [/^(?:lo[a-fh-z]|ml[ft]\d*|tdo|thm)$/, "caption"],
  [/^[ailnps]nd$/, "index"],
  [/^(?:gls(?:-abr)?|acr|[ens]ls|syi|not|sym|sls)$/, "glossary"],
  [/^ent$/, "note"],
];

export function storeListedIn(extension: string): Store | undefined {
  return LISTED.find(([pattern]) => pattern.test(extension))?.[1];
}
