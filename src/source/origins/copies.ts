import type { Content } from "../../index/content.ts";
import { Field, Role } from "../../index/spans.ts";
import type { Stretch, TextMap } from "../maps/text_map.ts";
import { namesFile } from "../read_source.ts";
import type { SourceText } from "../source_text.ts";
import type { Source, Sources } from "../sources.ts";
import { Use } from "../tex/reading.ts";
import { type Window, windowOf } from "../window.ts";
import { type Derivation, matchGenerated } from "./derivation.ts";
import { WrittenFiles } from "./written_files.ts";

/** A copy has markup of its own, but at least this share of what it prints is the author's. */
const COPIED_SHARE = 0.4;

/** Letters that are no coincidence, and how many such phrases of a file are looked for. */
const PHRASE = 16;
const MOST_PHRASES = 64;

/** A file's name as an argument, such as that of a program to be listed. */
const FILE_ARGUMENT = /\{([^{}\s\\]+\.\w+)\}/g;

/** A label on a span. */
interface Label {
  source: Source;
  line: number;
}

/**
 * Tells which files TeX copied from the author's text. A file is the author's own if another file
 * names it and TeX did not write it, whatever text it has.
 */
export class Copies {
  #content: Content;
  #sources: Sources;
  #synctex: string;
  #written: WrittenFiles | undefined;
  #lasting: Source[] | undefined;
  #isSuspect = new Map<Source, boolean>();
  #isOverwritten = new Map<Source, boolean>();

  constructor(content: Content, sources: Sources, synctex: string) {
    this.#content = content;
    this.#sources = sources;
    this.#synctex = synctex;
  }

