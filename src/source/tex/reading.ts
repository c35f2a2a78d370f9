import { fold } from "../fold.ts";
import type { Definitions } from "./macro.ts";
import type { Bookmark } from "./stores.ts";

/** Folded characters without spaces, each with the offset in the source that it came from. */
export interface Reading {
  text: string;
  /** What a command prints has the offset of its backslash. */
  offsets: Int32Array;
  /** The greatest offset so far. Unlike `offsets`, it ascends even where TeX reorders. */
  anchors: Int32Array;
}

/** What a source character is to TeX. */
export const Use = {
  Printed: 0,
  /** Printed as a letter of a formula, which is a word by itself. */
  Variable: 1,
  /** Commands, braces and the like. */
  Markup: 2,
  /** Comments, keys and definitions. */
  Hidden: 3,
} as const;

/** What a command may print, when only running TeX would tell exactly. */
export const Output = {
  /** An environment's heading or an equation's number, which no one character stands for. */
  Structure: 0,
  /** Anything, even text from elsewhere. */
  Unknown: 1,
  /** A few glyphs at most. */
  Symbol: 2,
  /** A number or a citation. */
  Reference: 3,
} as const;

/** A place in the printed reading where a command may print what the reading lacks. */
export interface Slot {
  /** The character that comes after it. */
  index: number;
  /** Where the command stands in the source. */
  offset: number;
  output: number;
}

/** What some TeX prints. */
export interface Print {
  printed: Reading;
  /** In the order of `printed`. */
  slots: Slot[];
}

/** A source as TeX reads it. */
export interface TexReadings extends Print {
  /** The `Use` of each code unit of the source. */
  uses: Uint8Array;
  /** For each call with arguments, by the offset of its backslash, where the last one ends. */
  calls: Map<number, number>;
  /** In the order read. */
  bookmarks: Bookmark[];
  /** The macros in force at its end. */
  definitions: Definitions;
}

/** A slot is kept among the characters, so that it moves with them. Control codes never print. */
const LAST_SLOT_CODE = Output.Reference;

const utf16 = new TextDecoder("utf-16le", { ignoreBOM: true });

/** A text letter for letter, as verbatim text shows it. */
export function readLiterally(text: string): Reading {
  const literal = new ReadingBuilder(text.length);
  literal.addRange(text, 0, text.length);
  return literal.finish().printed;
}

export class ReadingBuilder {
  length = 0;
  #codes: Uint16Array;
  #offsets: Int32Array;

  constructor(capacity: number) {
    this.#codes = new Uint16Array(capacity + 1);
    this.#offsets = new Int32Array(capacity + 1);
  }

  addRange(source: string, from: number, to: number): void {
    for (let at = from; at < to; at++) {
      const codePoint = source.codePointAt(at)!;
      if (codePoint >= 0x61 && codePoint <= 0x7a) this.#push(codePoint, at);
      else if (codePoint !== 0x20) this.add(codePoint, at);
      if (codePoint > 0xffff) at++;
    }
  }

  add(codePoint: number, offset: number): void {
    const text = fold(codePoint);
    for (let index = 0; index < text.length; index++) this.#push(text.charCodeAt(index), offset);
  }

  addSlot(output: number, offset: number): void {
    this.#push(output, offset);
  }

  /** Moves everything from `start` on back to `target`. */
  moveBack(start: number, target: number): void {
    for (const array of [this.#codes, this.#offsets]) {
      const moved = array.slice(start, this.length);
      array.copyWithin(target + moved.length, target, start);
      array.set(moved, target);
    }
  }

  /** Takes back what the command at `offset` has printed from `start` on. */
  retract(start: number, offset: number): void {
    const end = this.length;
    this.length = Math.min(start, end);
    for (let at = start; at < end; at++) {
      if (this.#offsets[at] !== offset) this.#push(this.#codes[at], this.#offsets[at]);
    }
  }

  finish(): Print {
    const codes = this.#codes;
    const offsets = this.#offsets;
    const anchors = new Int32Array(this.length);
    const slots: Slot[] = [];
    let index = 0;
    let ascends = true;
    for (let at = 0, anchor = 0; at < this.length; at++) {
      if (codes[at] <= LAST_SLOT_CODE) {
        slots.push({ index, offset: offsets[at], output: codes[at] });
        continue;
      }
      if (offsets[at] < anchor) ascends = false;
      else anchor = offsets[at];
      codes[index] = codes[at];
      offsets[index] = offsets[at];
      anchors[index++] = anchor;
    }
    const kept = offsets.slice(0, index);
    const text = utf16.decode(codes.subarray(0, index));
    return {
      printed: { text, offsets: kept, anchors: ascends ? kept : anchors.slice(0, index) },
      slots,
    };
  }

  #push(code: number, offset: number): void {
    if (this.length === this.#codes.length) this.#grow();
    this.#codes[this.length] = code;
    this.#offsets[this.length++] = offset;
  }

  #grow(): void {
    const [codes, offsets] = [this.#codes, this.#offsets];
    this.#codes = new Uint16Array(codes.length * 2);
    this.#offsets = new Int32Array(codes.length * 2);
    this.#codes.set(codes);
    this.#offsets.set(offsets);
  }
}
