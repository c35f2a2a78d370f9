import { COLON, COMMA, LF, MINUS, PLUS, ZERO } from "./bytes.ts";
import { type Mark, markLines } from "./mark.ts";
import { Kind, LETTERS } from "./record_table.ts";

/** Where a record came from. */
export interface Label {
  tag: number;
  line: number;
}

/** A box in scaled points: its left edge and baseline, and its size. */
export interface Box {
  h: number;
  v: number;
  width: number;
  height: number;
  depth: number;
}

/** The kinds of record that have a point and no size. A kern is written with no width. */
export type PointKind = typeof Kind["Kern" | "Glue" | "Math" | "Current"];

const CHARACTER = "c".charCodeAt(0);

/** Eight numbers of eleven characters, what stands between them, and a word to spare. */
const LONGEST_RECORD = 104;

/** Each number below 10,000 as four characters in one big-endian word. */
const FOUR_DIGITS = new Int32Array(10_000).map((_, value) =>
  [1000, 100, 10, 1].reduce((word, unit) => word << 8 | ZERO + (value / unit | 0) % 10, 0)
);

const encoder = new TextEncoder();

/**
 * Writes a marked SyncTeX file in scaled points from the page's corner, with its anchors and its
 * `Count`. Every number must be a 32-bit integer. The bytes are taken out as they accumulate.
 */
export class Writer {
  #bytes = new Uint8Array(2 ** 16);
  #words = new DataView(this.#bytes.buffer);
  #length = 0;
  /** Where the last anchor, or the file, starts. Negative once those bytes are taken. */
  #anchorAt = 0;
  #count = 0;
  #hasColumns = false;
  #closers: string[] = [];

  constructor() {
    this.#line("SyncTeX Version:1");
  }

  input(tag: number, name: string): void {
    this.#line(`Input:${tag}:${name}`);
  }

  /** Ends the preamble. `aliases` are inputs that only LaTeX Workshop sees: it reads comments. */
  beginContent(mark: Mark, aliases: [tag: number, name: string][]): void {
    const settings = ["Output:pdf", "Magnification:1000", "Unit:1", "X Offset:0", "Y Offset:0"];
    const comments = aliases.map(([tag, name]) => `%Input:${tag}:${name}`);
    for (const line of [...settings, ...markLines(mark), ...comments, "Content:"]) this.#line(line);
    this.#hasColumns = mark.hasColumns;
  }

  openPage(page: number): void {
    this.#anchor();
    this.#counted(`{${page}`);
  }

  closePage(page: number): void {
    this.#anchor();
    this.#counted(`}${page}`);
  }

  openBox(kind: typeof Kind["VBox" | "HBox"], label: Label, box: Box): void {
    this.#label(LETTERS.charCodeAt(kind - 1), label);
    this.#position(box.h, box.v);
    this.#number(COLON, box.width);
    this.#number(COMMA, box.height);
    this.#number(COMMA, box.depth);
    this.#bytes[this.#length++] = LF;
    this.#closers.push(kind === Kind.VBox ? "]" : ")");
  }

  closeBox(): void {
    this.#counted(this.#closers.pop()!);
  }

  /**
   * A point that LaTeX Workshop cannot read, for a sign that it does not expect. `column` counts
   * from 1, or is 0 for none.
   */
  edge(kind: PointKind, label: Label, column: number, h: number, v: number): void {
    this.#label(LETTERS.charCodeAt(kind - 1), label);
    if (!this.#hasColumns) {
      this.#number(COLON, h);
      this.#plus(v);
    } else {
      if (column > 0) this.#plus(column);
      else this.#number(COMMA, -1);
      this.#position(h, v);
    }
    this.#endPoint(kind);
  }

  /** A kern of no width, which LaTeX Workshop never takes for the answer to a click. */
  kern(label: Label, h: number, v: number): void {
    this.#label(LETTERS.charCodeAt(Kind.Kern - 1), label);
    this.#position(h, v);
    this.#endPoint(Kind.Kern);
  }

  /** A `c` record, which the C parser skips. */
  character(label: Label, h: number, v: number): void {
    this.#label(CHARACTER, label);
    this.#position(h, v);
    this.#bytes[this.#length++] = LF;
  }

  end(): void {
    this.#anchor();
    this.#line("Postamble:");
    this.#line(`Count:${this.#count}`);
    this.#anchor();
    this.#line("Post scriptum:");
  }

  /** The bytes written since the last call. */
  take(): Uint8Array<ArrayBuffer> {
    const taken = this.#bytes.slice(0, this.#length);
    this.#anchorAt -= this.#length;
    this.#length = 0;
    return taken;
  }

  #anchor(): void {
    const distance = this.#length - this.#anchorAt;
    this.#anchorAt = this.#length;
    this.#counted(`!${distance}`);
  }

  #label(letter: number, { tag, line }: Label): void {
    this.#reserve(LONGEST_RECORD);
    this.#count++;
    this.#number(letter, tag);
    this.#number(COMMA, line);
  }

  #position(h: number, v: number): void {
    this.#number(COLON, h);
    this.#number(COMMA, v);
  }

  #endPoint(kind: PointKind): void {
    if (kind === Kind.Kern) this.#number(COLON, 0);
    if (kind === Kind.Current) this.#count--;
    this.#bytes[this.#length++] = LF;
  }

  #plus(value: number): void {
    this.#bytes[this.#length++] = COMMA;
    this.#number(value < 0 ? MINUS : PLUS, Math.abs(value));
  }

  #number(prefix: number, value: number): void {
    this.#bytes[this.#length++] = prefix;
    if (value < 0) this.#bytes[this.#length++] = MINUS;
    this.#digits(Math.abs(value) | 0);
  }

  /** Four at a time, which is three times as fast as one by one. */
  #digits(value: number): void {
    const high = value / 10_000 | 0;
    if (high > 0) this.#digits(high);
    const length = high > 0 || value >= 1000 ? 4 : value >= 100 ? 3 : value >= 10 ? 2 : 1;
    this.#words.setInt32(this.#length, FOUR_DIGITS[value - 10_000 * high] << 8 * (4 - length));
    this.#length += length;
  }

  #counted(text: string): void {
    this.#count++;
    this.#line(text);
  }

  #line(text: string): void {
    // A UTF-16 unit takes up to three bytes.
    this.#reserve(3 * text.length + 1);
    if (text.length === 1) this.#bytes[this.#length++] = text.charCodeAt(0);
    // Deno gives the count as a double, which would make the length one for every byte after it.
    else this.#length += encoder.encodeInto(text, this.#bytes.subarray(this.#length)).written | 0;
    this.#bytes[this.#length++] = LF;
  }

  #reserve(bytes: number): void {
    if (this.#length + bytes <= this.#bytes.length) return;
    const larger = new Uint8Array(2 * (this.#length + bytes));
    larger.set(this.#bytes);
    this.#bytes = larger;
    this.#words = new DataView(larger.buffer);
  }
}