  /** The files whose text may be on a page as it now stands. */
  lastingSources(): Source[] {
    return this.#lasting ??= this.#sources.withProvenance("author").filter((source) =>
      !this.isOverwritten(source)
    );
  }

  /** Whether one file took one block after another, so that its text is of no use. */
  isOverwritten(source: Source): boolean {
    if (source.provenance === "copy") return true;
    if (source.lines.tags.size < 2 || !this.#mayBeCopy(source)) return false;
    let verdict = this.#isOverwritten.get(source);
    if (verdict === undefined) {
      // TeX also gives a tag to a file that it only looks for.
      const typeset = [...source.lines.tags].map((tag) =>
        this.#content.pagesWithTag(tag).length > 0
      );
      const times = this.#timesWritten(source);
      verdict = typeset.slice(0, -1).includes(true) &&
        (times > 1 || times === 0 && isBorneOut(source, this.#whereOpened(source)));
      this.#isOverwritten.set(source, verdict);
    }
    return verdict;
  }

  /** Where a file that still holds its text may have been copied from, likeliest first. */
  originalsOf(source: Source): Derivation[] {
    if (!this.#mayBeCopy(source) || this.isOverwritten(source)) return [];
    const isFresh = this.#timesWritten(source) > 0 || source.wasSavedDuringBuild();
    const near = this.#whereOpened(source);
    const text = source.text();
    return !isFresh || !text || isBorneOut(source, near)
      ? near
      : this.#wherePhrasesStand(source, text);
  }

  /** The lines around the place where TeX opened a file, going by the labels before and after it. */
  openingOf(tag: number, page: number): Window | undefined {
    if (this.#sources.withTag(tag).provenance === "copy") return this.shippedWindow(page);
    const pages = this.#content.pagesWithTag(tag);
    const before = this.#labelsBeside(tag, pages[0], -1).next().value;
    for (const after of this.#labelsBeside(tag, pages[pages.length - 1], 1)) {
      if (after.source !== before?.source) return windowOf(after.source, after.line, after.line);
      // A footnote or a float may come between.
      if (after.line < before.line) continue;
      return { ...windowOf(before.source, before.line, after.line), line: after.line };
    }
    return before && windowOf(before.source, before.line, Number.MAX_SAFE_INTEGER >> 1);
  }

  /** The lines that TeX read between shipping the previous page and this one. */
  shippedWindow(page: number): Window | undefined {
    const { tag, line } = this.#content.spans(page)!.shipout;
    if (!this.#content.file.inputs.has(tag) || line < 1) return undefined;
    const window = windowOf(this.#sources.withTag(tag), line, line);
    for (let other = page - 1; other >= 1; other--) {
      const earlier = this.#content.spans(other)?.shipout;
      if (earlier?.tag !== tag) break;
      // A frame with overlays ships several pages from one line.
      if (earlier.line < line) return { ...window, after: Math.max(window.after, earlier.line) };
    }
    return window;
  }

  /** The labels of the author's files, from a tag's spans on a page outwards. */
  *#labelsBeside(tag: number, start: number, step: 1 | -1): Generator<Label, undefined> {
    for (let page = start; this.#content.file.pages.has(page); page += step) {
      const spans = this.#content.spans(page)!;
      const all = step > 0 ? spans.all() : spans.all().reverse();
      const edge = all.findLastIndex((span) =>
        spans.get(span, Field.Tag) === tag && spans.get(span, Field.Role) !== Role.Furniture
      );
      const labels = all.slice(edge + 1).filter((span) =>
        spans.get(span, Field.Role) !== Role.Furniture
      )
        .map((span) => ({ tag: spans.get(span, Field.Tag), line: spans.get(span, Field.Line) }));
      for (const { tag, line } of step > 0 ? [...labels, spans.shipout] : labels) {
        const source = this.#content.file.inputs.has(tag) ? this.#sources.withTag(tag) : undefined;
        if (source?.provenance === "author" && !this.#mayBeCopy(source)) yield { source, line };
      }
    }
  }

  #whereOpened(copy: Source): Derivation[] {
    const tag = [...copy.lines.tags].findLast((tag) => this.#content.pagesWithTag(tag).length > 0);
    const window = tag === undefined ? undefined : this.openingOf(tag, 0);
    if (!window) return [];
    const { source, after, until } = window;
    const stretchOf = (text: SourceText): Stretch =>
      source.hasDrifted() ? [0, text.text.length] : [text.startOf(after), text.startOf(until + 1)];
    const text = source.text();
    const named = [...text?.text.slice(...stretchOf(text)).matchAll(FILE_ARGUMENT) ?? []]
      .flatMap(([, name]) => this.#sources.onDisk(name) ?? [])
      .filter((file) => file.lines.tags.size === 0 && !/\.(pdf|png|jpe?g|eps)$/i.test(file.path));
    return [
      this.#derivation(copy, source, stretchOf, COPIED_SHARE),
      ...named.map((file) => this.#derivation(copy, file, wholeOf, COPIED_SHARE)),
    ];
  }

  /** Text that was saved for later may come from anywhere, and from several files. */
  #wherePhrasesStand(copy: Source, text: SourceText): Derivation[] {
    const printed = text.read().printed.text;
    const stride = Math.max(PHRASE / 2, Math.ceil(printed.length / MOST_PHRASES));
    const phrases = [printed.slice(0, PHRASE)];
    for (let at = stride; at + PHRASE <= printed.length; at += stride) {
      phrases.push(printed.slice(at, at + PHRASE));
    }
    const originals = this.#sources.withProvenance("author").filter((source) => {
      const own = printed !== "" && !this.#mayBeCopy(source) && source.text()?.read().printed.text;
      return own && phrases.some((phrase) => own.includes(phrase));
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
      const isWritten = this.#timesWritten(copy) > 0 || original.hasDrifted();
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
        !source.path.endsWith(".bbl") &&
        (this.#timesWritten(source) > 0 ||
          !this.#sources.withProvenance("author").some((other) =>
            other !== source && namesFile(other.text()?.text ?? "", source.path)
          ));
      this.#isSuspect.set(source, isSuspect);
    }
    return isSuspect;
  }

  #timesWritten({ path }: Source): number {
    return (this.#written ??= new WrittenFiles(this.#sources, this.#synctex)).timesWritten(path);
  }
}

function isBorneOut(copy: Source, derivations: Derivation[]): boolean {
  return derivations.some(({ original, mapOf }) => {
    const [generated, text] = [copy.text(), original.text()];
    return generated && text && mapOf(generated, text);
  });
}

function wholeOf({ text }: SourceText): Stretch {
  return [0, text.length];
}
