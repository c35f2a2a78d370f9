import type { Position, Precision, Rectangle } from "../index/query.ts";
import { Field, Role, type Spans } from "../index/spans.ts";
import type { Source } from "../source/sources.ts";

/** A part of a source, in the caller's lines and columns. `to` is just after it. */
export interface Extent {
  source: Source;
  from: Position;
  to: Position;
  /** Unless it is `"word"`, the extent is all of the lines that the text may be on. */
  precision: Precision;
}

/** The least that a selection can tell apart: a character if the text is known, or else a span. */
export interface Piece extends Rectangle, Extent {
  /** It repeats text from elsewhere, as a running head or the contents do. */
  isEcho: boolean;
  isSideways: boolean;
}

/** A page's pieces in the order that TeX set them. `finely` asks for characters, which take time. */
export type PieceReader = (page: number, finely: boolean) => Piece[] | Promise<Piece[]>;

/** Records take a millisecond a page, so a selection of more pages is looked at around its ends. */
export const MOST_PAGES = 300;

export function compare(a: Position, b: Position): number {
  return a.line - b.line || a.column - b.column;
}

export function wholeLine(source: Source, line: number, precision: Precision): Extent {
  return { source, from: { line, column: 1 }, to: { line: line + 1, column: 1 }, precision };
}

/** The pieces that the records alone tell. `extentOf` says where a span was written. */
export function piecesOfSpans(
  spans: Spans | undefined,
  extentOf: (tag: number, line: number) => Extent,
): Piece[] {
  const extents = new Map<string, Extent>();
  return (spans?.all() ?? []).flatMap((span) => {
    const [role, tag, line] = [Field.Role, Field.Tag, Field.Line].map((at) => spans!.get(span, at));
    if (role === Role.Signpost) return [];
    const key = `${tag},${line}`;
    if (!extents.has(key)) extents.set(key, extentOf(tag, line));
    const { source, from, to, precision } = extents.get(key)!;
    const { x, y, width, height } = spans!.rectangle(span);
    const isEcho = role === Role.Echo || role === Role.Furniture || source.isGenerated;
    return { x, y, width, height, source, from, to, precision, isEcho, isSideways: false };
  });
}

/** Some pages, with those nearest to any of a few first. */
export function nearestFirst(pages: Iterable<number>, near: number[]): number[] {
  const distance = (page: number): number => Math.min(...near.map((to) => Math.abs(page - to)));
  return [...pages].sort((a, b) => distance(a) - distance(b));
}
