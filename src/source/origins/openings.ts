import { firstIndex } from "../../binary_search.ts";
import type { Content } from "../../index/content.ts";
import { Field, Role } from "../../index/spans.ts";
import type { Source, Sources } from "../sources.ts";
import { type Window, windowOf } from "../window.ts";

/** Copies may follow each other for pages with none of the author's own text between them. */
const MOST_PAGES_BESIDE = 16;

/** Later than any line. */
const END_OF_FILE = 2 ** 30;

interface Label {
  source: Source;
  line: number;
  /** Its place in the page's reading order. */
  span: number;
}

interface PageLabels {
  /** Those of the author's own files, with the shipout's last. */
  own: Label[];
  /** The first and the last span of each tag. */
  extents: Map<number, [first: number, last: number]>;
}

/** Tells where TeX was in the author's own text when it opened another file. */
export class Openings {
  #content: Content;
  #sources: Sources;
  #isOwn: (source: Source) => boolean;
  #pages = new Map<number, PageLabels>();

  constructor(content: Content, sources: Sources, isOwn: (source: Source) => boolean) {
    this.#content = content;
    this.#sources = sources;
    this.#isOwn = isOwn;
  }

  /** The lines between the labels before and after a tag's text. */
  around(tag: number): Window | undefined {
    const pages = this.#content.pagesWithTag(tag);
    const before = this.#labelsBeside(tag, pages[0], -1).next().value;
    for (const after of this.#labelsBeside(tag, pages[pages.length - 1], 1)) {
      if (after.source !== before?.source) return windowOf(after.source, after.line, after.line);
      // A footnote or a float may come between.
      if (after.line < before.line) continue;
      return { ...windowOf(before.source, before.line, after.line), line: after.line };
    }
    return before && windowOf(before.source, before.line, END_OF_FILE);
  }

  /** The lines that TeX read between shipping the previous page and this one. */
  shipping(page: number): Window | undefined {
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

  /** From a tag's spans on a page outwards. */
  *#labelsBeside(tag: number, start: number, step: 1 | -1): Generator<Label, undefined> {
    for (let count = 0, page = start; count < MOST_PAGES_BESIDE; count++, page += step) {
      if (!this.#content.file.pages.has(page)) return;
      const { own, extents } = this.#labelsOn(page);
      const [first, last] = extents.get(tag) ?? [this.#content.spans(page)!.length, -1];
      const edge = firstIndex(
        own.length,
        (at) => step > 0 ? own[at].span > last : own[at].span >= first,
      );
      for (let at = step > 0 ? edge : edge - 1; own[at]; at += step) yield own[at];
    }
  }

  #labelsOn(page: number): PageLabels {
    const known = this.#pages.get(page);
    if (known) return known;
    const spans = this.#content.spans(page)!;
    const labels: PageLabels = { own: [], extents: new Map() };
    const add = (tag: number, line: number, span: number): void => {
      const source = this.#content.file.inputs.has(tag) && this.#sources.withTag(tag);
      if (source && this.#isOwn(source)) labels.own.push({ source, line, span });
    };
    for (const span of spans.all()) {
      if (spans.get(span, Field.Role) === Role.Furniture) continue;
      const tag = spans.get(span, Field.Tag);
      labels.extents.set(tag, [labels.extents.get(tag)?.[0] ?? span, span]);
      add(tag, spans.get(span, Field.Line), span);
    }
    add(spans.shipout.tag, spans.shipout.line, spans.length);
    this.#pages.set(page, labels);
    return labels;
  }
}
