import type { PointQuery, SourceMatch } from "../index/query.ts";
import { distanceOutside, readingDistance } from "../index/rectangles.ts";
import type { Source } from "../source/sources.ts";
import { timeSlicer } from "../time_slice.ts";
import {
  compare,
  type Extent,
  MOST_PAGES,
  nearestFirst,
  type Piece,
  type PieceReader,
} from "./range_pieces.ts";

/** The pages around a selection tell which text of its files it leaves out. */
const PAGES_AROUND = 2;

/** Both ends, and the pages next to them, where a file may begin or end. */
const MOST_PAGES_READ = 6;

/** For each file, the part that the text from one point to another was written in, best first. */
export async function extentsBetween(
  one: PointQuery,
  other: PointQuery,
  pageNumbers: readonly number[],
  read: PieceReader,
): Promise<Extent[]> {
  const [start, end] = [one, other].sort((a, b) => a.page - b.page);
  const around = pageNumbers.filter((page) =>
    page >= start.page - PAGES_AROUND && page <= end.page + PAGES_AROUND
  );
  const byPage: Piece[][] = [];
  const pause = timeSlicer();
  const pages = nearestFirst(around, [start.page, end.page]).slice(0, MOST_PAGES);
  for (const [rank, page] of pages.entries()) {
    const isWithin = page >= start.page && page <= end.page;
    byPage[page] = await read(page, isWithin && rank < MOST_PAGES_READ);
    await pause();
  }
  const all = byPage.flat();
  const before = (page: number): number => byPage.slice(0, page).flat().length;
  // On a page without text, the selection begins after it or ends before it.
  const [first, last] = [
    before(start.page) + (nearest(byPage[start.page], start) ?? 0),
    before(end.page) + (nearest(byPage[end.page], end) ?? -1),
  ];
  const between = start.page === end.page && byPage[start.page]?.length
    ? all.slice(Math.min(first, last), Math.max(first, last) + 1)
    : all.slice(first, last + 1);
  const own = between.filter(({ isEcho }) => !isEcho);
  return own.length > 0
    ? extentsOf(own, all.filter(({ isEcho }) => !isEcho))
    : extentsOf(between, between);
}

export function rangeMatch({ source, from, to, precision }: Extent): SourceMatch {
  const column = precision === "word" || from.column > 1 ? from.column : null;
  return { input: source.path, line: from.line, column, end: { ...to }, precision };
}

/** Of pieces that overlap at a point, the one whose middle is nearest wins. */
function nearest(pieces: Piece[] = [], { x, y }: PointQuery): number | undefined {
  let best: { index: number; distance: number; offCentre: number } | undefined;
  pieces.forEach(({ x: left, y: top, width, height }, index) => {
    const distance = readingDistance(
      distanceOutside(x, left, left + width),
      distanceOutside(y, top, top + height),
    );
    const offCentre = Math.abs(x - left - width / 2) + Math.abs(y - top - height / 2);
    if (!best || (distance - best.distance || offCentre - best.offCentre) < 0) {
      best = { index, distance, offCentre };
    }
  });
  return best?.index;
}

/** The files of the two ends come first, and then those with the most text. */
function extentsOf(selected: Piece[], all: Piece[]): Extent[] {
  const [first, last] = [selected[0], selected[selected.length - 1]];
  const isSelected = new Set(selected);
  const widths = new Map<Source, number>();
  for (const { source, width } of selected) widths.set(source, (widths.get(source) ?? 0) + width);
  const holdsEnd = (source: Source): number =>
    Number(source === first.source || source === last.source);
  return [...widths.keys()]
    .sort((a, b) => holdsEnd(b) - holdsEnd(a) || widths.get(b)! - widths.get(a)!)
    .map((source) => {
      const start = first.source === source ? first : undefined;
      const end = last.source === source ? last : undefined;
      if (start && end && compare(start.from, end.from) <= 0) return joined(start, end);
      const pieces = all.filter((piece) => piece.source === source)
        .sort((a, b) => compare(a.from, b.from));
      // Ends in the wrong order show that one is in a footnote or a float, and neither is a bound.
      if (start && end || !start && !end) return joined(...densest(pieces, isSelected, false));
      const outwards = start
        ? pieces.slice(pieces.indexOf(start))
        : pieces.slice(0, pieces.indexOf(end!) + 1).reverse();
      const [, furthest] = densest(outwards, isSelected, true);
      return start ? joined(start, furthest) : joined(furthest, end!);
    });
}

/**
 * The run of pieces with the most selected text, less the text that is not selected. A footnote or
 * a float from further off is left out, since all the text on the way to it counts against it.
 */
function densest(pieces: Piece[], isSelected: Set<Piece>, fromFirst: boolean): [Piece, Piece] {
  let best = { first: pieces[0], last: pieces[0], gain: -Infinity };
  let run = { first: pieces[0], gain: 0 };
  for (const piece of pieces) {
    if (run.gain < 0 && !fromFirst) run = { first: piece, gain: 0 };
    run.gain += isSelected.has(piece) ? piece.width : -piece.width;
    if (isSelected.has(piece) && run.gain >= best.gain) best = { ...run, last: piece };
  }
  return [best.first, best.last];
}

function joined(first: Extent, last: Extent): Extent {
  const precision = first.precision === "word" || last.precision === "near"
    ? last.precision
    : first.precision;
  return { source: first.source, from: first.from, to: last.to, precision };
}
