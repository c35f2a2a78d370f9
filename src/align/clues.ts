import { firstIndex } from "../binary_search.ts";
import type { Content } from "../index/content.ts";
import { Field, Role, type Spans } from "../index/spans.ts";
import { Edge, edgeOf, GlyphFlag, type Glyphs } from "../pdf/glyphs.ts";
import type { Source, Sources } from "../source/sources.ts";

/** The source lines that a label allows. */
export interface Window {
  source: Source;
  /**
   * The previous line that typeset anything. An argument that closes on `line` may have begun
   * there, but no earlier: TeX would not have been typesetting while it read the argument.
   */
  after: number;
  line: number;
  until: number;
}

/** What the records say of a piece of a page's text. */
export type Clue =
  /** It lies on a span, whose label gives a window. */
  | { kind: "labelled"; window: Window }
  /** It went through a generated copy of the lines in the window. */
  | { kind: "copied"; window: Window }
  /** It repeats text from elsewhere, as a running head or a table of contents does. */
  | { kind: "echo"; isListing: boolean }
  /** No span is there: it was scaled, rotated or moved behind TeX's back. */
  | { kind: "displaced" }
  /** It belongs to an included picture. */
  | { kind: "foreign" };

const FURNITURE: Clue = { kind: "echo", isListing: false };
const LISTING: Clue = { kind: "echo", isListing: true };
export const DISPLACED: Clue = { kind: "displaced" };
const FOREIGN: Clue = { kind: "foreign" };

/** DVI drivers round positions to device pixels, about 0.12 bp. */
const SAME_BASELINE = 0.25;

/** The windows of one page's labels, and which glyph falls under which. */
export class PageClues {
  #content: Content;
  #sources: Sources;
  #page: number;
  #spans: Spans;
  #byBaseline: Int32Array;
  #clues = new Map<string, Clue>();

  constructor(content: Content, sources: Sources, page: number) {
    this.#content = content;
    this.#sources = sources;
    this.#page = page;
    this.#spans = content.spans(page)!;
    this.#byBaseline = this.#spans.sortedBy(Field.Baseline);
  }

  /** Every window on the page. Displaced text comes from one of them too. */
  windows(): Window[] {
    const clues = new Set(this.#spans.all().map((span) => this.#ofSpan(span)));
    const windows = [...clues].flatMap((clue) => "window" in clue ? [clue.window] : []);
    if (windows.length > 0) return windows;
    const shipped = this.#shippedWindow();
    return shipped ? [shipped] : [];
  }

  ofGlyph(glyphs: Glyphs, glyph: number): Clue {
    const spans = this.#spans;
    const { scale, x, y } = spans.engine;
    const h = ((edgeOf(glyphs, glyph, Edge.Left) + edgeOf(glyphs, glyph, Edge.Right)) / 2 - x) /
      scale;
    const v = (edgeOf(glyphs, glyph, Edge.Baseline) - y) / scale;
    const slack = SAME_BASELINE / scale;
    const baselineAt = (index: number): number =>
      spans.get(this.#byBaseline[index], Field.Baseline);

    let at = firstIndex(spans.length, (index) => baselineAt(index) >= v - slack);
    for (; at < spans.length && baselineAt(at) <= v + slack; at++) {
      const span = this.#byBaseline[at];
      const isUnder = spans.get(span, Field.Left) <= h && h <= spans.get(span, Field.Right);
      if (isUnder && spans.get(span, Field.Role) !== Role.Graphic) return this.#ofSpan(span);
    }
    return glyphs.flags[glyph] & GlyphFlag.InPicture ? FOREIGN : DISPLACED;
  }

  #ofSpan(span: number): Clue {
    if (this.#spans.get(span, Field.Role) === Role.Furniture) return FURNITURE;
    const tag = this.#spans.get(span, Field.Tag);
    const line = this.#spans.get(span, Field.Line);
    const until = this.#spans.get(span, Field.Until);
    const key = `${tag},${line},${until}`;
    let clue = this.#clues.get(key);
    if (!clue) this.#clues.set(key, clue = this.#clueFor(this.#sources.withTag(tag), line, until));
    return clue;
  }

  #clueFor(source: Source, line: number, until: number): Clue {
    if (!source.isGenerated) return { kind: "labelled", window: windowOf(source, line, until) };
    const window = source.provenance === "copy" && this.#shippedWindow();
    return window ? { kind: "copied", window } : LISTING;
  }

  /** The lines that TeX read between shipping the previous page and this one. */
  #shippedWindow(): Window | undefined {
    const { tag, line } = this.#spans.shipout;
    if (!this.#content.file.inputs.has(tag) || line < 1) return undefined;
    const window = windowOf(this.#sources.withTag(tag), line, line);
    for (let page = this.#page - 1; page >= 1; page--) {
      const earlier = this.#content.spans(page)?.shipout;
      if (earlier?.tag !== tag) break;
      // A frame with overlays ships several pages from one line.
      if (earlier.line < line) return { ...window, after: Math.max(window.after, earlier.line) };
    }
    return window;
  }
}

export function windowOf(source: Source, line: number, until: number): Window {
  return { source, after: source.lines.typesetBefore(line) ?? 0, line, until };
}
