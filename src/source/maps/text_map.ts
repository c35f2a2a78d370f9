import { firstIndex } from "../../binary_search.ts";
import type { SourceText } from "../source_text.ts";

/** Offsets in a text, from the first up to but not including the second. */
export type Stretch = [from: number, to: number];

/** Characters that two texts share, by their offset in each. */
export interface Segment {
  a: number;
  b: number;
  length: number;
}

/** Parts of two texts that stand for each other as wholes, such as a chunk and its output. */
export interface Block {
  a: Stretch;
  b: Stretch;
}

/** Markup can make a generated line this many times as long as its original. */
const REACH = 16;

/**
 * Carries positions from one text to another: from a source to the same after an edit, or from a
 * generated file to the one that it was made from.
 */
export class TextMap {
  readonly a: SourceText;
  readonly b: SourceText;
  /** Whether the texts have nothing to do with each other outside the blocks. */
  readonly isConfined: boolean;
  #segments: Segment[];
  #blocks: Block[];
  #inverse: TextMap | undefined;

  constructor(
    a: SourceText,
    b: SourceText,
    segments: Segment[],
    blocks: Block[] = [],
    isConfined = false,
  ) {
    this.isConfined = isConfined;
    this.a = a;
    this.b = b;
    this.#segments = segments.sort((one, other) => one.a - other.a);
    this.#blocks = blocks;
  }

  /** How many characters the texts share. */
  get shared(): number {
    return this.#segments.reduce((sum, { length }) => sum + length, 0);
  }

  inverse(): TextMap {
    return this.#inverse ??= new TextMap(
      this.b,
      this.a,
      this.#segments.map(({ a, b, length }) => ({ a: b, b: a, length })),
      this.#blocks.map(({ a, b }) => ({ a: b, b: a })),
      this.isConfined,
    );
  }

  /** Where a character is in the other text, if it is there. */
  carry(offset: number): number | undefined {
    const segment = this.#segments[this.#firstEndingAfter(offset)];
    return segment?.a <= offset ? segment.b + offset - segment.a : undefined;
  }

  /** Where the shared part of a stretch is, leaving out what has moved away from its longest piece. */
  carryStretch([from, to]: Stretch): Stretch | undefined {
    const pieces: Stretch[] = [];
    for (let at = this.#firstEndingAfter(from); this.#segments[at]?.a < to; at++) {
      const { a, b, length } = this.#segments[at];
      const piece: Stretch = [b + Math.max(from - a, 0), b + Math.min(to - a, length)];
      if (/\S/.test(this.b.text.slice(...piece))) pieces.push(piece);
    }
    if (pieces.length === 0) return undefined;
    const longest = pieces.reduce((best, piece) =>
      piece[1] - piece[0] > best[1] - best[0] ? piece : best
    );
    const near = pieces.filter(([start]) => Math.abs(start - longest[0]) <= REACH * (to - from));
    return [
      near.reduce((least, [start]) => Math.min(least, start), Infinity),
      near.reduce((most, [, end]) => Math.max(most, end), 0),
    ];
  }

  /** The part of the other text that stands for the block around an offset. */
  blockAt(offset: number): Stretch | undefined {
    return this.#blocks.find(({ a }) => a[0] <= offset && offset < a[1])?.b;
  }

  /** The same for all the blocks around it, from the inside out. */
  blocksAt(offset: number): Stretch[] {
    return this.#blocks.filter(({ a }) => a[0] <= offset && offset < a[1]).map(({ b }) => b);
  }

  /** Whether the other text has a place for an offset at all. */
  covers(offset: number): boolean {
    return !this.isConfined || this.blockAt(offset) !== undefined;
  }

  /** How far an offset is from any shared text. */
  distanceTo(offset: number): number {
    const next = this.#firstEndingAfter(offset);
    const [before, after] = [this.#segments[next - 1], this.#segments[next]];
    return Math.min(
      before ? offset - before.a - before.length : Infinity,
      after ? Math.max(after.a - offset, 0) : Infinity,
    );
  }

  /**
   * Where a character that the other text lacks would be: after the shared text before it, and as
   * many lines further on as the other text has lines of its own there.
   */
  placeFor(offset: number): number {
    const following = this.#firstEndingAfter(offset);
    const [before, after] = [this.#segments[following - 1], this.#segments[following]];
    const [endA, endB] = before ? [before.a + before.length, before.b + before.length] : [0, 0];
    const line = this.a.lineAt(offset);
    const lines = line - this.a.lineAt(Math.max(endA - 1, 0));
    if (before && lines === 0) return endB - 1;
    if (after && this.a.lineAt(after.a) === line) return after.b;
    const next = after?.b >= endB ? after.b : this.b.text.length;
    const own = this.b.text.slice(endB, next).trimEnd().length;
    const limit = own > 0 ? endB + own - 1 : Math.min(next, Math.max(this.b.text.length - 1, 0));
    return Math.min(this.b.startOf(this.b.lineAt(Math.max(endB - 1, 0)) + lines), limit);
  }

  #firstEndingAfter(offset: number): number {
    const segments = this.#segments;
    return firstIndex(segments.length, (at) => segments[at].a + segments[at].length > offset);
  }
}
