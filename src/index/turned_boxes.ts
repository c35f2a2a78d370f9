import type { RecordTable } from "../format/record_table.ts";
import { baselineOf, type Engine } from "./engine.ts";
import { Field, type Spans } from "./spans.ts";

/** A quarter turn about a point of the page, in the file's units. */
export interface Turn {
  h: number;
  v: number;
  /** 1 for anticlockwise, as on a landscape page, and -1 for clockwise. */
  direction: number;
}

/** The `Baseline` of a span that runs up or down the page. */
export const NO_BASELINE = -(2 ** 31);

/** LaTeX's sines and cosines are exact at right angles, but for rounding. */
const TOLERANCE = 64;

export function isTurned(spans: Spans, span: number): boolean {
  return spans.get(span, Field.Baseline) === NO_BASELINE;
}

/**
 * TeX does not know that `\rotatebox` turns a box, and records it upright. But LaTeX makes the box
 * around it the size of the turned one, and only a real turn fills that exactly.
 */
export function turnOf(
  records: RecordTable,
  engine: Engine,
  inner: number,
  outer: number,
): Turn | undefined {
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= TOLERANCE;
  const width = records.width(inner);
  if (!isNear(width, records.height(outer) + records.depth(outer))) return undefined;
  const [height, depth] = [records.height(inner), records.depth(inner)];
  if (!isNear(height + depth, records.width(outer)) || isNear(width, height + depth)) {
    return undefined;
  }

  const [h, v] = [records.h(inner), baselineOf(records, inner, engine)];
  const [left, baseline] = [records.h(outer), records.v(outer)];
  if (isNear(h - height, left) && isNear(v, baseline + records.depth(outer))) {
    return { h, v, direction: 1 };
  }
  const isClockwise = isNear(h - depth, left) && isNear(v, baseline - records.height(outer));
  return isClockwise ? { h, v, direction: -1 } : undefined;
}
