import type { PageMatch, Position, Precision, Rectangle } from "../index/query.ts";
import { joinRows, pageMatch } from "../index/rectangles.ts";
import type { Source } from "../source/sources.ts";
import { timeSlicer } from "../time_slice.ts";
import type { ForwardQuery } from "./query.ts";
import { compare, MOST_PAGES, type Piece, type PieceReader } from "./range_pieces.ts";

/** So many pages are marked to the character. The others are inside the range, where lines do. */
const MOST_PAGES_READ = 12;

/** A fraction's two parts are two rows until the text after it joins them. */
const OPEN_ROWS = 3;

/** A selection in an editor. `to` is just after it. */
export interface Selection {
  source: Source;
  from: Position;
  to: Position;
}

/** What a query selects, with its ends in either order. An empty selection is only a caret. */
export function selectionOf(
  source: Source,
  { line, column, end }: ForwardQuery,
): Selection | undefined {
  const start = { line, column: column ?? 1 };
  const [from, to] = [start, end ?? start].sort(compare);
  return compare(from, to) === 0 ? undefined : { source, from, to };
}

/** A rectangle for each row of a selection's text. `pages` may hold it, likeliest first. */
export async function rowsOfSelection(
  selection: Selection,
  pages: number[],
  read: PieceReader,
): Promise<PageMatch[]> {
  const own: PageMatch[][] = [];
  const echoes: PageMatch[][] = [];
  const pause = timeSlicer();
  for (const [rank, page] of pages.slice(0, MOST_PAGES).entries()) {
    const pieces = selected(await read(page, rank < MOST_PAGES_READ), selection);
    own[page] = rowsOf(page, pieces.filter(({ isEcho }) => !isEcho));
    echoes[page] = rowsOf(page, pieces.filter((piece) => piece.isEcho && isExact(piece)));
    await pause();
  }
  const matches = own.flat();
  // A short title may be printed only as echoes.
  return matches.length > 0 ? matches : echoes.flat();
}

/**
 * Where characters are known, a piece that is known only to its line may be any part of that line.
 * It is taken if all the line is selected, or the characters on both sides of it are.
 */
function selected(pieces: Piece[], { source, from, to }: Selection): Piece[] {
  const hasCharacters = pieces.some(isExact);
  const chosen: Piece[] = [];
  let doubtful: Piece[] | undefined;
  for (const piece of pieces) {
    const touches = piece.source === source && compare(piece.from, to) < 0 &&
      compare(piece.to, from) > 0;
    const startsWithin = touches && compare(piece.from, from) >= 0;
    if (isExact(piece)) {
      if (startsWithin) chosen.push(...doubtful ?? [], piece);
      doubtful = startsWithin ? [] : undefined;
    } else if (hasCharacters ? startsWithin && compare(piece.to, to) <= 0 : touches) {
      chosen.push(piece);
    } else if (touches) doubtful?.push(piece);
  }
  return chosen;
}

function isExact({ precision }: Piece): boolean {
  return precision === "word";
}

function rowsOf(page: number, pieces: Piece[]): PageMatch[] {
  const isSideways = pieces.every((piece) => piece.isSideways);
  const upright = (box: Rectangle): Rectangle =>
    isSideways ? { x: box.y, y: box.x, width: box.height, height: box.width } : box;
  const rows: Rectangle[] = [];
  for (const piece of pieces) rows.push(...joinRows([...rows.splice(-OPEN_ROWS), upright(piece)]));
  const has = (wanted: Precision): boolean => pieces.some(({ precision }) => precision === wanted);
  const precision = has("word") ? "word" : has("line") ? "line" : "near";
  return rows.map((row) => pageMatch(page, upright(row), precision));
}
