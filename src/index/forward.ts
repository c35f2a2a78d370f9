import type { Content } from "./content.ts";
import { bestOf, type LineMap, type Place } from "./line_map.ts";
import type { PageMatch, Precision } from "./query.ts";
import { joinIntoBands, joinRows, pageMatch } from "./rectangles.ts";
import { placesOfLine, placesOfWord } from "./sharpened_forward.ts";
import { Field, Role } from "./spans.ts";

/** The rectangles of a source line in reading order, or in a sharpened file those of a word. */
export function searchForward(
  content: Content,
  file: LineMap,
  line: number,
  column?: number,
): PageMatch[] {
  const { isSharpened } = content;
  const word = isSharpened && column != null ? placesOfWord(content, file, line, column) : [];
  if (word.length > 0) return matchesOf(content, word, "word", false);

  const own = isSharpened ? placesOfLine(content, file, line) : file.placesOf(line);
  if (own.length > 0) {
    return matchesOf(content, own, "line", !isSharpened && mayCloseBlock(file, line));
  }

  const before = file.typesetBefore(line);
  const placesBefore = before === undefined ? [] : file.placesOf(before);
  const standIn = endOfParagraph(content, placesBefore, line) ??
    blockEndingAfter(content, file, line) ??
    (before === undefined ? file.placesOf(line, Role.Furniture) : placesBefore);
  return matchesOf(content, standIn, "near", true);
}

/** If the line before left no record, this line's label may stand for several. */
function mayCloseBlock(file: LineMap, line: number): boolean {
  return file.mentionedFrom(line - 1) === line && file.typesetBefore(line) !== undefined;
}

/** A word alone on a paragraph's last source line is counted with the line before it. */
function endOfParagraph(content: Content, before: Place[], line: number): Place[] | undefined {
  const places = before
    .map(({ page, spans }) => ({ page, spans: spans.slice(-1) }))
    .filter(({ page, spans }) => content.spans(page)!.get(spans[0], Field.Until) > line);
  return places.length > 0 ? places : undefined;
}

/**
 * TeX stamps text late, never early: what it reads whole (a frame, `align`, any argument) bears
 * the closing line. So a line without records belongs to the next line that has some.
 */
function blockEndingAfter(content: Content, file: LineMap, line: number): Place[] | undefined {
  for (let end = file.mentionedFrom(line); end !== undefined; end = file.mentionedFrom(end + 1)) {
    const own = file.placesOf(end, Role.Signpost);
    const places = own.length > 0 ? own : pagesFilledFromElsewhere(content, file, end);
    if (places.length > 0) return places;
  }
  return undefined;
}

/**
 * A fragile frame or a table of contents is typeset from another file. This file's only trace is
 * the line at which the page was shipped.
 */
function pagesFilledFromElsewhere(content: Content, file: LineMap, line: number): Place[] {
  return file.pagesMentioning(line).flatMap((page) => {
    const spans = content.spans(page)!;
    if (spans.shipout.line !== line || !file.tags.has(spans.shipout.tag)) return [];
    const body = bestOf(content, page, spans.all(), Role.Furniture);
    const hasOwnText = body.some((span) =>
      file.tags.has(spans.get(span, Field.Tag)) && spans.get(span, Field.Role) !== Role.Furniture
    );
    return hasOwnText || body.length === 0 ? [] : [{ page, spans: body }];
  });
}

function matchesOf(
  content: Content,
  places: Place[],
  precision: Precision,
  isBlock: boolean,
): PageMatch[] {
  const matches: PageMatch[] = [];
  for (const place of places) {
    const spans = content.spans(place.page)!;
    const rows = joinRows(place.spans.map((span) => spans.rectangle(span)));
    const first = matches.length;
    for (const row of isBlock ? joinIntoBands(rows) : rows) {
      const match = pageMatch(place.page, row, precision);
      if (!isCovered(match, matches, first)) matches.push(match);
    }
  }
  return matches;
}

/** Boxes overprint in pictures and shadows. A second rectangle inside the first adds nothing. */
function isCovered(
  { x, y, width, height }: PageMatch,
  matches: PageMatch[],
  from: number,
): boolean {
  return matches.some((other, index) =>
    index >= from && other.x <= x && other.y <= y &&
    other.x + other.width >= x + width && other.y + other.height >= y + height
  );
}
