import { distanceOutside } from "../index/rectangles.ts";
import { Role } from "../index/spans.ts";
import type { PlacedSpan } from "../search/placed_word.ts";
import { Levels } from "./levels.ts";
import {
  type Area,
  areaOf,
  centreOf,
  divide,
  heightOf,
  holds,
  isSameLine,
  sharedHeight,
  sizeOf,
  type Strip,
} from "./strip.ts";

/** Spaces and punctuation are narrower than this, in heights of the word that takes their clicks. */
const PUNCTUATION = 0.6;

/** In big points. A click between two rows goes to the nearest edge of a piece, so one must be near. */
const WIDEST_PIECE = 40;

/**
 * Adds to the strips of a page's words what the records have besides: figures, rules, and text that
 * was found in no source. The result is in reading order.
 */
export function withRecordStrips(worded: Strip[], spans: readonly PlacedSpan[]): Strip[] {
  const levels = new Levels(worded);
  const ranks = new Map(worded.map((strip, rank) => [strip, rank]));
  const spansUnder = new Map<Strip, PlacedSpan[]>();
  let rank = -1;

  const inks = spans.filter(({ role }) => role !== Role.Signpost).map((span) => {
    const area = areaOf(span);
    const level = levels.beside(area).filter((strip) => sharedHeight(strip, area) >= 0.5);
    const over = level.filter(({ left, right }) => left < area.right && area.left < right);
    const isPicture = isPictureBehind(span, over);
    for (const strip of isPicture ? [] : over) {
      if (!spansUnder.get(strip)?.push(span)) spansUnder.set(strip, [span]);
      rank = Math.max(rank, ranks.get(strip)!);
    }
    return { span, area, level, over, isPicture, rank };
  });
  for (const [strip, under] of spansUnder) adoptRow(strip, under);

  for (const { span, area, level, over, isPicture, rank } of inks) {
    // Beside the text of a slide, its nearest line says more than the frame's end does.
    const isBackground = span.role === Role.Furniture && over.length > 0;
    if (isPicture && (isBackground || hidesWord(area, levels))) continue;
    for (const part of isPicture ? [area] : uncovered(area, over)) {
      const strip = stripOf(span, part);
      if (span.role === Role.Text) adoptLine(strip, span, level, spansUnder);
      ranks.set(strip, rank + 0.5);
    }
  }
  return [...ranks.keys()].sort((a, b) => ranks.get(a)! - ranks.get(b)!);
}

/** Furniture may be text or a background, which is far higher than the words on it. */
function isPictureBehind({ role, height }: PlacedSpan, over: Strip[]): boolean {
  if (role !== Role.Furniture) return role === Role.Graphic;
  return over.every((strip) => height > 3 * heightOf(strip));
}

/** Takes from the records the row that a strip is on, and whether that is a header or a footer. */
function adoptRow(strip: Strip, under: PlacedSpan[]): void {
  const span = under.find(({ baseline }) => Math.abs(baseline - strip.baseline) < 1);
  if (span) strip.row = { left: span.rowLeft, right: span.rowRight };
  // A header's text may have been written for it, and then this is that text's own place.
  const isOwnText = strip.role === Role.Text && strip.pieces.some(({ column }) => column);
  if (span?.role !== Role.Furniture || isOwnText) return;
  strip.role = Role.Furniture;
  strip.isFindable = false;
}

/** Whether a picture, by being the smaller box, would take the click on a word. */
function hidesWord(picture: Area, levels: Levels<Strip>): boolean {
  return levels.beside(picture).some((strip) =>
    sizeOf(picture) <= 2 * sizeOf(strip) &&
    strip.pieces.some((piece) => holds(picture, centreOf(piece), piece.middle))
  );
}

/** The parts of a stretch of text that no strip lies over. */
function uncovered(text: Area, over: Strip[]): Area[] {
  if (over.length === 0) return [text];
  const parts: Area[] = [];
  const narrowest = PUNCTUATION * over.reduce((most, strip) => Math.max(most, heightOf(strip)), 0);
  let left = text.left;
  const partUntil = (right: number): void => {
    if (right - left > narrowest) parts.push({ ...text, left, right });
  };
  for (const strip of over.toSorted((a, b) => a.left - b.left)) {
    partUntil(strip.left);
    left = Math.max(left, strip.right);
  }
  partUntil(text.right);
  return parts;
}

/**
 * A bullet in a frame bears the frame's last line, as the words after it did. Where such words
 * turned out to be from another line, so is the rest of their row.
 */
function adoptLine(
  leftover: Strip,
  own: PlacedSpan,
  level: Strip[],
  spansUnder: Map<Strip, PlacedSpan[]>,
): void {
  const centre = centreOf(leftover);
  const distanceTo = ({ left, right }: Strip): number => distanceOutside(centre, left, right);
  const [nearest] = level.filter((strip) =>
    spansUnder.get(strip)?.some((span) => isSameLine(span, own) && span.rowLeft === own.rowLeft)
  ).sort((a, b) => distanceTo(a) - distanceTo(b));
  if (!nearest) return;
  leftover.input = nearest.input;
  leftover.line = leftover.until = nearest.line;
  leftover.role = nearest.role;
}

function stripOf(span: PlacedSpan, { left, right, top, bottom }: Area): Strip {
  const parts = span.role === Role.Graphic ? [{ left, right }] : divide(left, right, WIDEST_PIECE);
  return {
    left,
    right,
    top,
    bottom,
    input: span.input,
    line: span.line,
    baseline: span.baseline,
    role: span.role,
    until: span.until,
    pieces: parts.map((part) => ({ ...part, middle: (top + bottom) / 2, column: undefined })),
    isFindable: false,
    row: span.role === Role.Furniture ? undefined : { left: span.rowLeft, right: span.rowRight },
  };
}
