import { Kind } from "../format/record_table.ts";
import { SP_PER_BP } from "../format/units.ts";
import type { Box, Captured, Label, Writer } from "../format/writer.ts";
import { KIND_OF_ROLE } from "../index/sharpened_spans.ts";
import { Role } from "../index/spans.ts";
import type { Layout } from "./layout.ts";
import { type Area, centreOf, divide, heightOf, HIGHEST_TEXT, type Strip } from "./strip.ts";
import type { Tags } from "./tags.ts";

/** Positions are multiples of this many scaled points, 0.15 bp. Their zeros cost nothing in gzip. */
const STEP = 10_000;

/** In steps: TeX's largest dimension, so that a sum or difference of two is still 32 bits. */
const FURTHEST = 107_000;

/** In big points. Rows are further apart, so a click is nearer to its own row's centres. */
const BETWEEN_CENTRES = 10;

/** In big points. A lower graphic is a rule, which would only take clicks from the text around it. */
const LOWEST_PICTURE = 3;

/** In big points. A wider word gets several centres. */
const WIDEST_WORD = 60;

/** A page's records, which are good for any file that gives its inputs the same tags. */
export interface WrittenPage {
  inputs: [input: string, isFindable: boolean, tag: number][];
  body: Captured;
}

/** Declares the inputs that a page needs, which must be done before it opens. */
export function declareInputs(
  { shipout, strips, signposts }: Layout,
  tags: Tags,
): WrittenPage["inputs"] {
  const inputs = new Map<number, WrittenPage["inputs"][number]>();
  function declare(input: string, isFindable: boolean): void {
    const tag = tags.of(input, isFindable);
    if (!inputs.has(tag)) inputs.set(tag, [input, isFindable, tag]);
  }
  if (shipout) declare(shipout.input, false);
  for (const { input, isFindable } of strips) declare(input, isFindable);
  for (const { input } of signposts) declare(input, true);
  return [...inputs.values()];
}

/** Writes a page's records as `docs/sharpen.md` describes them. */
export function writeRecords(
  writer: Writer,
  tags: Tags,
  layout: Layout,
  hasColumns: boolean,
): void {
  const { shipout, strips, signposts, backgrounds } = layout;
  const label = shipout ? { tag: tags.of(shipout.input), line: shipout.line } : { tag: 1, line: 0 };

  function writeStrips(strips: Strip[]): void {
    writer.openBox(Kind.VBox, label, boxAround(strips));
    for (const strip of strips) {
      const box = boxOf(strip, strip.baseline);
      const tag = tags.of(strip.input, strip.isFindable);
      writer.openBox(Kind.HBox, { tag: tags.of(strip.input), line: strip.until }, box);
      writeEdges(writer, strip, tag, hasColumns);
      if (!backgrounds.has(strip)) writeCentres(writer, strip, { tag, line: strip.line }, box);
      writer.closeBox();
    }
  }

  // For a click outside every hbox, the C parser looks only in the page's first box.
  const body = strips.filter(({ role }) => role !== Role.Furniture);
  const furniture = strips.filter(({ role }) => role === Role.Furniture);
  if (body.length > 0 || signposts.length > 0 || furniture.length === 0) {
    writeStrips(body);
    // It finds an empty vbox only for a line that has nothing else, and never for a click.
    for (const signpost of signposts) {
      const { input, line, bottom } = signpost;
      writer.openBox(Kind.VBox, { tag: tags.of(input, true), line }, boxOf(signpost, bottom));
      writer.closeBox();
    }
    writer.closeBox();
  }
  if (furniture.length > 0) {
    writeStrips(furniture);
    writer.closeBox();
  }
}

/** With the same label on both sides of a click, the C parser gives that one answer. */
function writeEdges(writer: Writer, strip: Strip, tag: number, hasColumns: boolean): void {
  const kind = KIND_OF_ROLE[strip.role];
  const v = snap(Math.min(Math.max(strip.baseline, strip.top), strip.bottom));
  let h = -Infinity;
  for (const { left, right, column } of strip.pieces) {
    const label = { tag, line: strip.line, column: hasColumns ? column : undefined };
    // Of two records at one point, it would take the earlier for both sides.
    h = Math.max(snap(left), h + STEP);
    writer.point(kind, label, h, v);
    h = Math.max(snap(right), h);
    writer.point(kind, label, h, v);
  }
}

/** LaTeX Workshop takes the record whose centre is nearest: half its box's height above its point. */
function writeCentres(writer: Writer, strip: Strip, label: Label, box: Box): void {
  const { pieces, top, bottom, role } = strip;
  const write = (x: number, y: number): void =>
    writer.character(label, snap(x), snap(y + box.height / SP_PER_BP / 2));
  if (role === Role.Graphic && heightOf(strip) < LOWEST_PICTURE) return;

  let last = -Infinity;
  pieces.forEach((piece, index) => {
    const { left, right, middle, column } = piece;
    if (column !== undefined && right - left < WIDEST_WORD) {
      const isNeeded = centreOf(piece) - last >= BETWEEN_CENTRES || index === pieces.length - 1;
      if (isNeeded) write(last = centreOf(piece), middle);
      return;
    }
    // Whatever is nearest to a point inside a picture is then on the picture's own border.
    const columns = spread(left, right);
    const rows = heightOf(strip) > HIGHEST_TEXT ? spread(top, bottom) : [middle];
    rows.forEach((y, row) => {
      const isBorder = row === 0 || row === rows.length - 1;
      for (const x of isBorder ? columns : new Set([columns[0], columns.at(-1)!])) write(x, y);
    });
  });
}

/** Centres along a length, near enough that every point of it is within reach of one. */
function spread(from: number, to: number): number[] {
  return divide(from, to, 2 * BETWEEN_CENTRES).map(centreOf);
}

/** A step wider on each side: the C parser adds records with no column at a box's edges. */
function boxOf({ left, right, top, bottom }: Area, baseline: number): Box {
  const h = snap(left) - STEP;
  const v = snap(Math.min(Math.max(baseline, top), bottom));
  return { h, v, width: snap(right) + STEP - h, height: v - snap(top), depth: snap(bottom) - v };
}

function boxAround(areas: Area[]): Box {
  const around = areas.reduce(({ left, right, top, bottom }, area) => ({
    left: Math.min(left, area.left),
    right: Math.max(right, area.right),
    top: Math.min(top, area.top),
    bottom: Math.max(bottom, area.bottom),
  }), areas[0] ?? { left: 0, right: 0, top: 0, bottom: 0 });
  return boxOf(around, around.bottom);
}

/** Big points as scaled points. */
function snap(length: number): number {
  const steps = Math.min(Math.max(length * (SP_PER_BP / STEP), -FURTHEST), FURTHEST);
  return STEP * (Math.floor(steps + 0.5) | 0);
}
