import type { Rectangle } from "../index/query.ts";
import type { SourceLine } from "../search/placed_word.ts";

/** A stretch across the page, in big points. */
export interface Extent {
  left: number;
  right: number;
}

/** A rectangle by its edges. */
export interface Area extends Extent {
  top: number;
  bottom: number;
}

/** A word, or a stretch of which only the line is known. */
export interface Piece extends Extent {
  /** The middle of its height. */
  middle: number;
  column: number | undefined;
}

/**
 * Pieces of one source line on one baseline: an hbox of the new file. Readers take the smallest
 * hbox around a click, and then the piece that is nearest sideways.
 */
export interface Strip extends Area, SourceLine {
  baseline: number;
  /** A `Role` of `spans.ts`. */
  role: number;
  /** The last line that it may have come from. */
  until: number;
  /** From left to right. */
  pieces: Piece[];
  /** A forward search for its line leads here. Other strips only answer clicks. */
  isFindable: boolean;
  /** The edges of the row of text that it is on, if the records have one there. */
  row: Extent | undefined;
}

export function heightOf({ top, bottom }: Area): number {
  return bottom - top;
}

export function centreOf({ left, right }: Extent): number {
  return (left + right) / 2;
}

/** In big points. What is higher is a picture, or text on its side. */
export const HIGHEST_TEXT = 30;

/** No length is divided further, however long it is. */
const MOST_PARTS = 32;

/** Equal parts of a length, each of at most `longest`. */
export function divide(left: number, right: number, longest: number): Extent[] {
  const parts = Math.min(Math.ceil((right - left) / longest), MOST_PARTS) || 1;
  const at = (part: number): number => left + (right - left) * part / parts;
  return Array.from({ length: parts }, (_, part) => ({ left: at(part), right: at(part + 1) }));
}

export function sizeOf(area: Area): number {
  return (area.right - area.left) * heightOf(area);
}

export function holds({ left, right, top, bottom }: Area, x: number, y: number): boolean {
  return left <= x && x <= right && top <= y && y <= bottom;
}

/** The height that two areas have in common, as a share of the lower one's. */
export function sharedHeight(a: Area, b: Area): number {
  const shared = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return shared <= 0 ? 0 : shared / Math.min(heightOf(a), heightOf(b));
}

export function areaOf({ x, y, width, height }: Rectangle): Area {
  return { left: x, right: x + width, top: y, bottom: y + height };
}

export function isSameLine(a: SourceLine, b: SourceLine): boolean {
  return a.line === b.line && a.input === b.input;
}

export function keyOf({ input, line }: SourceLine): string {
  return `${line}:${input}`;
}
