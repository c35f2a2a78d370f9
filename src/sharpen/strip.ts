import type { Area } from "../index/rectangles.ts";
import type { SourceLine } from "../search/placed_word.ts";

/** A word, or a stretch of which only the line is known. */
export interface Piece {
  left: number;
  right: number;
  column: number | undefined;
}

/** Pieces of one source line on one baseline: an hbox of the new file. */
export interface Strip extends Area {
  baseline: number;
  source: SourceLine;
  /** How many more lines it may have come from. */
  further: number;
  /** A `Role` of `spans.ts`. */
  role: number;
  /** From left to right. */
  pieces: Piece[];
  /** The glyphs that it answers for. A strip made from the records has none. */
  glyphs: number[];
  /** The middles of those all lie in this. */
  spine: Area;
}

/** In big points. A click outside every strip goes to the nearest edge of a piece: one must be near. */
export const WIDEST_PIECE = 40;
