// Which rows of a page are its main text: those that TeX set in the order in which it read them.
// A float, a footnote and a running head are all set somewhere else, whatever macro made them.

import { firstIndex } from "../binary_search.ts";
import type { Content } from "./content.ts";
import type { Rectangle } from "./query.ts";
import { Field, Role, type Spans } from "./spans.ts";

/** Order is judged among this many pages on each side, which is more than floats fill in a row. */
const PAGES_AROUND = 8;

/** About a line of prose, in big points. */
const USUAL_WIDTH = 300;

/** A caption is seldom longer than this many lines of prose, and a section seldom shorter. */
const LONGEST_CAPTION = 6;

/** A line of text, of a table or of pictures, with the label and the place of its widest span. */
export interface Row extends Rectangle {
  page: number;
  tag: number;
  line: number;
  /** Its spans, up to but not including the second. */
  spans: [number, number];
  /** The right edge of all of it. */
  right: number;
  /** In lines of prose. The square of the ink, so that a table's sparse rows count for little. */
  size: number;
  /** Its size times its block's: a column's last line outweighs the whole footnote below it. */
  weight: number;
}

type Unweighed = Omit<Row, "weight">;

/** The file that a tag reads, as any value that tells it from others, if an author writes in it. */
export type FileOf = (tag: number) => unknown;

/** The main text of a page and of those around it, in reading order. */
export function mainTextAround(content: Content, page: number, fileOf: FileOf): Row[] {
  const rows = content.pageNumbers
    .filter((other) => Math.abs(other - page) <= PAGES_AROUND)
    .flatMap((other) => rowsOf(content.spans(other)!, other))
    .filter(({ tag }) => fileOf(tag) !== undefined);
  const files = Map.groupBy(rows, ({ tag }) => fileOf(tag));
  const inOrder = new Set([...files.values()].flatMap(heaviestInOrder));
  return withoutDetours(rows.filter((row) => inOrder.has(row)), fileOf);
}

/** Of one file's rows, the heaviest selection whose lines never go back. */
function heaviestInOrder(rows: Row[]): Row[] {
  interface Chain {
    last: Row;
    weight: number;
    before: Chain | undefined;
  }
  // Ascending in both line and weight: a chain that ends later and weighs less is of no use.
  const chains: Chain[] = [];
  for (const last of rows) {
    const at = firstIndex(chains.length, (index) => chains[index].last.line > last.line);
    const before = chains[at - 1];
    const weight = (before?.weight ?? 0) + last.weight;
    const heavier = firstIndex(chains.length, (index) => chains[index].weight > weight);
    chains.splice(at, heavier - at, { last, weight, before });
  }
  const chosen: Row[] = [];
  for (let chain = chains.at(-1); chain; chain = chain.before) chosen.push(chain.last);
  return chosen;
}

/**
 * A float that has a file to itself is in order there, and shows as a break in another file's text.
 * That break is short, or else comes where the text has no line that could have read a file.
 */
function withoutDetours(rows: Row[], fileOf: FileOf): Row[] {
  const kept: Row[] = [];
  for (let at = 0; at < rows.length; at++) {
    const left = rows[at];
    kept.push(left);
    let [back, size] = [at + 1, 0];
    for (; back < rows.length && fileOf(rows[back].tag) !== fileOf(left.tag); back++) {
      size += rows[back].size;
    }
    const isDetour = back < rows.length &&
      (size < LONGEST_CAPTION || rows[back].line - left.line <= 1);
    if (isDetour) at = back - 1;
  }
  return kept;
}

const ROWS = new WeakMap<Spans, Row[]>();

function rowsOf(spans: Spans, page: number): Row[] {
  let rows = ROWS.get(spans);
  if (rows) return rows;
  rows = blocksOf(sideBySide(spans).map((row) => describe(spans, page, row))).flatMap((block) => {
    const size = block.reduce((sum, row) => sum + row.size, 0);
    return block.map((row) => ({ ...row, weight: row.size * size }));
  });
  ROWS.set(spans, rows);
  return rows;
}

/** Rows that follow each other both in the source and, with no room for another, on the page. */
function blocksOf(rows: Unweighed[]): Unweighed[][] {
  return runsOf(rows, (block, row) => {
    const above = block.at(-1)!;
    return row.line >= above.line && Math.abs(row.y - above.y - above.height) < row.height;
  });
}

function runsOf<Item>(items: Item[], continues: (run: Item[], item: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && continues(run, item)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** The body's ink in runs of spans at one height. */
function sideBySide(spans: Spans): number[][] {
  const middle = (span: number): number =>
    (spans.get(span, Field.Top) + spans.get(span, Field.Bottom)) / 2;
  const reaches = (span: number, other: number): boolean =>
    spans.get(span, Field.Top) <= middle(other) && middle(other) <= spans.get(span, Field.Bottom);
  const ink = spans.all().filter((span) => spans.get(span, Field.Role) <= Role.Graphic);
  return runsOf(ink, ([first], span) => reaches(first, span) || reaches(span, first));
}

function describe(spans: Spans, page: number, row: number[]): Unweighed {
  const text = row.filter((span) => spans.get(span, Field.Role) === Role.Text);
  const width = (span: number): number => spans.rectangle(span).width;
  const widest = (text.length > 0 ? text : row).reduce((a, b) => width(b) > width(a) ? b : a);
  const ink = text.reduce((sum, span) => sum + width(span), 0);
  return {
    ...spans.rectangle(widest),
    page,
    tag: spans.get(widest, Field.Tag),
    line: spans.get(widest, Field.Line),
    spans: [row[0], row.at(-1)! + 1],
    right: row.reduce((most, span) => Math.max(most, spans.rectangle(span).x + width(span)), 0),
    // A picture is taken where it is in order, and displaces no text.
    size: (Math.max(ink, 1) / USUAL_WIDTH) ** 2,
  };
}
