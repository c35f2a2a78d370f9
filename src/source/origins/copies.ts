import type { Content } from "../../index/content.ts";
import { Role } from "../../index/spans.ts";
import type { Stretch, TextMap } from "../maps/text_map.ts";
import { isNamedBy, namesIn } from "../file_names.ts";
import type { SourceText } from "../source_text.ts";
import type { Source, Sources } from "../sources.ts";
import { Use } from "../tex/reading.ts";
import type { Window } from "../window.ts";
import { type Derivation, matchGenerated } from "./derivation.ts";
import { Openings } from "./openings.ts";
import { ReadFiles } from "./read_files.ts";
import { WrittenFiles } from "./written_files.ts";

/** A copy has markup of its own, but at least this share of what it prints is the author's. */
const COPIED_SHARE = 0.4;

/** Letters that are no coincidence, and how many such phrases of a file are looked for. */
const PHRASE = 16;
const MOST_PHRASES = 64;

/** A tool names a file in its cache by a digest, as no author does. */
const CACHED = /[0-9a-f]{32}[^\\/]*$/i;

/** An environment around one line of text. */
const ONE_LINE = /^\s*\\begin\b.*\r?\n.*\r?\n\\end\b.*\s*$/;

/**
 * Tells which files TeX copied from the author's text. A file is the author's own if another file
 * names it and TeX did not write it, whatever text it has.
 */
export class Copies {
  readonly openings: Openings;
  readonly readFiles: ReadFiles;
  #content: Content;
  #sources: Sources;
  #synctex: string;
  #written: WrittenFiles | undefined;
  #lasting: Source[] | undefined;
  #ownSources: Source[] | undefined;
  #names = new Set<string>();
  #filesScanned = 0;
  #isSuspect = new Map<Source, boolean>();
  #isOverwritten = new Map<Source, boolean>();

  constructor(content: Content, sources: Sources, synctex: string) {
    this.#content = content;
    this.#sources = sources;
    this.#synctex = synctex;
    this.readFiles = new ReadFiles(sources);
    this.openings = new Openings(
      content,
      sources,
      (source) => source.provenance === "author" && !this.#mayBeCopy(source),
    );
  }

