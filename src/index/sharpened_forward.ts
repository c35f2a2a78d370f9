import type { Content } from "./content.ts";
import type { LineMap, Place } from "./line_map.ts";
import { isFindable } from "./sharpened_spans.ts";
import { Field, Role, type Spans } from "./spans.ts";

/** One span of a source line. */
interface Found {
  page: number;
  spans: Spans;
  span: number;
}

/** In a sharpened file: the last word that starts at or before a column, or else the line's first. */
export function placesOfWord(
  content: Content,
  file: LineMap,
  line: number,
  column: number,
): Place[] {
  const words = spansOn(content, file, line).filter(({ spans, span }) => spans.isWord(span));
  const starts = words.map((word) => fieldOf(word, Field.Column)).sort((a, b) => a - b);
  const start = starts.findLast((start) => start <= column) ?? starts[0];
  return bestPlaces(words.filter((word) => fieldOf(word, Field.Column) === start));
}

/** In a sharpened file: what a line printed. A short title may be printed only as echoes. */
export function placesOfLine(content: Content, file: LineMap, line: number): Place[] {
  return bestPlaces(
    spansOn(content, file, line).filter((found) =>
      found.spans.isWord(found.span) ||
      isFindable(fieldOf(found, Field.Tag)) && fieldOf(found, Field.Role) !== Role.Signpost
    ),
  );
}

function spansOn(content: Content, file: LineMap, line: number): Found[] {
  return file.pagesMentioning(line).flatMap((page) => {
    const spans = content.spans(page)!;
    return spans.onLine(file.tags, line).map((span) => ({ page, spans, span }));
  });
}

/** Echoes count only if the text itself is on no page. */
function bestPlaces(all: Found[]): Place[] {
  const best = all.reduce((role, found) => Math.min(role, fieldOf(found, Field.Role)), Infinity);
  const places: Place[] = [];
  for (const { page, span } of all.filter((found) => fieldOf(found, Field.Role) === best)) {
    if (places.at(-1)?.page === page) places.at(-1)!.spans.push(span);
    else places.push({ page, spans: [span] });
  }
  return places;
}

function fieldOf({ spans, span }: Found, field: number): number {
  return spans.get(span, field);
}
