import type { Rectangle } from "../index/query.ts";

export const GlyphFlag = {
  /** A space, a line break or a change of font comes before it. */
  StartsPiece: 1,
  /** It is drawn by an included picture, not by the page itself. */
  InPicture: 2,
  /** Its line runs up or down the page. */
  Sideways: 4,
} as const;

/** The offsets in `Glyphs.geometry`. Lengths are big points from the page's top left corner. */
export const Edge = { Left: 0, Top: 1, Right: 2, Bottom: 3, Baseline: 4 } as const;
export const GEOMETRY_FIELDS = 5;

/** The visible characters of one page, in the order set. Plain data, to pass between threads. */
export interface Glyphs {
  codePoints: Uint32Array;
  flags: Uint8Array;
  geometry: Float32Array;
  /** The page's media box in the PDF's own coordinates, where TeX's paper has a corner at 0,0. */
  mediaBox: [left: number, bottom: number, right: number, top: number];
}

export function edgeOf(
  { geometry }: Pick<Glyphs, "geometry">,
  glyph: number,
  edge: number,
): number {
  return geometry[glyph * GEOMETRY_FIELDS + edge];
}

export function rectangleOfGlyph(glyphs: Glyphs, glyph: number): Rectangle {
  const x = edgeOf(glyphs, glyph, Edge.Left);
  const y = edgeOf(glyphs, glyph, Edge.Top);
  const width = edgeOf(glyphs, glyph, Edge.Right) - x;
  return { x, y, width, height: edgeOf(glyphs, glyph, Edge.Bottom) - y };
}

export function rectangleAround(glyphs: Glyphs, chosen: number[]): Rectangle {
  let x = Infinity, y = Infinity, right = -Infinity, bottom = -Infinity;
  for (const glyph of chosen) {
    x = Math.min(x, edgeOf(glyphs, glyph, Edge.Left));
    y = Math.min(y, edgeOf(glyphs, glyph, Edge.Top));
    right = Math.max(right, edgeOf(glyphs, glyph, Edge.Right));
    bottom = Math.max(bottom, edgeOf(glyphs, glyph, Edge.Bottom));
  }
  return { x, y, width: right - x, height: bottom - y };
}

/** A PDF as it was when opened. Its file is not held. */
export interface OpenPdf {
  readonly pageCount: number;
  /** The most memory that it takes. */
  readonly byteLength: number;
  glyphs(page: number): Promise<Glyphs>;
  close(): void;
}

/** Rejects if the file is not a PDF that can be read. */
export type PdfOpener = (path: string) => Promise<OpenPdf>;

/** The PDF engine failed, and took its open documents with it. They can be opened again. */
export class PdfEngineFault extends Error {}
