import { lowerBound } from "../binary_search.ts";
import { distanceOutside } from "../index/rectangles.ts";
import { Field, Role, type Spans } from "../index/spans.ts";
import { isTurned } from "../index/turned_boxes.ts";
import { Edge, edgeOf, GlyphFlag, type Glyphs } from "../pdf/glyphs.ts";
import type { Copies } from "../source/origins/copies.ts";
import { extensionOf } from "../source/provenance.ts";
import type { Source, Sources } from "../source/sources.ts";
import { type Store, storeListedIn } from "../source/tex/stores.ts";
import { type Window, windowOf, withinEnvironment } from "../source/window.ts";
import { SAME_BASELINE } from "./registration.ts";

/** What the records say of a piece of a page's text. */
export type Clue =
  /** It lies on a span, whose label gives a window. */
  | { kind: "labelled"; window: Window }
  /** It went through a copy of the lines in the window, which has since been overwritten. */
  | { kind: "copied"; window: Window }
  /** It repeats text from elsewhere, as a running head or a table of contents does. */
  | { kind: "echo"; site: Store | "list" | "margin" }
  /** No span is there: it was scaled, rotated or moved behind TeX's back. */
  | { kind: "displaced" }
  /** It belongs to an included picture. */
  | { kind: "foreign" };

const FURNITURE: Clue = { kind: "echo", site: "margin" };
const LISTING: Clue = { kind: "echo", site: "list" };
export const DISPLACED: Clue = { kind: "displaced" };
const FOREIGN: Clue = { kind: "foreign" };

export function isMargin(clue: Clue): boolean {
  return clue.kind === "echo" && clue.site === "margin";
}

/**
 * Whether text is labelled by a command that fetched it from an argument further up. Such a command
 * mixes its own words with whole arguments, in an order of its own, so the label says little.
 */
export function isFetched(clue: Clue, source: Source, offset: number): boolean {
  const text = clue.kind === "labelled" && clue.window.source === source && source.text();
  return !!text && offset < text.startOf(clue.window.line) && text.fetchesOn(clue.window.line) &&
    text.mayBeKept(offset);
}

/** The windows of one page's labels, and which glyph falls under which. */
export class PageClues {
  #sources: Sources;
  #copies: Copies;
  #page: number;
  #spans: Spans;
  #byBaseline: Int32Array;
  #baselines: Int32Array;
  #clues = new Map<string, Clue>();
  #bySpan: Clue[];

  constructor(sources: Sources, copies: Copies, page: number, spans: Spans) {
    this.#sources = sources;
    this.#copies = copies;
    this.#page = page;
    this.#spans = spans;
    this.#byBaseline = spans.sortedBy(Field.Baseline);
    this.#baselines = this.#byBaseline.map((span) => spans.get(span, Field.Baseline));
    this.#bySpan = spans.all().map((span) => this.#ofSpan(span));
  }

