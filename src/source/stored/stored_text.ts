import type { Copies } from "../origins/copies.ts";
import { extensionOf } from "../provenance.ts";
import { readAll } from "../read_source.ts";
import type { SourceText } from "../source_text.ts";
import type { Source, Sources } from "../sources.ts";
import { Input } from "../tex/input.ts";
import { FETCHING, SETTING, storeListedIn } from "../tex/stores.ts";
import { Catalogue, pagesFrom, type Stored } from "./catalogue.ts";
import { type Passage, passageBetween, passagesAt } from "./passages.ts";

const INCLUDED = /^[^%\n]*?\\include\s*\{([^{}]+)\}/gm;
const REFERENCE = /\\entry\{[^]*?(?=\\endentry)/g;

/** A running head may first show on the next page of its side, and a note page follows its frame. */
const FOLLOWING_PAGES = [0, 1, 2, 3];

/** The text that a build's sources keep for later: all that an echo can have come from. */
export class StoredText {
  #sources: Sources;
  #copies: Copies;
  #files: Source[] | undefined;
  #catalogue: Catalogue | undefined;

  constructor(sources: Sources, copies: Copies) {
    this.#sources = sources;
    this.#copies = copies;
  }

  /** Does the slow part of `catalogue`, with pauses. */
  async read(): Promise<void> {
    await readAll(this.#allFiles());
  }

  /** It is made again when a source has changed. */
  catalogue(): Catalogue {
    const isCurrent = this.#catalogue &&
      [...this.#catalogue.texts].every(([source, text]) => source.text() === text);
    if (isCurrent) return this.#catalogue!;
    const texts = new Map(this.#allFiles().map((source) => [source, source.text()]));
    const stored = [...texts].flatMap(([source, text]) =>
      text ? passagesOf(source, text).map((passage): Stored => ({ ...passage, source, text })) : []
    );
    return this.#catalogue = new Catalogue(texts, stored);
  }

  /**
   * The pages that may show a passage, likeliest first: its lists', its fetchers' and its own. A
   * setting's own come first, since a listing's caption is one.
   */
  pagesShowing({ store, command, source, text, at }: Stored): number[] {
    const lists = this.#sources.withProvenance("listing").filter(({ path }) => {
      const listed = storeListedIn(extensionOf(path));
      return listed === store ||
        store === "entry" && (listed === "heading" || listed === "caption");
    });
    const fetching = FETCHING[store];
    const fetched = [...this.catalogue().texts].flatMap(([source, text]) =>
      text?.read().bookmarks
        .filter((one) =>
          !one.storing &&
          (store === "title" && one.command === command || fetching?.test(one.command))
        )
        .flatMap(({ offset }) => pagesFrom(source, text.lineAt(offset))) ?? []
    );
    const own = pagesFrom(source, text.lineAt(at));
    const last = own.at(-1) ?? 0;
    const following = store === "index" ? [] : FOLLOWING_PAGES.map((step) => last + step);
    const listed = lists.flatMap(({ lines }) => lines.pages);
    return [...new Set([...store === "setting" ? own : [], ...listed, ...fetched, ...following])];
  }

  /** The lists still show the chapters that `\includeonly` has left out. */
  #allFiles(): Source[] {
    if (this.#files) return this.#files;
    const read = this.#copies.lastingSources();
    const leftOut = read.filter((source) => source.text()?.text.includes("\\include"))
      .flatMap((source) => [...source.text()!.text.matchAll(INCLUDED)])
      .flatMap(([, name]) => this.#sources.onDisk(name.trim().replace(/(\.tex)?$/, ".tex")) ?? [])
      .filter(({ lines }) => lines.tags.size === 0);
    return this.#files = [...new Set([...read, ...leftOut])];
  }
}

function passagesOf(source: Source, text: SourceText): Passage[] {
  if (source.path.endsWith(".bbl")) {
    return Array.from(
      text.text.matchAll(REFERENCE),
      ({ 0: entry, index }) => passageBetween(text, "reference", index, index + entry.length),
    );
  }
  // Text that was typeset where it stands left records there. After an edit they cannot tell where.
  const hasDrifted = source.hasDrifted();
  const nextRecorded = (line: number): number =>
    (hasDrifted ? undefined : source.lines.mentionedFrom(line)) ?? Infinity;
  const isUnrecorded = (from: number, to: number): boolean =>
    nextRecorded(text.lineAt(from)) > text.lineAt(to);

  const input = new Input(text.text, source.path.endsWith(".dtx"));
  const passages = text.read().bookmarks.flatMap((bookmark) => {
    const { storing, offset } = bookmark;
    if (storing) return passagesAt(bookmark, storing, input, text);
    const settings = isUnrecorded(offset, offset) ? passagesAt(bookmark, SETTING, input, text) : [];
    return settings.every(({ to }) => isUnrecorded(offset, to)) ? settings : [];
  });
  for (let line = 1; source.lines.tags.size > 0 && line <= text.lineCount;) {
    const end = nextRecorded(line);
    if (end > line && text.printedOn(line, end - 1) > 0) {
      passages.push(passageBetween(text, "unrecorded", text.startOf(line), text.startOf(end)));
    }
    line = end + 1;
  }
  return passages;
}
