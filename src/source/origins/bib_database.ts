import type { Stretch } from "../maps/text_map.ts";
import { type BibWord, bibWordsIn } from "./bib_words.ts";

export interface BibField {
  /** In lower case. */
  name: string;
  /** From its name, or the indent before that, to the end of its value. */
  stretch: Stretch;
  words: BibWord[];
}

const ENTRY = /^[ \t]*@(\w+)\s*[{(]\s*([^\s,=]+)/gm;
const FIELD = /[ \t]*([\w:.+-]+)\s*=\s*/y;
const BARE = /[^\s,#{}()"]+/y;
const CONCATENATION = /\s*#\s*/y;

/** A `.bib` file. An entry's fields are read when they are asked for. */
export class BibDatabase {
  #text: string;
  #entries = new Map<string, Stretch>();
  #strings = new Map<string, BibWord[]>();

  constructor(text: string) {
    this.#text = text;
    const starts = [...text.matchAll(ENTRY)];
    starts.forEach(({ 1: type, 2: name, index }, at) => {
      const stretch: Stretch = [index, starts[at + 1]?.index ?? text.length];
      // BibTeX ignores a key's case, and takes its first entry.
      const key = name.toLowerCase();
      if (type.toLowerCase() === "string") {
        this.#strings.set(key, this.#fieldsIn(stretch)[0]?.words ?? []);
      } else if (!this.#entries.has(key)) this.#entries.set(key, stretch);
    });
  }

  /** An entry reaches to the next. */
  entry(key: string): Stretch | undefined {
    return this.#entries.get(key.toLowerCase());
  }

  /** An entry's own fields, and then those that it inherits. */
  fieldsOf(entry: Stretch): BibField[] {
    const own = this.#fieldsIn(entry);
    const inherited = own.filter(({ name }) => name === "crossref" || name === "xdata")
      .flatMap(({ stretch }) => this.#text.slice(...stretch).split(/[\s={}",]+/).slice(1))
      .flatMap((key) => this.entry(key) ? this.#fieldsIn(this.entry(key)!) : []);
    const has = (fields: BibField[], name: string): boolean =>
      fields.some((one) => one.name === name);
    // biblatex takes a collection's title for the book title of its parts.
    const titles = has(inherited, "booktitle")
      ? []
      : inherited.filter(({ name }) => name === "title");
    const offered = [...inherited, ...titles.map((title) => ({ ...title, name: "booktitle" }))];
    return [...own, ...offered.filter(({ name }) => !has(own, name))];
  }

  #fieldsIn([from, to]: Stretch): BibField[] {
    const fields: BibField[] = [];
    for (let at = from; at < to;) {
      const start = at;
      const field = this.#matchAt(FIELD, at);
      at += field?.[0].length ?? 1;
      if (!field) continue;
      const words: BibWord[] = [];
      for (let more = true; more;) {
        const end = this.#endOfValue(at, to);
        words.push(...this.#wordsOfValue(at, end));
        const joint = this.#matchAt(CONCATENATION, end);
        at = end + (joint?.[0].length ?? 0);
        more = joint !== null;
      }
      fields.push({ name: field[1].toLowerCase(), stretch: [start, at], words });
    }
    return fields;
  }

  #endOfValue(start: number, limit: number): number {
    const closing = { "{": "}", '"': '"' }[this.#text[start]];
    if (!closing) return start + (this.#matchAt(BARE, start)?.[0].length ?? 0);
    for (let at = start + 1, depth = 0; at < limit; at++) {
      const character = this.#text[at];
      if (character === closing && depth === 0) return at + 1;
      depth += character === "{" ? 1 : character === "}" ? -1 : 0;
    }
    return limit;
  }

  /** The words of a `@string` are placed at the name that stands for it. */
  #wordsOfValue(from: number, to: number): BibWord[] {
    const named = this.#strings.get(this.#text.slice(from, to).toLowerCase());
    return named?.map(({ key }) => ({ key, offsets: [from] })) ??
      bibWordsIn(this.#text, [from, to]);
  }

  #matchAt(pattern: RegExp, offset: number): RegExpExecArray | null {
    pattern.lastIndex = offset;
    return pattern.exec(this.#text);
  }
}
