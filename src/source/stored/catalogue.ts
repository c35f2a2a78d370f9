import { lowerBound } from "../../binary_search.ts";
import { joinsWord } from "../fold.ts";
import type { SourceText } from "../source_text.ts";
import type { Source } from "../sources.ts";
import type { Passage } from "./passages.ts";

/** A passage of one of a build's sources. */
export interface Stored extends Passage {
  source: Source;
  text: SourceText;
}

/** The start of a word in a passage's print. */
export interface Seed {
  passage: Stored;
  index: number;
}

/** The first and the last page that something may be on. */
export type PageRange = readonly [first: number, last: number];

/** So many characters rule out all but a few passages, and most words have them. */
const SEED = 4;

/** What parts the items of a value, such as the authors, or a key from its value. */
const SEPARATORS: Partial<Record<Passage["store"], RegExp>> = {
  title: /[,;]/g,
  setting: /[,;=]/g,
  glossary: /[,=]/g,
};

/** One version of all the stored text, arranged for looking up. */
export class Catalogue {
  /** The version of each source that it was made from. */
  readonly texts: ReadonlyMap<Source, SourceText | undefined>;
  /** By source, and then in the order written. */
  readonly passages: readonly Stored[];
  readonly hasReferences: boolean;
  #seeds = new Map<string, Seed[]>();
  #edges = new Map<Stored, Set<number>>();
  #pages = new Map<Stored, PageRange | undefined>();
  #given = new Map<string, number[]>();
  #byKey: Map<string, Stored[]>;

  constructor(texts: ReadonlyMap<Source, SourceText | undefined>, passages: Stored[]) {
    this.texts = texts;
    this.passages = passages;
    this.hasReferences = passages.some(({ store }) => store === "reference");
    this.#byKey = Map.groupBy(
      passages.filter(({ level }) => level).sort((a, b) =>
        Number(a.level!.hasChild) - Number(b.level!.hasChild)
      ),
      ({ level }) => level!.key,
    );
    for (const passage of passages) this.#sow(passage);
  }

  /** The words of passages that start as a folded text does at an index. */
  seedsAt(text: string, index: number): Seed[] {
    const seeds: Seed[] = [];
    for (let end = index + 1; end <= Math.min(index + SEED, text.length); end++) {
      for (const seed of this.#seeds.get(text.slice(index, end)) ?? []) seeds.push(seed);
    }
    return seeds;
  }

  /** The indices of a passage's print at which something that is set by itself may start or end. */
  edgesOf(passage: Stored): ReadonlySet<number> {
    let edges = this.#edges.get(passage);
    if (!edges) {
      const { printed: { text, offsets }, slots, store } = passage;
      edges = new Set([0, text.length, ...slots.map(({ index }) => index)]);
      for (
        const { 0: separator, index } of SEPARATORS[store] ? text.matchAll(SEPARATORS[store]) : []
      ) {
        edges.add(index + 1);
        if (separator !== "=") edges.add(index);
      }
      // A setting may hold commands of its own, such as a whole frame.
      for (let index = 0; store === "setting" && index < text.length; index++) {
        if (passage.text.text[offsets[index] - 1] === "{") edges.add(index);
        if (passage.text.text[offsets[index] + 1] === "}") edges.add(index + 1);
      }
      this.#edges.set(passage, edges);
    }
    return edges;
  }

  /** Where TeX was when it read a passage, unless the file was left out or has moved since. */
  pagesOf(passage: Stored): PageRange | undefined {
    if (!this.#pages.has(passage)) {
      const { source, text, to } = passage;
      const pages = source.hasDrifted() ? [] : pagesFrom(source, text.lineAt(to - 1));
      this.#pages.set(passage, pages.length > 0 ? [pages[0], pages[pages.length - 1]] : undefined);
    }
    return this.#pages.get(passage);
  }

  /** Whether a passage is what its command was last given by a page, as far as can be told. */
  isInForce(passage: Stored, page: number): boolean {
    const own = this.pagesOf(passage);
    if (!own) return true;
    const given = this.#pagesGiven(passage.command);
    return own[0] <= page && (given[lowerBound(given, own[1] + 1)] ?? page) >= page;
  }

  /** All the passages that make the same entry of the index as one. The entry leads to the first. */
  alike(passage: Stored): readonly Stored[] {
    return passage.level ? this.#byKey.get(passage.level.key)! : [passage];
  }

  /** Changes with all that a page's echoes depend on, but not when a passage only moves in its file. */
  fingerprint(): string {
    return this.passages.map((passage) => {
      const { source, store, command, form, level, printed, slots } = passage;
      const edges = slots.map(({ index }) => index);
      return [
        source.path,
        store,
        command,
        form,
        level?.key,
        level?.hasChild,
        this.pagesOf(passage),
        edges,
        printed.text,
      ];
    }).join("\n");
  }

  /** The passages that have some of a stretch of a source. */
  within(source: Source, from: number, to: number): Stored[] {
    return this.passages.filter((one) => one.source === source && one.from < to && from < one.to);
  }

  /** The pages on which a command was given a text, ascending. A starred one changes no mark. */
  #pagesGiven(command: string): number[] {
    let pages = this.#given.get(command);
    if (!pages) {
      pages = this.passages.filter((one) => one.command === command && one.form !== "starred")
        .flatMap((one) => this.pagesOf(one)?.[1] ?? []).sort((a, b) => a - b);
      this.#given.set(command, pages);
    }
    return pages;
  }

  #sow(passage: Stored): void {
    const { text, offsets } = passage.printed;
    const isLong = passage.store === "unrecorded" || passage.store === "reference";
    const edges = isLong ? undefined : this.edgesOf(passage);
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const startsWord = joinsWord(code)
        ? !joinsWord(text.charCodeAt(index - 1)) || offsets[index] - offsets[index - 1] > 1
        : code >= 0x80;
      const isEdge = edges?.has(index);
      if (!isEdge && !((startsWord || index === 0) && index + SEED <= text.length)) continue;
      let end = index + 1;
      while (end < index + SEED && !(isEdge && edges!.has(end))) end++;
      const key = text.slice(index, end);
      if (!this.#seeds.get(key)?.push({ passage, index })) {
        this.#seeds.set(key, [{ passage, index }]);
      }
    }
  }
}

/** The pages of the first line, from one on, that left a record; or else the file's last page. */
export function pagesFrom({ lines }: Source, line: number): number[] {
  const recorded = lines.mentionedFrom(line);
  return recorded === undefined ? lines.pages.slice(-1) : lines.pagesMentioning(recorded);
}