  /** Every window on the page. Displaced text comes from one of them too. */
  windows(): Window[] {
    const windows = [...new Set(this.#bySpan)].flatMap((clue) =>
      "window" in clue ? [clue.window] : []
    );
    if (windows.length > 0) return windows;
    const shipped = this.#copies.openings.shipping(this.#page);
    return shipped ? [shipped] : [];
  }

  /**
   * The block that the page shows, if the line that closes it ships the page, as with a slide. All of it
   * then bears that line, so its title and more may be taken for a header.
   */
  shippedBlock(): Window | undefined {
    const { tag, line } = this.#spans.shipout;
    return this.windows().find((window) => {
      const text = window.line === line && window.source.lines.tags.has(tag) &&
        window.source.text();
      return text && line - window.after > 2 && text.printedOn(line, line) === 0 &&
        !text.fetchesOn(line);
    });
  }

  ofGlyph(glyphs: Glyphs, glyph: number): Clue {
    const { scale, x, y } = this.#spans.engine;
    const h = ((edgeOf(glyphs, glyph, Edge.Left) + edgeOf(glyphs, glyph, Edge.Right)) / 2 - x) /
      scale;
    const v = ((edgeOf(glyphs, glyph, Edge.Top) + edgeOf(glyphs, glyph, Edge.Bottom)) / 2 - y) /
      scale;
    const span = glyphs.flags[glyph] & GlyphFlag.Sideways
      ? this.#turnedSpanAt(h, v)
      : this.#spanOn((edgeOf(glyphs, glyph, Edge.Baseline) - y) / scale, h);
    if (span !== undefined) return this.#bySpan[span];
    return glyphs.flags[glyph] & GlyphFlag.InPicture ? FOREIGN : DISPLACED;
  }

  /** A sharpened file has no span for punctuation, which then goes by the nearest word. */
  #spanOn(baseline: number, h: number): number | undefined {
    const spans = this.#spans;
    const slack = SAME_BASELINE / spans.engine.scale;
    let nearest: number | undefined;
    let least = Infinity;
    let at = lowerBound(this.#baselines, baseline - slack);
    for (; at < spans.length && this.#baselines[at] <= baseline + slack; at++) {
      const span = this.#byBaseline[at];
      if (!this.#isInk(span)) continue;
      const aside = distanceOutside(h, spans.get(span, Field.Left), spans.get(span, Field.Right));
      if (aside === 0) return span;
      const isOnRow = spans.get(span, Field.RowLeft) <= h && h <= spans.get(span, Field.RowRight);
      if (spans.isSharpened && isOnRow && aside < least) [nearest, least] = [span, aside];
    }
    return nearest;
  }

  #turnedSpanAt(h: number, v: number): number | undefined {
    const spans = this.#spans;
    for (let span = 0; span < spans.length; span++) {
      const holds = isTurned(spans, span) && this.#isInk(span) &&
        spans.get(span, Field.Left) <= h && h <= spans.get(span, Field.Right) &&
        spans.get(span, Field.Top) <= v && v <= spans.get(span, Field.Bottom);
      if (holds) return span;
    }
    return undefined;
  }

  #isInk(span: number): boolean {
    const role = this.#spans.get(span, Field.Role);
    return role !== Role.Graphic && role !== Role.Signpost;
  }

  #ofSpan(span: number): Clue {
    const role = this.#spans.get(span, Field.Role);
    if (role === Role.Furniture) return FURNITURE;
    if (role === Role.Echo) return LISTING;
    const tag = this.#spans.get(span, Field.Tag);
    const line = this.#spans.get(span, Field.Line);
    const until = this.#spans.get(span, Field.Until);
    const key = `${tag},${line},${until}`;
    let clue = this.#clues.get(key);
    if (!clue) this.#clues.set(key, clue = this.#clueFor(tag, line, until));
    return clue;
  }

  #clueFor(tag: number, line: number, until: number): Clue {
    const source = this.#sources.withTag(tag);
    if (source.provenance === "listing") {
      return {
        kind: "echo",
        site: storeListedIn(extensionOf(source.path)) ?? "list",
      };
    }
    if (!this.#copies.isOverwritten(source)) {
      return {
        kind: "labelled",
        window: withinEnvironment(this.#widened(windowOf(source, line, until))),
      };
    }
    const window = this.#copies.openingOf(tag, this.#page);
    return window ? { kind: "copied", window: withinEnvironment(window) } : LISTING;
  }

  /**
   * A formula is set when it closes, but a box within it, such as `\text` or `\bigl`, when it is
   * read. So a line that set nothing before this label's rows does not bound its window.
   */
  #widened(window: Window): Window {
    const spans = this.#spans;
    const { lines } = window.source;
    if (spans.isSharpened) return window;
    const own = spans.onLine(lines.tags, window.line).filter((span) =>
      spans.get(span, Field.Role) !== Role.Furniture
    );
    const isAmongOwn = (span: number): boolean =>
      span > own[0] ||
      own.some((other) =>
        spans.get(span, Field.Top) < spans.get(other, Field.Bottom) &&
        spans.get(span, Field.Bottom) > spans.get(other, Field.Top) &&
        spans.get(span, Field.Left) >= spans.get(other, Field.RowLeft) &&
        spans.get(span, Field.Right) <= spans.get(other, Field.RowRight)
      );
    let { after } = window;
    while (
      after > 0 &&
      lines.placesOf(after).every(({ page, spans }) =>
        page === this.#page && spans.every(isAmongOwn)
      )
    ) {
      after = lines.typesetBefore(after) ?? 0;
    }
    return { ...window, after };
  }
}
