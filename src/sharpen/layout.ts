import { SP_PER_BP } from "../format/units.ts";
import type { Box } from "../format/writer.ts";
import type { Rectangle } from "../index/query.ts";
import type { Area } from "../index/rectangles.ts";
import type { PageAnswers, SourceLine } from "../search/placed_word.ts";
import { divide } from "./areas.ts";
import { centresOf } from "./centres.ts";
import { claimsOn } from "./signposts.ts";
import type { Strip } from "./strip.ts";
import { patchesFor, stripsOf } from "./strips.ts";

/** Positions are multiples of this many scaled points, 0.15 bp. Their zeros cost nothing in gzip. */
const STEP = 10_000;

/** Signposts, and most edges within a strip, need be no finer than this: 0.76 bp. */
const STRIDE = 5 * STEP;

/** In big points. The middle of a narrower piece could fall outside such coarse edges. */
const NARROW_PIECE = 2.5;

/** In big points. Viewers scroll to a signpost's foot, so a row that runs down the page has several. */
const HIGHEST_SIGNPOST = 72;

/** In scaled points: TeX's largest dimension, so that a sum or difference of two is still 32 bits. */
export const FURTHEST = 1_070_000_000;

/** A strip as it is written. */
export interface HBox extends Box {
  source: SourceLine;
  further: number;
  role: number;
  /** Where its own end in the page's `pieces` and `centres`. They start where the last box's end. */
  piecesEnd: number;
  centresEnd: number;
}

/** A page in scaled points. Those of a whole book are held at once, so it is compact. */
export interface Layout {
  page: number;
  shipout: SourceLine | undefined;
  boxes: HBox[];
  /** The left edge, the right edge and the column, or 0, of each. */
  pieces: Int32Array;
  /** The two coordinates of each. */
  centres: Int32Array;
  /** Each line that might lead to this page, and where its own end in `signposts`. */
  claims: { source: SourceLine; reason: number; signpostsEnd: number }[];
  /** The five numbers of each one's `Box`. */
  signposts: Int32Array;
}

/** Lays a page out so that every reader gives its answers. `docs/sharpen.md` has the rule. */
export function layOut(answers: PageAnswers): Layout {
  const strips = stripsOf(answers);
  const points = centresOf(strips, answers.glyphs);
  const pieces: number[] = [];
  const centres: number[] = [];
  const boxes = [...strips, ...patchesFor(strips, answers.glyphs)].map((strip, index): HBox => {
    addPieces(pieces, strip);
    points[index]?.forEach((length) => centres.push(snap(length)));
    const { h, v, width, height, depth } = boxOf(strip, strip.baseline, STEP);
    const { source, further, role } = strip;
    return {
      // A step wider on each side: the C parser adds records with no column at a box's edges.
      h: h - STEP,
      v,
      width: width + 2 * STEP,
      height,
      depth,
      source,
      further,
      role,
      piecesEnd: pieces.length,
      centresEnd: centres.length,
    };
  });
  const signposts: number[] = [];
  const claims = claimsOn(answers, strips).map(({ source, reason, rows }) => {
    for (const { h, v, width, height, depth } of rows.flatMap(signpostsOf)) {
      signposts.push(h, v, width, height, depth);
    }
    return { source, reason, signpostsEnd: signposts.length };
  });
  return {
    page: answers.page,
    shipout: answers.shipout,
    boxes,
    pieces: new Int32Array(pieces),
    centres: new Int32Array(centres),
    claims,
    signposts: new Int32Array(signposts),
  };
}

/** The signposts of one of a layout's claims. */
export function signpostsAt({ claims, signposts }: Layout, claim: number): Box[] {
  const boxes: Box[] = [];
  let at = claim > 0 ? claims[claim - 1].signpostsEnd : 0;
  const next = (): number => signposts[at++];
  while (at < claims[claim].signpostsEnd) {
    boxes.push({ h: next(), v: next(), width: next(), height: next(), depth: next() });
  }
  return boxes;
}

/** The same layout with other numbers for its lines, or `undefined` if one of them has none. */
export function renumbered(
  layout: Layout,
  lineNow: (source: SourceLine) => number | undefined,
): Layout | undefined {
  const { shipout, boxes, claims } = layout;
  const moved = new Map<SourceLine, SourceLine>();
  for (const { source } of [...boxes, ...claims, ...shipout ? [{ source: shipout }] : []]) {
    if (moved.has(source)) continue;
    const line = lineNow(source);
    if (line === undefined) return undefined;
    moved.set(source, line === source.line ? source : { input: source.input, line });
  }
  if ([...moved].every(([before, after]) => before === after)) return layout;
  return {
    ...layout,
    shipout: shipout && moved.get(shipout),
    boxes: boxes.map((box) => ({ ...box, source: moved.get(box.source)! })),
    claims: claims.map((claim) => ({ ...claim, source: moved.get(claim.source)! })),
  };
}

/** About how much memory it takes. */
export function byteLengthOf({ boxes, pieces, centres, claims, signposts }: Layout): number {
  return 120 * boxes.length + 100 * claims.length + pieces.byteLength + centres.byteLength +
    signposts.byteLength;
}

function signpostsOf({ x, y, width, height }: Rectangle): Box[] {
  const parts = height > HIGHEST_SIGNPOST && width < height / 2
    ? divide(y, y + height, HIGHEST_SIGNPOST)
    : [{ left: y, right: y + height }];
  return parts.map(({ left: top, right: bottom }) =>
    boxOf({ left: x, right: x + width, top, bottom }, bottom, STRIDE)
  );
}

function addPieces(numbers: number[], { pieces }: Strip): void {
  let h = -Infinity;
  pieces.forEach(({ left, right, column }, index) => {
    const step = right - left > NARROW_PIECE ? STRIDE : STEP;
    // Of two records at one point, the C parser would take the earlier for both sides.
    const start = Math.max(snap(left, index > 0 ? step : STEP), h + STEP);
    h = Math.max(snap(right, index + 1 < pieces.length ? step : STEP), start);
    numbers.push(start, h, column ?? 0);
  });
}

function boxOf({ left, right, top, bottom }: Area, baseline: number, step: number): Box {
  const h = snap(left, step);
  const v = Math.min(Math.max(baseline, top), bottom);
  return {
    h,
    v: snap(v, step),
    width: snap(right, step) - h,
    // Rounded by themselves, these are the same for most rows.
    height: snap(v - top, step),
    depth: snap(bottom - v, step),
  };
}

/** Big points as scaled points. */
function snap(length: number, step = STEP): number {
  const exact = Math.min(Math.max(length * SP_PER_BP, -FURTHEST), FURTHEST);
  return step * (Math.floor(exact / step + 0.5) | 0);
}
