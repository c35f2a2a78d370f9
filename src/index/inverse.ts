import type { Precision } from "./query.ts";
import { distanceOutside, readingDistance } from "./rectangles.ts";
import { Field, Role, type Spans } from "./spans.ts";

/** How near a click must be to count as on a span, in big points: about a line's height. */
const REACH = 10;

/** A click this near to a word, in big points, is on it or on the space after or before it. */
const SPACE = 4;

/** The span that a click means. */
export interface Hit {
  span: number;
  tag: number;
  line: number;
  column: number | null;
  precision: Precision;
}

/**
 * Finds the row of text nearest to the point, then the nearest span on it, then the smallest.
 * Furniture answers only a click on itself, so the empty half of a page is not the footer's.
 */
export function searchInverse(spans: Spans, x: number, y: number): Hit | undefined {
  const { scale } = spans.engine;
  const h = (x - spans.engine.x) / scale;
  const v = (y - spans.engine.y) / scale;
  const reach = REACH / scale;
  const space = SPACE / scale;

  let best = -1;
  let bestToRow = Infinity;
  let bestAside = Infinity;
  for (let span = 0; span < spans.length; span++) {
    const dy = distanceOutside(v, spans.get(span, Field.Top), spans.get(span, Field.Bottom));
    if (readingDistance(0, dy) > bestToRow) continue;
    const role = spans.get(span, Field.Role);
    if (role === Role.Signpost) continue;
    const outside = distanceOutside(h, spans.get(span, Field.Left), spans.get(span, Field.Right));
    // An engine's spans cover the spaces between words. In format 1 words do not, and a background does.
    const isBackdrop = spans.format === 1 && role !== Role.Text && !spans.isWord(span);
    const aside = isBackdrop ? Math.max(outside, space) : outside;
    const fromRow = distanceOutside(
      h,
      spans.get(span, Field.RowLeft),
      spans.get(span, Field.RowRight),
    );
    const isRemoteFurniture = role === Role.Furniture && outside + dy > reach;
    const toRow = readingDistance(Math.min(outside, fromRow), dy) +
      (isRemoteFurniture ? 2 ** 40 : 0);
    const order = toRow - bestToRow || sizeOfBox(spans, span) - sizeOfBox(spans, best) ||
      aside - bestAside || area(spans, span) - area(spans, best);
    if (best < 0 || order < 0) {
      best = span;
      bestToRow = toRow;
      bestAside = aside;
    }
  }
  if (best < 0) return undefined;

  const isOnIt = bestToRow <= readingDistance(0, reach) &&
    spans.get(best, Field.Role) !== Role.Furniture;
  const isOnWord = spans.isWord(best) && bestAside <= space &&
    bestToRow <= readingDistance(space, space / 2);
  const hasColumn = isOnWord || !spans.isSharpened;
  return {
    span: best,
    tag: spans.get(best, Field.Tag),
    line: spans.get(best, Field.Line),
    column: hasColumn && spans.get(best, Field.Column) || null,
    precision: isOnWord ? "word" : isOnIt ? "line" : "near",
  };
}

/** From format 2 on, a sharpened file is laid out so that the smallest hbox at a point is right. */
function sizeOfBox(spans: Spans, span: number): number {
  if (spans.format < 2) return 0;
  return (spans.get(span, Field.RowRight) - spans.get(span, Field.RowLeft)) *
    (spans.get(span, Field.Bottom) - spans.get(span, Field.Top));
}

function area(spans: Spans, span: number): number {
  return (spans.get(span, Field.Right) - spans.get(span, Field.Left)) *
    (spans.get(span, Field.Bottom) - spans.get(span, Field.Top));
}
