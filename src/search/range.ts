import type { PageMatch, PointQuery, Position, SourceMatch } from "../index/query.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import { lineOf, spotOnLine } from "../source/translator.ts";
import type { Found, SearchContext } from "./context.ts";
import { asNear, searchTextForward } from "./forward.ts";
import { DEFAULT_COLUMN_ENCODING, type ForwardQuery, type InverseQuery } from "./query.ts";
import { rowsOfSelection, type Selection } from "./range_forward.ts";
import { extentsBetween, rangeMatch } from "./range_inverse.ts";
import { nearestFirst } from "./range_pieces.ts";
import { TextPieces } from "./range_text.ts";

/** So many lines of a selection are enough to tell which pages it is on. */
const MOST_LINES_ASKED = 200;

/** The rows of a selection's text. If it printed none, the answer for its start stands in. */
export async function searchRangeForward(
  context: SearchContext,
  selection: Selection,
  query: ForwardQuery,
): Promise<Found<PageMatch>> {
  const { source, from, to } = selection;
  const encoding = query.columnEncoding ?? DEFAULT_COLUMN_ENCODING;
  const caretAt = ({ line, column }: Position): Promise<Found<PageMatch>> =>
    searchTextForward(context, source, { ...query, line, column });
  const start = await caretAt(from);
  const text = context.translator.textOf(source);
  const lastLine = Math.min(to.line, text?.lineCount ?? Infinity);
  const end = await caretAt(lastLine < to.line ? { line: lastLine, column: 1 } : to);

  const ends = [start, end].flatMap(({ matches }) => matches.slice(0, 1).map(({ page }) => page));
  const named = [
    ...[...start.matches, ...end.matches].map(({ page }) => page),
    ...text ? pagesOfLines(context, source, text, from.line, lastLine) : [],
  ];
  const [first, last] = [Math.min(...named), Math.max(...named)];
  const between = context.content.pageNumbers.filter((page) => page >= first && page <= last);
  const near = query.page == null ? ends : [...ends, query.page];
  const isSampled = lastLine - from.line >= MOST_LINES_ASKED;
  const pages = new Set([
    ...nearestFirst(isSampled ? [] : named, near),
    ...nearestFirst(between, near),
  ]);

  const pieces = new TextPieces(context, encoding, source);
  const matches = await rowsOfSelection(selection, [...pages], (...page) => pieces.on(...page));
  return {
    matches: matches.length > 0 ? matches : start.matches.map(asNear),
    isStale: start.isStale,
  };
}

/** For each file, the range that the text between two points was written in. */
export async function searchRangeInverse(
  context: SearchContext,
  query: InverseQuery,
  end: PointQuery,
): Promise<Found<SourceMatch>> {
  const { content: { pageNumbers }, translator } = context;
  const pieces = new TextPieces(context, query.columnEncoding ?? DEFAULT_COLUMN_ENCODING);
  const extents = await extentsBetween(query, end, pageNumbers, (...page) => pieces.on(...page));
  return {
    matches: extents.map(rangeMatch),
    isStale: extents.some(({ source }) => translator.isStale(source)),
  };
}

/** The pages whose records bear some lines, or the line that closes the block around them. */
function pagesOfLines(
  { translator }: SearchContext,
  source: Source,
  text: SourceText,
  first: number,
  last: number,
): number[] {
  const pages = new Set<number>();
  const stride = Math.ceil((last - first + 1) / MOST_LINES_ASKED);
  for (let line = first; line <= last; line += stride) {
    for (const spot of translator.toBuild(spotOnLine(source, text, line))) {
      const { lines } = spot.source;
      const label = lines.mentionedFrom(lineOf(spot));
      for (const page of label === undefined ? [] : lines.pagesMentioning(label)) pages.add(page);
    }
  }
  return [...pages];
}
