// What answers a click in LaTeX Workshop, which takes the record nearest to the point.

import { SP_PER_BP } from "../format/units.ts";
import { Levels } from "../index/levels.ts";
import { type Area, distanceOutside } from "../index/rectangles.ts";
import { Role } from "../index/spans.ts";
import type { PageAnswers, SourceLine } from "../search/placed_word.ts";
import { centreOf, divide, glyphAt, grown, heightOf, middleOf } from "./areas.ts";
import type { Strip } from "./strip.ts";

/** In big points: how far other lines are looked for. A glyph always has a centre nearer than that. */
const REACH = 32;

/** In big points: that centre beats any other line by so much, or by half the glyph's width. */
const MARGIN = 1.5;

/** In big points. Multiples of this end in zeros when they are written, which gzip likes. */
const GRID = 200_000 / SP_PER_BP;

/** A script, or the next row of a paragraph on one line, may use so many earlier centres. */
const MOST_SHARED = 24;

/** In big points, along the border of a picture. */
const BETWEEN_CENTRES = 20;

/** In big points. A lower graphic is a rule, which would only take clicks from the text around it. */
const LOWEST_PICTURE = 3;

/** A strip's centres all lie in its spine. */
interface Spine extends Area {
  source: SourceLine;
}

/**
 * For each strip, points as x and y in turn. Every glyph's middle is nearer to one of its own
 * line's than to any of another line.
 */
export function centresOf(strips: readonly Strip[], glyphs: PageAnswers["glyphs"]): number[][] {
  const levels = new Levels(
    strips.filter((strip) => strip.glyphs.length > 0)
      .map(({ spine: { left, right, top, bottom }, source }): Spine => ({
        left,
        right,
        top,
        bottom,
        source,
      })),
  );
  let recent: number[] = [];
  return strips.map((strip, index) => {
    const rivals = levels.touching(grown(strip.spine, REACH))
      .filter(({ source }) => source !== strip.source);
    if (strip.glyphs.length === 0) return centresOfRecord(strip, rivals);
    recent = strip.source === strips[index - 1]?.source ? recent.slice(-2 * MOST_SHARED) : [];
    const start = recent.length;
    addCentresOfText(recent, strip, glyphs, rivals);
    return recent.slice(start);
  });
}

/** Goes along the glyphs, and puts off each centre until one of them would be out of its reach. */
function addCentresOfText(
  centres: number[],
  strip: Strip,
  glyphs: PageAnswers["glyphs"],
  rivals: Spine[],
): void {
  const { spine } = strip;
  // The glyphs that wait for a centre, as x, y and reach in turn, and one that would serve them all.
  const waiting: number[] = [];
  let nextX = 0, nextY = 0;
  // How much of `waiting` is in use: an emptied array would be allocated again for each centre.
  let waited = 0;
  for (const index of strip.glyphs) {
    const glyph = glyphAt(glyphs, index);
    const x = centreOf(glyph);
    const y = middleOf(glyph);
    const margin = Math.max(MARGIN, x - glyph.left);
    const reach = Math.max(clearanceAt(x, y, rivals) - margin, 0);
    if (isServed(x, y, reach, centres)) continue;
    const round = Math.round(x / GRID) * GRID;
    const own = reach > GRID && spine.left <= round && round <= spine.right ? round : x;
    if (!servesAll(own, y, waiting, waited)) {
      centres.push(nextX, nextY);
      waited = 0;
      if (isWithin(x - nextX, y - nextY, reach)) continue;
    }
    waiting[waited++] = x;
    waiting[waited++] = y;
    waiting[waited++] = reach;
    nextX = own;
    nextY = y;
  }
  if (waited > 0) centres.push(nextX, nextY);
}

function isServed(x: number, y: number, reach: number, centres: number[]): boolean {
  for (let at = centres.length - 2; at >= 0; at -= 2) {
    if (isWithin(x - centres[at], y - centres[at + 1], reach)) return true;
  }
  return false;
}

function servesAll(x: number, y: number, waiting: number[], end: number): boolean {
  for (let at = 0; at < end; at += 3) {
    if (!isWithin(x - waiting[at], y - waiting[at + 1], waiting[at + 2])) return false;
  }
  return true;
}

function isWithin(dx: number, dy: number, reach: number): boolean {
  return dx * dx + dy * dy <= reach * reach;
}

/** Whatever is nearest to a point inside a picture is then on the picture's own border. */
function centresOfRecord(strip: Strip, rivals: Spine[]): number[] {
  const { pieces, top, bottom, role } = strip;
  if (role === Role.Graphic && heightOf(strip) < LOWEST_PICTURE) return [];
  const xs = divide(pieces[0].left, pieces.at(-1)!.right, BETWEEN_CENTRES).map(centreOf);
  const ys = divide(top, bottom, BETWEEN_CENTRES).map(centreOf);
  return ys.flatMap((y, row) =>
    (row === 0 || row === ys.length - 1 ? xs : [...new Set([xs[0], xs.at(-1)!])])
      .flatMap((x) => clearanceAt(x, y, rivals) < REACH ? [] : [x, y])
  );
}

function clearanceAt(x: number, y: number, rivals: Spine[]): number {
  let least = REACH * REACH;
  for (const { left, right, top, bottom } of rivals) {
    const dx = distanceOutside(x, left, right);
    const dy = distanceOutside(y, top, bottom);
    least = Math.min(least, dx * dx + dy * dy);
  }
  return Math.sqrt(least);
}