  /** The files whose text may be on a page as it now stands. */
  lastingSources(): Source[] {
    return this.#lasting ??= this.#sources.withProvenance("author").filter((source) =>
      !this.isOverwritten(source)
    );
  }

  /**
   * Whether a copy's text is of no use: the file took one block after another, or it is a snippet
   * of code, which only the text around it on the page can place.
   */
  isOverwritten(source: Source): boolean {
    if (source.provenance === "copy") return true;
    if (CACHED.test(source.path) && ONE_LINE.test(source.text()?.text ?? "")) return true;
    if (source.lines.tags.size < 2 || !this.#mayBeCopy(source)) return false;
    let verdict = this.#isOverwritten.get(source);
    if (verdict === undefined) {
      // TeX also gives a tag to a file that it only looks for.
      const typeset = [...source.lines.tags].map((tag) =>
        this.#content.pagesWithTag(tag).length > 0
      );
      const times = this.#timesWritten(source);
      verdict = typeset.slice(0, -1).includes(true) &&
        (times > 1 || times === 0 && this.#whereOpened(source).length > 0);
      this.#isOverwritten.set(source, verdict);
    }
    return verdict;
  }

  /** Where a file that still holds its text may have been copied from, likeliest first. */
  originalsOf(source: Source): Derivation[] {
    const text = this.#mayBeCopy(source) && !this.isOverwritten(source) && source.text();
    if (!text) return [];
    const near = this.#whereOpened(source);
    if (near.length > 0) return near;
    // An author saves just before a build too, so the date counts only where there is no log.
    const isFresh = this.#writtenFiles.isKnown
      ? this.#timesWritten(source) > 0
      : source.wasSavedDuringBuild();
    return isFresh ? this.#wherePhrasesStand(source, text) : [];
  }

  /** The author's lines that a copy on a page stands for. A fragile frame is shipped as it ends. */
  openingOf(tag: number, page: number): Window | undefined {
    const isFrame = this.#sources.withTag(tag).provenance === "copy";
    return isFrame ? this.openings.shipping(page) : this.openings.around(tag);
  }

  /** The lines that opened a copy or a file that they name, whichever has most of its text. */
  #whereOpened(copy: Source): Derivation[] {
    const tag = [...copy.lines.tags].findLast((tag) => this.#content.pagesWithTag(tag).length > 0);
    const window = tag === undefined ? undefined : this.openings.around(tag);
    const generated = copy.text();
    if (!window || !generated) return [];
    const { source, after, until } = window;
    const stretchOf = (text: SourceText): Stretch =>
      source.hasDrifted() ? [0, text.text.length] : [text.startOf(after), text.startOf(until + 1)];
    const lines = source.hasDrifted()
      ? { after: 0, line: Infinity }
      : { after: after - 1, line: until };
    const candidates = [
      { file: source, line: undefined },
      ...this.readFiles.within({ ...window, ...lines }),
    ].flatMap(({ file, line }) => {
      const derivation = this.#derivation(copy, file, line ? wholeOf : stretchOf, COPIED_SHARE);
      const map = file.text() && derivation.mapOf(generated, file.text()!);
      if (!map) return [];
      const places = [...generated.read().printed.offsets].flatMap((at) => map.carry(at) ?? []);
      return { derivation, shared: places.length, line: line ?? map.b.lineAt(places[0]) };
    });
    const most = Math.max(...candidates.map(({ shared }) => shared));
    const best = candidates.filter(({ shared }) => shared === most).sort((a, b) => a.line - b.line);
    const turn = best.length > 1 ? this.#twinsBefore(tag!, generated) : 0;
    return best.slice(Math.min(turn, best.length - 1)).slice(0, 1).map((one) => one.derivation);
  }

  /** How many files with the same text TeX set just before one. */
  #twinsBefore(tag: number, text: SourceText): number {
    const { line } = this.openings.around(tag)!;
    return [...this.#content.file.inputs.keys()].filter((other) =>
      other < tag && this.#content.pagesWithTag(other).length > 0 &&
      this.#sources.withTag(other).text()?.text === text.text &&
      this.openings.around(other)?.line === line
    ).length;
  }

  /** Text that was saved for later may come from anywhere, and from several files. */
  #wherePhrasesStand(copy: Source, text: SourceText): Derivation[] {
    const own = this.#ownSources ??= this.#sources.withProvenance("author").filter((source) =>
      !this.#mayBeCopy(source)
    );
    const printed = text.read().printed.text;
    const stride = Math.max(PHRASE / 2, Math.ceil(printed.length / MOST_PHRASES));
    const phrases = [printed.slice(0, PHRASE)];
    for (let at = stride; at + PHRASE <= printed.length; at += stride) {
      phrases.push(printed.slice(at, at + PHRASE));
    }
    const originals = own.filter((source) => {
      const theirs = printed !== "" && source.text()?.read().printed.text;
      return theirs && phrases.some((phrase) => theirs.includes(phrase));
    });
    const share = COPIED_SHARE / originals.length ** 2;
    return originals.map((original) => this.#derivation(copy, original, wholeOf, share));
  }

  #derivation(
    copy: Source,
    original: Source,
    stretchOf: (text: SourceText) => Stretch,
    leastShare: number,
  ): Derivation {
    const mapOf = (generated: SourceText, text: SourceText): TextMap | undefined => {
      const map = matchGenerated(generated, text, {
        scopes: [{ a: wholeOf(generated), b: stretchOf(text) }],
      });
      const { printed: { offsets }, uses } = generated.read();
      const own = offsets.filter((offset) => uses[offset] <= Use.Variable);
      // Without the log's word for it, text that was typeset where it stands is not the original.
      const isWritten = this.#timesWritten(copy) > 0 || CACHED.test(copy.path) ||
        original.hasDrifted();
      const typeset = new Map<number, boolean>();
      const copied = own.filter((offset) => {
        const place = map.carry(offset);
        if (place === undefined || isWritten) return place !== undefined;
        const line = text.lineAt(place);
        if (!typeset.has(line)) {
          typeset.set(line, original.lines.placesOf(line, Role.Text).length > 0);
        }
        return !typeset.get(line);
      });
      return copied.length > leastShare * own.length ? map : undefined;
    };
    return { original, mapOf };
  }

  #mayBeCopy(source: Source): boolean {
    let isSuspect = this.#isSuspect.get(source);
    if (isSuspect === undefined) {
      isSuspect = source.provenance === "author" && source !== this.#sources.main() &&
        // A file that TeX never read may be an original, but is no copy.
        source.lines.tags.size > 0 &&
        !source.path.endsWith(".bbl") &&
        // What a sharpened file's records name is the author's already.
        !(this.#content.isSharpened && source.lines.pages.length > 0) &&
        (this.#timesWritten(source) > 0 || !this.#isNamed(source));
      this.#isSuspect.set(source, isSuspect);
    }
    return isSuspect;
  }

  /** Reads no more files than it must. The main one names most of the others. */
  #isNamed({ path }: Source): boolean {
    const authors = this.#sources.withProvenance("author");
    while (!isNamedBy(this.#names, path) && this.#filesScanned < authors.length) {
      for (const name of namesIn(authors[this.#filesScanned++].text()?.text ?? "")) {
        this.#names.add(name);
      }
    }
    return isNamedBy(this.#names, path);
  }

  #timesWritten({ path }: Source): number {
    return this.#writtenFiles.timesWritten(path);
  }

  get #writtenFiles(): WrittenFiles {
    return this.#written ??= new WrittenFiles(this.#sources, this.#synctex);
  }
}

function wholeOf({ text }: SourceText): Stretch {
  return [0, text.length];
}
