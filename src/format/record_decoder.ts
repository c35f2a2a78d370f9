import { COLON, COMMA, CR, EQUALS, LF, MINUS, PLUS, SPACE, ZERO } from "./bytes.ts";
import type { Problems } from "./problems.ts";
import { Kind, KIND_CLOSED_BY_BYTE, KIND_OF_BYTE, RecordTable } from "./record_table.ts";

/** Consecutive whole lines of one page or form, not yet decoded. */
export interface Run {
  bytes: Uint8Array;
  firstLine: number;
  /** What `,=` stands for until the run gives a vertical coordinate of its own. */
  v: number;
  /** In a marked file columns count from 1, not 0, and they and `v` may have a plus sign. */
  isMarked: boolean;
}

/** Stands in the stack of open boxes for one whose opening line is malformed. */
const LOST_BOX = -1;

/** Decodes the lines of a page or form. `capacity` is at least the number of its records. */
export function decodeRecords(runs: Run[], capacity: number, problems: Problems): RecordTable {
  const table = new RecordTable(capacity);
  const openBoxes: number[] = [];
  const openKinds: number[] = [];
  for (const { bytes, firstLine, v, isMarked } of runs) {
    const reader = new RecordReader(bytes, v, isMarked);
    for (let line = firstLine; reader.at < bytes.length; line++, reader.skipLine()) {
      const first = bytes[reader.at];
      const kind = KIND_OF_BYTE[first];
      if (kind !== 0) {
        const wellFormed = reader.readInto(table, kind);
        if (!wellFormed) problems.warn(line, "malformed record, skipped");
        if (kind <= Kind.HBox) {
          openBoxes.push(wellFormed ? table.length - 1 : LOST_BOX);
          openKinds.push(kind);
        }
      } else if (KIND_CLOSED_BY_BYTE[first] === openKinds.at(-1)) {
        openKinds.pop();
        const box = openBoxes.pop()!;
        if (box !== LOST_BOX) table.close(box);
      }
    }
  }
  for (const box of openBoxes) if (box !== LOST_BOX) table.close(box);
  return table;
}

/** What `,=` stands for after `run`: found from its end, so that the run need not be decoded. */
export function lastVertical({ bytes, v, isMarked }: Run): number {
  const reader = new RecordReader(bytes, NaN, isMarked);
  const scratch = new RecordTable(1);
  for (let start = bytes.length; start > 0 && Number.isNaN(reader.v);) {
    start = start < 2 ? 0 : bytes.lastIndexOf(LF, start - 2) + 1;
    reader.at = start;
    scratch.length = 0;
    if (KIND_OF_BYTE[bytes[start]] !== 0) reader.readInto(scratch, KIND_OF_BYTE[bytes[start]]);
  }
  return Number.isNaN(reader.v) ? v : reader.v;
}

/** A cursor over whole lines. It never passes a line feed except in `skipLine`. */
class RecordReader {
  at = 0;
  v: number;
  #bytes: Uint8Array;
  #isMarked: boolean;
  #malformed = false;

  constructor(bytes: Uint8Array, v: number, isMarked: boolean) {
    this.#bytes = bytes;
    this.#isMarked = isMarked;
    this.v = v;
  }

  /** Appends the record on this line, or returns false if it is malformed. */
  readInto(table: RecordTable, kind: number): boolean {
    this.#malformed = false;
    this.at++;
    const tag = this.#integer();
    const line = kind === Kind.FormReference ? 0 : this.#integerAfter(COMMA);
    const column = this.#bytes[this.at] === COMMA ? this.#column() : 0;
    const h = this.#integerAfter(COLON);
    const v = this.#skipsSameVertical() ? this.v : this.#signedAfterComma();
    const width = kind <= Kind.Kern ? this.#integerAfter(COLON) : 0;
    const height = kind <= Kind.Rule ? this.#integerAfter(COMMA) : 0;
    const depth = kind <= Kind.Rule ? this.#integerAfter(COMMA) : 0;
    if (this.#malformed || !this.#atFieldEnd()) return false;

    this.v = v;
    const record = table.append(kind, tag, line, h, v);
    if (kind <= Kind.Kern) table.setSize(record, width, height, depth);
    if (column > 0) table.setColumn(record, column);
    return true;
  }

  skipLine(): void {
    while (this.#bytes[this.at++] !== LF);
  }

  /** The grammar lets a record go on after its last field, but not in the middle of a number. */
  #atFieldEnd(): boolean {
    const next = this.#bytes[this.at];
    return next === LF || next === CR || next === COLON || next === COMMA || next <= SPACE;
  }

  /** Counted from 1. */
  #column(): number {
    return this.#signedAfterComma() + (this.#isMarked ? 0 : 1);
  }

  #signedAfterComma(): number {
    if (!this.#isMarked || this.#bytes[this.at + 1] !== PLUS) return this.#integerAfter(COMMA);
    this.#malformed ||= this.#bytes[this.at] !== COMMA;
    this.at += 2;
    return this.#integer();
  }

  #skipsSameVertical(): boolean {
    if (this.#bytes[this.at] !== COMMA || this.#bytes[this.at + 1] !== EQUALS) return false;
    this.at += 2;
    return true;
  }

  #integerAfter(separator: number): number {
    if (this.#bytes[this.at] === separator) this.at++;
    else this.#malformed = true;
    return this.#integer();
  }

  #integer(): number {
    const bytes = this.#bytes;
    const negative = bytes[this.at] === MINUS;
    const start = negative ? this.at + 1 : this.at;
    let at = start;
    let value = 0;
    for (let digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) {
      value = Math.imul(value, 10) + digit | 0;
    }
    const overflowed = at - start >= 10 &&
      (at - start > 10 || value < 0 || bytes[start] > ZERO + 2);
    if (at === start || overflowed) this.#malformed = true;
    this.at = at;
    return negative ? -value | 0 : value;
  }
}
