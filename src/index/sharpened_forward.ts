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
  const copies = words.filter((word) => fieldOf(word, Field.Column) === start);
  // A title that is printed only as echoes leads where its line does.
  const pages = new Set(placesOfLine(content, file, line).map(({ page }) => page));
  const first = copies.filter(({ page }) => pages.has(page));
  return bestPlaces(first.length > 0 ? first : copies);
}

/** In a sharpened file: what a line printed. */
export function placesOfLine(content: Content, file: LineMap, line: number): Place[] {
  const all = spansOn(content, file, line);
  const isSignpost = (found: Found): boolean => fieldOf(found, Field.Role) === Role.Signpost;
  const ink = all.filter((found) => !isSignpost(found));
  if (content.file.mark!.version === 1) {
    // Only a line that printed nothing had a signpost then.
    return bestPlaces(
      ink.filter((found) =>
        found.spans.isWord(found.span) || isFindable(fieldOf(found, Field.Tag))
      ),
    );
  }
  const signposts = all.filter(isSignpost);
  const hasPrinted = ink.some((found) =>
    found.page === signposts[0]?.page &&
    (found.spans.isWord(found.span) || fieldOf(found, Field.Role) !== Role.Furniture)
  );
  return hasPrinted ? bestPlaces(signposts) : [];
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
