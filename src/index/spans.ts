import { firstIndex } from "../binary_search.ts";
import type { Engine } from "./engine.ts";
import type { Rectangle } from "./query.ts";

/** What a span shows, best evidence first. */
export const Role = {
  Text: 0,
  /** A rule, a picture or an empty box. */
  Graphic: 1,
  /** In a sharpened file: what a forward search shows. It is no ink, and takes no click. */
  Signpost: 2,
  /** In a sharpened file: words that a listing, such as the contents, repeats from elsewhere. */
  Echo: 3,
  /**
   * A header, a footer, a background or an empty column: it bears the line that happened to fill
   * the page. In a sharpened file the words of a running head bear their own.
   */
  Furniture: 4,
} as const;

/** The offsets of a span's fields. Lengths are in the file's own units. */
export const Field = {
  Role: 0,
  Tag: 1,
  Line: 2,
  /** The last line that the span may have come from; later than `Line` at a paragraph's end. */
  Until: 3,
  /** Counted from 1, or 0 for none. In a sharpened file a span with a column is one word. */
  Column: 4,
  Left: 5,
  Right: 6,
  Top: 7,
  Bottom: 8,
  Baseline: 9,
  /** The edges of the line of text that the span is on. */
  RowLeft: 10,
  RowRight: 11,
} as const;

export const SPAN_FIELDS = 12;

/**
 * A page as searches see it: the stretches of ink in reading order, each with the source line
 * that most likely made it. A span is an index.
 */
export class Spans {
  readonly length: number;
  readonly engine: Engine;
  /** The label of the page's own box: where TeX was reading when it shipped the page. */
  readonly shipout: { tag: number; line: number };
  /** The page is of a sharpened file, so its labels are exact. */
  readonly isSharpened: boolean;
  /** That file's format, or 0. */
  readonly format: number;
  #fields: Int32Array;
  #byLine: Int32Array | undefined;

  constructor(
    fields: Int32Array,
    engine: Engine,
    shipout: { tag: number; line: number },
    format = 0,
  ) {
    this.format = format;
    this.isSharpened = format > 0;
    this.length = fields.length / SPAN_FIELDS;
    this.engine = engine;
    this.shipout = shipout;
    this.#fields = fields;
  }

  get bytes(): Uint8Array {
    return new Uint8Array(this.#fields.buffer, this.#fields.byteOffset, this.byteLength);
  }

  get byteLength(): number {
    return this.#fields.byteLength;
  }

  get(span: number, field: number): number {
    return this.#fields[span * SPAN_FIELDS + field];
  }

  isWord(span: number): boolean {
    return this.isSharpened && this.get(span, Field.Column) > 0;
  }

  rectangle(span: number): Rectangle {
    const { scale, x, y } = this.engine;
    const left = this.get(span, Field.Left);
    const top = this.get(span, Field.Top);
    return {
      x: x + left * scale,
      y: y + top * scale,
      width: Math.abs(this.get(span, Field.Right) - left) * scale,
      height: Math.abs(this.get(span, Field.Bottom) - top) * scale,
    };
  }

  /** The spans of one source line, in reading order. */
  onLine(tags: ReadonlySet<number>, line: number): number[] {
    const byLine = this.#byLine ??= this.sortedBy(Field.Line);
    const found: number[] = [];
    let at = firstIndex(this.length, (index) => this.get(byLine[index], Field.Line) >= line);
    for (; at < this.length && this.get(byLine[at], Field.Line) === line; at++) {
      if (tags.has(this.get(byLine[at], Field.Tag))) found.push(byLine[at]);
    }
    return found;
  }

  /** Every span, in reading order. */
  all(): number[] {
    const spans: number[] = [];
    for (let span = 0; span < this.length; span++) spans.push(span);
    return spans;
  }

  /** Every span, ordered by a field and then in reading order. */
  sortedBy(field: number): Int32Array {
    return new Int32Array(this.all().sort((a, b) => this.get(a, field) - this.get(b, field)));
  }
}
