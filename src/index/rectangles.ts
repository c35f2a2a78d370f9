import type { PageMatch, Precision, Rectangle } from "./query.ts";

/** More rectangles than a page has lines of text help nobody, and slow a viewer down. */
const MOST_PER_PAGE = 64;

const ROWS_PER_BAND = 3;

/** A point beside a row belongs to it rather than to the next row, which may reach closer. */
const VERTICAL_WEIGHT = 8;

/** A rectangle by its edges, in big points. */
export interface Area {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export function union(a: Rectangle, b: Rectangle): Rectangle {
  const x = Math.min(a.x, b.x);
  const y = Math.min(a.y, b.y);
  const width = Math.max(a.x + a.width, b.x + b.width) - x;
  const height = Math.max(a.y + a.height, b.y + b.height) - y;
  return { x, y, width, height };
}

/** How far a point is from text that lies `dx` beside it and `dy` above or below it. */
export function readingDistance(dx: number, dy: number): number {
  return dx + VERTICAL_WEIGHT * dy;
}

export function distanceOutside(value: number, low: number, high: number): number {
  return value < low ? low - value : value > high ? value - high : 0;
}

/** Joins pieces, given in reading order, into one rectangle for each row of text. */
export function joinRows(pieces: Iterable<Rectangle>): Rectangle[] {
  const rows: Rectangle[] = [];
  for (let row of pieces) {
    // Looking further back joins a fraction's two parts once the text after it spans both.
    while (rows.length > 0 && shareRow(rows[rows.length - 1], row)) row = union(rows.pop()!, row);
    rows.push(row);
  }
  if (rows.length <= MOST_PER_PAGE) return rows;
  const size = Math.ceil(rows.length / MOST_PER_PAGE);
  return Array.from(
    { length: Math.ceil(rows.length / size) },
    (_, group) => rows.slice(group * size, (group + 1) * size).reduce(union),
  );
}

/** Neighbouring rows may overlap a little, but not as far as the middle of either. */
function shareRow(a: Rectangle, b: Rectangle): boolean {
  const overlap = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return overlap >= Math.min(a.height, b.height) / 2;
}

/**
 * Joins touching rows three at a time. The records cannot tell which row of a block a line made,
 * and a rectangle of that height is likelier to hold it while it still points to a place.
 */
export function joinIntoBands(rows: Rectangle[]): Rectangle[] {
  const bands: Rectangle[][] = [];
  for (const row of rows) {
    const band = bands.at(-1) ?? [];
    const above = band.at(-1);
    const touches = above && row.y > above.y && row.y - above.y - above.height < row.height;
    if (touches && band.length < ROWS_PER_BAND) band.push(row);
    else bands.push([row]);
  }
  return bands.map((band) => band.reduce(union));
}

export function pageMatch(page: number, rectangle: Rectangle, precision: Precision): PageMatch {
  const { x, y, width, height } = rectangle;
  return { page, x: round(x), y: round(y), width: round(width), height: round(height), precision };
}

/** Keeps the order within each page, and puts the page nearest to the hint first. */
export function nearestPageFirst(matches: PageMatch[], hint: number | undefined): PageMatch[] {
  if (hint == null) return matches;
  return matches.sort((a, b) => Math.abs(a.page - hint) - Math.abs(b.page - hint));
}

/** A ten-thousandth of a point is finer than any PDF. Adding 0 turns -0 into 0. */
function round(length: number): number {
  return Math.round(length * 1e4) / 1e4 + 0;
}
