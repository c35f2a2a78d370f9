import type { PageText } from "../align/page_text.ts";
import { type Hit, searchInverse } from "../index/inverse.ts";
import type { Precision, SourceMatch } from "../index/query.ts";
import { Field, Role } from "../index/spans.ts";
import type { ColumnEncoding } from "../source/source_text.ts";
import { lineOf, precisionAt, type Spot, spotOnLine } from "../source/translator.ts";
import type { Window } from "../source/window.ts";
import { searchClick, searchClickHint, spotOfHit, type TextHit } from "./click_search.ts";
import { type Found, linesOfLabel, type SearchContext } from "./context.ts";
import { DEFAULT_COLUMN_ENCODING, type InverseQuery } from "./query.ts";

/** What a click means in the texts that TeX read. */
interface Clicked {
  spot: Spot;
  precision: Precision;
}

/** Finds the character at a point, and carries it to the text that the author edits. */
export async function searchTextInverse(
  context: SearchContext,
  query: InverseQuery,
): Promise<Found<SourceMatch>> {
  const { content, sources, copies, translator, pdf } = context;
  const spans = content.spans(query.page);
  if (!spans) return { matches: [], isStale: false };
  const page = await pdf?.page(query.page);
  const hit = searchInverse(spans, query.x, query.y);
  const drift = (await page?.aligned("near"))?.drift;
  const label = hit && { ...hit, until: spans.get(hit.span, Field.Until) };
  const window = label && linesOfLabel(context, label, query.page, drift);

  const onGraphic = hit?.precision === "line" && spans.get(hit.span, Field.Role) === Role.Graphic;
  const inText = await readClick(page, query, window, onGraphic);
  const read = inText && { spot: spotOfHit(inText), precision: inText.precision };
  const labelled = hit && clickedLabel(hit, window!);
  const clicked = labelled?.precision === "word" && !isSameLine(read, labelled)
    ? labelled
    : read ?? labelled;
  if (!clicked) {
    if (!hit) return { matches: [], isStale: false };
    const { source, line, isStandIn } = window!;
    const { column, precision } = isStandIn ? { column: null, precision: "near" as const } : hit;
    return {
      matches: [{ input: source.path, line, column, precision }],
      isStale: source.isStale(),
    };
  }

  const { spot, precision } = clicked;
  const encoding = query.columnEncoding ?? DEFAULT_COLUMN_ENCODING;
  const authors = translator.toAuthor(spot);
  const match = matchAt(authors, precision, encoding);
  const recorded = hit && sources.withTag(hit.tag);
  if (authors.source !== spot.source) {
    const { input, line, column } = matchAt(translator.toNow(spot), precision, encoding);
    match.generated = { input, line, column };
  } else if (recorded && recorded !== spot.source && copies.isOverwritten(recorded)) {
    match.generated = { input: recorded.path, line: hit.line, column: null };
  } else if (clicked === labelled && authors === spot && !spans.isSharpened) {
    // No engine records a column, but other writers of the format may.
    match.column = hit!.column;
  }
  return {
    matches: [match],
    isStale: translator.isStale(authors.source) || translator.isStale(spot.source),
  };
}

async function readClick(
  page: PageText | undefined,
  query: InverseQuery,
  window: Window | undefined,
  onGraphic: boolean,
): Promise<TextHit | undefined> {
  if (page?.tokens.length) return await searchClick(page, query, window, onGraphic);
  return query.hint && window
    ? searchClickHint(query.hint.context, query.hint.offset, window, query.page)
    : undefined;
}

/** The records' own answer, which in a sharpened file is a word. It needs the labelled line's text. */
function clickedLabel(
  { column, precision }: Hit,
  { source, line, isStandIn }: Window & { isStandIn: boolean },
): Clicked | undefined {
  const text = source.text();
  if (!text || line > text.lineCount) return undefined;
  const spot = { ...spotOnLine(source, text, line), isStandIn };
  if (precision !== "word") return { spot, precision };
  if (source.hasDrifted()) return { spot, precision: "near" };
  return { spot: { ...spot, character: text.offsetAt(line, column!, "utf-32") }, precision };
}

/** A sharpened word was worked out from the engine's labels, so the text may only make it finer. */
function isSameLine(read: Clicked | undefined, { spot }: Clicked): boolean {
  return read?.precision === "word" && read.spot.source === spot.source &&
    lineOf(read.spot) === lineOf(spot);
}

function matchAt(spot: Spot, precision: Precision, encoding: ColumnEncoding): SourceMatch {
  const { source, text, character } = spot;
  return {
    input: source.path,
    line: lineOf(spot),
    column: precision === "word" && character !== undefined
      ? text.columnAt(character, encoding)
      : null,
    precision: precisionAt(spot, precision),
  };
}
