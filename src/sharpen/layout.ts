import { joinIntoBands, joinRows } from "../index/rectangles.ts";
import { Role } from "../index/spans.ts";
import type { PageAnswers, PlacedSpan, SourceLine } from "../search/placed_word.ts";
import { withRecordStrips } from "./record_strips.ts";
import { Levels } from "./levels.ts";
import {
  type Area,
  areaOf,
  centreOf,
  heightOf,
  HIGHEST_TEXT,
  holds,
  keyOf,
  sharedHeight,
  sizeOf,
  type Strip,
} from "./strip.ts";
import { stripsOfWords } from "./word_strips.ts";

/** Where a line that printed nothing on a page leads, as `\maketitle` and `\end{frame}` do. */
export interface Signpost extends Area, SourceLine {}

/** A page as the new file has it. */
export interface Layout {
  page: number;
  shipout: SourceLine | undefined;
  strips: Strip[];
  signposts: Signpost[];
  /** The strips that others lie on. */
  backgrounds: Set<Strip>;
}

/** The letters of neighbouring rows overlap by up to this share of their height. */
const GRAZING = 0.15;

/** Rows are usually 1.2 times as far apart as their letters are high. */
const HALF_LEADING = 0.1;

/** A page with more strips is a plot, where comparing each with its neighbours would take long. */
const MOST_IN_ROWS = 10_000;

export function layOut({ page, words, spans, shipout }: PageAnswers): Layout {
  const worded = stripsOfWords(words);
  const strips = withRecordStrips(worded, spans);
  const found = makeFindable(strips);
  const backgrounds = strips.length > MOST_IN_ROWS ? new Set<Strip>() : widenToRows(strips);
  worded.forEach(addLeading);
  return { page, shipout, strips, signposts: signpostsOf(spans, shipout, found), backgrounds };
}

/** A line leads to its words, or else its other text, or else its graphics. Gives those lines. */
function makeFindable(strips: Strip[]): Set<string> {
  const found = new Set(strips.filter(({ isFindable }) => isFindable).map(keyOf));
  for (const role of [Role.Text, Role.Graphic]) {
    const next = strips.filter((strip) =>
      strip.role === role && !strip.isFindable && !found.has(keyOf(strip))
    );
    for (const strip of next) {
      strip.isFindable = true;
      found.add(keyOf(strip));
    }
  }
  return found;
}

/**
 * Gives the blank ends of each row to the strips next to them. A click there would otherwise go to
 * the row above or below, which may reach closer. Returns the backgrounds met on the way.
 */
function widenToRows(strips: Strip[]): Set<Strip> {
  const levels = new Levels(strips);
  const backgrounds = new Set<Strip>();
  const edges = strips.map((strip) => {
    let { left, right } = strip.row ?? strip;
    const fullSize = (right - left) * heightOf(strip);
    for (const other of levels.beside(strip)) {
      if (other === strip || sharedHeight(other, strip) <= GRAZING) continue;
      const liesOn = other.role !== Role.Text && sizeOf(other) > sizeOf(strip) &&
        holds(other, centreOf(strip), strip.pieces[0].middle);
      if (liesOn && strip.role !== Role.Graphic) backgrounds.add(other);
      if (liesOn && sizeOf(other) > fullSize) continue;
      if (other.left < strip.left) left = Math.max(left, other.right);
      if (other.right > strip.right) right = Math.min(right, other.left);
    }
    // The space between two strips is shared out by the readers, to the nearer one.
    return {
      left: left === strip.row?.left ? Math.min(left, strip.left) : strip.left,
      right: right === strip.row?.right ? Math.max(right, strip.right) : strip.right,
    };
  });
  strips.forEach((strip, index) => Object.assign(strip, edges[index]));
  return backgrounds;
}

/** A click between two rows then lies in a strip, and goes to the word above or below it. */
function addLeading(strip: Strip): void {
  const leading = HALF_LEADING * Math.min(heightOf(strip), HIGHEST_TEXT);
  strip.top -= leading;
  strip.bottom += leading;
}

/** One for each line that the records had on the page, and that no strip now leads to. */
function signpostsOf(
  spans: readonly PlacedSpan[],
  shipout: SourceLine | undefined,
  found: Set<string>,
): Signpost[] {
  const body = spans.filter(({ role }) => role < Role.Echo);
  const lost = new Map<string, { source: SourceLine; spans: PlacedSpan[] }>();
  for (const span of body) {
    const key = keyOf(span);
    if (found.has(key) || lost.get(key)?.spans.push(span)) continue;
    lost.set(key, { source: span, spans: [span] });
  }
  // The contents and a fragile frame come from other files, and only the shipout tells whose they are.
  const isFilledFromElsewhere = shipout && body.length > 0 && !found.has(keyOf(shipout)) &&
    body.every(({ input }) => input !== shipout.input);
  if (isFilledFromElsewhere) lost.set(keyOf(shipout), { source: shipout, spans: body });

  return [...lost.values()].map(({ source: { input, line }, spans }) => {
    const text = spans.filter(({ role }) => role === Role.Text);
    const [first] = joinIntoBands(joinRows(text.length > 0 ? text : spans));
    return { ...areaOf(first), input, line };
  });
}
