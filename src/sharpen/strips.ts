// What answers a click in the C parser and in ours. Both take the smallest hbox around the point,
// and then the piece that is nearest sideways.

import { Levels } from "../index/levels.ts";
import { type Area, distanceOutside } from "../index/rectangles.ts";
import { Role } from "../index/spans.ts";
import type { PageAnswers, PlacedSpan } from "../search/placed_word.ts";
import {
  centreOf,
  divide,
  glyphAt,
  grown,
  heightOf,
  middleOf,
  overlaps,
  reachesInto,
  sizeOf,
} from "./areas.ts";
import { type Strip, WIDEST_PIECE } from "./strip.ts";
import { stripsOfWords } from "./word_strips.ts";

type Glyphs = PageAnswers["glyphs"];

/** In big points: more than an edge moves when it is written. */
const ROUNDING = 0.25;

/** The letters of neighbouring rows overlap by up to this share of their height. */
const GRAZING = 0.15;

/** Rows are usually 1.2 times as far apart as their letters are high. */
const HALF_LEADING = 0.1;

/** In big points. What is higher is a picture, or text on its side. */
const HIGHEST_TEXT = 30;

/** A page with more strips is a plot, where comparing each with its neighbours would take long. */
const MOST_COMPARED = 10_000;

/** The strips of a page's text, and of what the records have besides: figures, rules, unread text. */
export function stripsOf(answers: PageAnswers): Strip[] {
  const { glyphs, spans } = answers;
  const worded = stripsOfWords(answers);
  const text = new Levels(worded);
  const inks = spans.filter(({ role }) => role !== Role.Signpost);
  const rows = new Map<Strip, PlacedSpan>();
  const recorded: Strip[] = [];
  for (const span of inks) {
    const over = text.touching(span).filter((strip) => liesUnder(span, strip, glyphs));
    if (span.role === Role.Graphic || over.length === 0) {
      recorded.push(stripOfSpan(span));
      rows.set(recorded.at(-1)!, span);
    } else {
      for (const strip of over) {
        if (Math.abs(strip.baseline - span.baseline) < 1) rows.set(strip, span);
      }
    }
  }
  if (worded.length + recorded.length <= MOST_COMPARED) widenToRows([...worded, ...recorded], rows);
  worded.forEach(addLeading);
  return [...worded, ...withoutThieves(recorded, worded, glyphs)];
}

/**
 * Further strips, one for each glyph whose clicks would go to another's strip. Each is smaller than
 * those, and ends halfway to any glyph that overlaps its own, as our own click search does.
 */
export function patchesFor(strips: readonly Strip[], glyphs: Glyphs): Strip[] {
  if (strips.length > MOST_COMPARED) strips = strips.filter(({ glyphs }) => glyphs.length > 0);
  if (strips.length > MOST_COMPARED) return [];
  const levels = new Levels(strips);
  const patches: Strip[] = [];
  for (const strip of strips) {
    if (strip.glyphs.length === 0) continue;
    const others = levels.touching(grown(strip, ROUNDING));
    const thieves = others.filter((other) =>
      other !== strip && mayWin(other, strip) && mayReach(other, strip)
    );
    if (thieves.length === 0) continue;
    for (const index of strip.glyphs) {
      const glyph = glyphAt(glyphs, index);
      if (!thieves.some((thief) => takes(thief, strip, glyph))) continue;
      const near = others.filter((other) => overlaps(grown(other, ROUNDING), glyph));
      patches.push(patchOf(strip, glyph, near, glyphs));
    }
  }
  return patches;
}

function liesUnder(area: Area, strip: Strip, glyphs: Glyphs): boolean {
  return mayReach(area, strip) &&
    strip.glyphs.some((glyph) => reachesInto(area, glyphAt(glyphs, glyph)));
}

/** Rules out the rows above and below, without a look at each glyph. */
function mayReach({ top, bottom }: Area, strip: Strip): boolean {
  const slack = heightOf(strip) / 4 + ROUNDING;
  return top <= strip.spine.bottom + slack && strip.spine.top - slack <= bottom;
}

function mayWin(other: Area, own: Area): boolean {
  return sizeOf(other) <= sizeOf(grown(own, 2 * ROUNDING));
}

