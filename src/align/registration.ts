import { Field, Role, type Spans } from "../index/spans.ts";
import { Edge, edgeOf, GlyphFlag, type Glyphs } from "../pdf/glyphs.ts";

/** What to add to a position in the records to get the same on the page, in big points. */
export interface Shift {
  x: number;
  y: number;
}

export const NO_SHIFT: Shift = { x: 0, y: 0 };

/** DVI drivers round positions to device pixels, about 0.12 bp. */
export const SAME_BASELINE = 0.25;

/** So many rows of text do not fall on the records' rows by chance. */
const CONVINCING_ROWS = 4;
const CONVINCING_SHARE = 0.7;

/** Enough rows to tell one shift from another, and few enough to try every pair. */
const MOST_ROWS = 200;

/**
 * The records count from the top left corner of TeX's paper, and answers from that of the media
 * box, which a document can set apart from the paper. The PDF tells where the paper's left edge
 * is, but not its height: that is the one shift that puts the text's rows on the records' rows.
 */
export function shiftOf(spans: Spans, glyphs: Glyphs): Shift {
  if (spans.isSharpened) return NO_SHIFT;
  const [left, bottom] = glyphs.mediaBox;
  const printed = printedRows(glyphs);
  const recorded = recordedRows(spans);
  const fit = (y: number): number =>
    printed.filter((row) => recorded.some((other) => Math.abs(row - y - other) <= SAME_BASELINE))
      .length;
  const enough = CONVINCING_SHARE * printed.length;
  const isMoved = left !== 0 || bottom !== 0;
  if (!isMoved && (printed.length < CONVINCING_ROWS || fit(0) >= printed.length / 2)) {
    return NO_SHIFT;
  }

  let best = { y: 0, fit: fit(0) };
  for (const row of [printed[0], printed[printed.length >> 1], printed[printed.length - 1]]) {
    for (const y of recorded.map((other) => row - other)) {
      if (fit(y) > best.fit) best = { y, fit: fit(y) };
    }
  }
  return best.fit >= enough ? { x: 0 - left, y: best.y } : NO_SHIFT;
}

function printedRows(glyphs: Glyphs): number[] {
  const rows = new Set<number>();
  for (let glyph = 0; glyph < glyphs.flags.length && rows.size < MOST_ROWS; glyph++) {
    if (glyphs.flags[glyph] === GlyphFlag.StartsPiece) {
      rows.add(edgeOf(glyphs, glyph, Edge.Baseline));
    }
  }
  return [...rows];
}

function recordedRows(spans: Spans): number[] {
  const { scale, y } = spans.engine;
  const rows = new Set<number>();
  for (let span = 0; span < spans.length && rows.size < 2 * MOST_ROWS; span++) {
    if (spans.get(span, Field.Role) === Role.Graphic) continue;
    rows.add(y + scale * spans.get(span, Field.Baseline));
  }
  return [...rows];
}
