/** What a record stands for. Those up to `Rule` have a width, a height and a depth. */
export const Kind = {
  VBox: 1,
  HBox: 2,
  VoidVBox: 3,
  VoidHBox: 4,
  Rule: 5,
  Kern: 6,
  Glue: 7,
  Math: 8,
  /** `x`: the end of a run of characters. */
  Current: 9,
  /** `f`: where a form is placed. Its tag is the form's number. */
  FormReference: 10,
} as const;

/** The first byte of each kind's line, in the order of `Kind`. */
export const LETTERS = "[(vhrkg$xf";

/** The kind that each first byte of a line announces, or 0. */
export const KIND_OF_BYTE: Uint8Array = new Uint8Array(256);
[...LETTERS].forEach((letter, index) => KIND_OF_BYTE[letter.charCodeAt(0)] = index + 1);

/** The kind of box that each first byte of a line closes, or 0. */
export const KIND_CLOSED_BY_BYTE: Uint8Array = new Uint8Array(256);
KIND_CLOSED_BY_BYTE["]".charCodeAt(0)] = Kind.VBox;
KIND_CLOSED_BY_BYTE[")".charCodeAt(0)] = Kind.HBox;

const STRIDE = 8;
const KIND_BITS = 4;

/**
 * The records of one page or form in file order, in the file's own units. A record is an index;
 * the descendants of a box are the records between it and its `end`.
 */
export class RecordTable {
  length = 0;
  #fields: Int32Array;
  /** Made on demand, since no engine writes columns. Holds each column plus one. */
  #columns: Int32Array | undefined;

  constructor(capacity: number) {
    this.#fields = new Int32Array(capacity * STRIDE);
  }

  get byteLength(): number {
    return this.#fields.byteLength + (this.#columns?.byteLength ?? 0);
  }

  kind(record: number): number {
    return this.#fields[record * STRIDE] & (1 << KIND_BITS) - 1;
  }
  /** The first record after this one and all its descendants. */
  end(record: number): number {
    return this.#fields[record * STRIDE] >>> KIND_BITS;
  }
  tag(record: number): number {
    return this.#fields[record * STRIDE + 1];
  }
  line(record: number): number {
    return this.#fields[record * STRIDE + 2];
  }
  h(record: number): number {
    return this.#fields[record * STRIDE + 3];
  }
  v(record: number): number {
    return this.#fields[record * STRIDE + 4];
  }
  width(record: number): number {
    return this.#fields[record * STRIDE + 5];
  }
  height(record: number): number {
    return this.#fields[record * STRIDE + 6];
  }
  depth(record: number): number {
    return this.#fields[record * STRIDE + 7];
  }
  /** Counted from 1, or 0 if the record has none. */
  column(record: number): number {
    return this.#columns?.[record] ?? 0;
  }

  sameLabel(a: number, b: number): boolean {
    return this.line(a) === this.line(b) && this.tag(a) === this.tag(b);
  }

  append(kind: number, tag: number, line: number, h: number, v: number): number {
    const record = this.length++;
    const fields = this.#fields;
    fields[record * STRIDE] = kind | this.length << KIND_BITS;
    fields[record * STRIDE + 1] = tag;
    fields[record * STRIDE + 2] = line;
    fields[record * STRIDE + 3] = h;
    fields[record * STRIDE + 4] = v;
    return record;
  }

  setSize(record: number, width: number, height: number, depth: number): void {
    this.#fields[record * STRIDE + 5] = width;
    this.#fields[record * STRIDE + 6] = height;
    this.#fields[record * STRIDE + 7] = depth;
  }

  setColumn(record: number, column: number): void {
    if (column > 0) {
      (this.#columns ??= new Int32Array(this.#fields.length / STRIDE))[record] = column;
    }
  }

  /** Makes every record appended since `box` its descendant. */
  close(box: number): void {
    this.#fields[box * STRIDE] = this.kind(box) | this.length << KIND_BITS;
  }
}