/** A script of the glyph's own line may reach further into it, since only a column is at stake. */
function takes(thief: Strip, owner: Strip, glyph: Area): boolean {
  return holdsMiddle(thief, glyph) || thief.source !== owner.source && reachesInto(thief, glyph);
}

function holdsMiddle({ left, right, top, bottom }: Area, glyph: Area): boolean {
  return distanceOutside(centreOf(glyph), left, right) <= ROUNDING &&
    distanceOutside(middleOf(glyph), top, bottom) <= ROUNDING;
}

/** A rule through a word, or the background of one row, gives way to the text on it. */
function withoutThieves(recorded: Strip[], worded: Strip[], glyphs: Glyphs): Strip[] {
  if (recorded.length === 0) return recorded;
  const text = new Levels(worded);
  return recorded.filter((strip) =>
    !text.touching(strip).some((other) => mayWin(strip, other) && liesUnder(strip, other, glyphs))
  );
}

function patchOf(strip: Strip, glyph: Area, near: Strip[], glyphs: Glyphs): Strip {
  const [x, y] = [centreOf(glyph), middleOf(glyph)];
  let { left, right, top, bottom } = glyph;
  for (const neighbour of near) {
    for (const index of neighbour.glyphs) {
      const other = glyphAt(glyphs, index);
      if (!overlaps(other, glyph)) continue;
      const [dx, dy] = [centreOf(other) - x, middleOf(other) - y];
      if (Math.abs(dx) < Math.abs(dy)) {
        if (dy > 0) bottom = Math.min(bottom, y + dy / 2);
        else top = Math.max(top, y + dy / 2);
      } else if (dx > 0) right = Math.min(right, x + dx / 2);
      else if (dx < 0) left = Math.max(left, x + dx / 2);
    }
  }
  const patch = { ...strip, left, right, top, bottom, glyphs: [] };
  const isLarge = (): boolean => near.some((other) => other !== strip && mayWin(other, patch));
  while (sizeOf(patch) > ROUNDING && isLarge()) {
    patch.left = (patch.left + x) / 2;
    patch.right = (patch.right + x) / 2;
    patch.top = (patch.top + y) / 2;
    patch.bottom = (patch.bottom + y) / 2;
  }
  const { column } = strip.pieces.find((piece) => x <= piece.right) ?? strip.pieces.at(-1)!;
  patch.pieces = [{ left: patch.left, right: patch.right, column }];
  return patch;
}

/**
 * Gives the blank ends of each row to the strips next to them. A click there would otherwise go to
 * the row above or below, which may reach closer.
 */
function widenToRows(strips: Strip[], rows: Map<Strip, PlacedSpan>): void {
  const levels = new Levels(strips);
  const widened: { strip: Strip; left: number; right: number }[] = [];
  rows.forEach((row, strip) => {
    if (row.role === Role.Furniture) return;
    let left = Math.min(row.rowLeft, strip.left);
    let right = Math.max(row.rowRight, strip.right);
    for (const other of levels.beside(strip)) {
      const shared = Math.min(other.bottom, strip.bottom) - Math.max(other.top, strip.top);
      if (shared <= GRAZING * Math.min(heightOf(other), heightOf(strip))) continue;
      // The space between two strips is shared out by the readers, to the nearer one.
      if (other.left < strip.left && other.right > left) left = strip.left;
      if (other.right > strip.right && other.left < right) right = strip.right;
    }
    widened.push({ strip, left, right });
  });
  for (const { strip, left, right } of widened) {
    strip.left = left;
    strip.right = right;
  }
}

/** A click between two rows then lies in a strip, and goes to the word above or below it. */
function addLeading(strip: Strip): void {
  const leading = HALF_LEADING * Math.min(heightOf(strip), HIGHEST_TEXT);
  strip.top -= leading;
  strip.bottom += leading;
}

function stripOfSpan(span: PlacedSpan): Strip {
  const { left, right, top, bottom, baseline, source, further, role } = span;
  const parts = role === Role.Graphic ? [span] : divide(left, right, WIDEST_PIECE);
  const pieces = parts.map(({ left, right }) => ({ left, right, column: undefined }));
  return {
    left,
    right,
    top,
    bottom,
    baseline,
    source,
    further,
    role,
    pieces,
    glyphs: [],
    spine: span,
  };
}
