import { lowerBound } from "../binary_search.ts";
import { Kind, type RecordTable } from "../format/record_table.ts";
import type { Content } from "../index/content.ts";
import type { Rectangle } from "../index/query.ts";
import { Field, Role } from "../index/spans.ts";
import { Edge, edgeOf, GlyphFlag, type Glyphs } from "../pdf/glyphs.ts";

/** Where the words on one baseline start, from left to right, in big points. */
export interface Row {
  y: number;
  starts: number[];
}

/** As shares of the text's height: the least space, and a gap that parts two texts on one level. */
const SPACE = 0.15;
const GULF = 2;

const MARGIN = 72;

/** The rows of a page's own text, or of the text in its included pictures. */
export function printedRows(glyphs: Glyphs, inPictures: boolean): Row[] {
  const wanted = inPictures ? GlyphFlag.InPicture : 0;
  const rows: Row[] = [];
  let row: Row | undefined;
  for (let glyph = 0; glyph < glyphs.flags.length; glyph++) {
    if (glyphs.flags[glyph] !== (GlyphFlag.StartsPiece | wanted)) continue;
    const [left, y] = [edgeOf(glyphs, glyph, Edge.Left), edgeOf(glyphs, glyph, Edge.Baseline)];
    const height = edgeOf(glyphs, glyph, Edge.Bottom) - edgeOf(glyphs, glyph, Edge.Top);
    // One read before the first glyph would slow down `edgeOf` for all its callers.
    const gap = glyph > 0 ? left - edgeOf(glyphs, glyph - 1, Edge.Right) : Infinity;
    if (row?.y !== y || gap > GULF * height) rows.push(row = { y, starts: [] });
    if (row.starts.length === 0 || Math.abs(gap) >= SPACE * height) {
      row.starts.push(leftOfPiece(glyphs, glyph));
    }
  }
  for (const { starts } of rows) starts.sort((a, b) => a - b);
  return rows;
}

/** Text that runs from right to left ends at its left. */
function leftOfPiece(glyphs: Glyphs, first: number): number {
  let last = first;
  while (last + 1 < glyphs.flags.length && !(glyphs.flags[last + 1] & GlyphFlag.StartsPiece)) {
    last++;
  }
  return Math.min(edgeOf(glyphs, first, Edge.Left), edgeOf(glyphs, last, Edge.Left));
}

/** Where the records of a page say that a word may start: at a box, or after a space. */
export class RecordedRows {
  /** From the top. */
  readonly rows: Row[];
  #baselines: number[];
  /** By baseline: where a sharpened file knows only the line, and has no record for each word. */
  #stretches = new Map<number, Rectangle[]>();

  constructor(content: Content, page: number) {
    const { scale, x, y } = content.engine;
    const byBaseline = new Map<number, Set<number>>();
    const add = (h: number, v: number): void => {
      if (!byBaseline.has(v)) byBaseline.set(v, new Set());
      byBaseline.get(v)!.add(h);
    };
    const spans = content.isSharpened ? content.spans(page) : undefined;
    for (const span of spans?.all() ?? []) {
      const v = spans!.get(span, Field.Baseline);
      add(spans!.get(span, Field.Left), v);
      if (spans!.isWord(span) || spans!.get(span, Field.Role) === Role.Graphic) continue;
      const [baseline, stretch] = [y + scale * v, spans!.rectangle(span)];
      if (!this.#stretches.get(baseline)?.push(stretch)) this.#stretches.set(baseline, [stretch]);
    }
    if (!spans) addRecords(content.records(page)!, add);
    this.rows = Array.from(byBaseline, ([v, points]) => ({
      y: y + scale * v,
      starts: Array.from(points, (h) => x + scale * h).sort((a, b) => a - b),
    })).sort((a, b) => a.y - b.y);
    this.#baselines = this.rows.map((row) => row.y);
  }

  /** Whether a point is no more than a margin away from all that is recorded. */
  isOnPage({ x, y }: { x: number; y: number }): boolean {
    return y >= this.#baselines[0] - MARGIN && y <= this.#baselines.at(-1)! + MARGIN &&
      this.rows.some(({ starts }) => starts[0] - MARGIN <= x) &&
      this.rows.some(({ starts }) => starts.at(-1)! + MARGIN >= x);
  }

  /** Whether a row starts at a point and has only its ends recorded, as one set right to left has. */
  isBareFrom(x: number, y: number, slack: number): boolean {
    const start = this.at(x, y, slack);
    const row = start && this.rows[lowerBound(this.#baselines, start.y)];
    return row?.starts.length === 2 && row.starts[0] === start!.x;
  }

  /** The recorded start at a point, if there is one within `slack` of it each way. */
  at(x: number, y: number, slack: number): { x: number; y: number } | undefined {
    for (let at = lowerBound(this.#baselines, y - slack); this.#baselines[at] <= y + slack; at++) {
      const { starts } = this.rows[at];
      const start = starts[lowerBound(starts, x - slack)];
      const baseline = this.#baselines[at];
      if (start <= x + slack) return { x: start, y: baseline };
      const isWithin = this.#stretches.get(baseline)?.some((one) =>
        one.x < x && x < one.x + one.width
      );
      if (isWithin) return { x, y: baseline };
    }
    return undefined;
  }
}

/** A space is recorded at its end, and a stretched one as a kern. */
const STARTS = new Set<number>([Kind.HBox, Kind.Glue, Kind.Kern, Kind.Math]);

function addRecords(records: RecordTable, add: (h: number, v: number) => void): void {
  for (let record = 0; record < records.length; record++) {
    const kind = records.kind(record);
    if (STARTS.has(kind)) add(records.h(record), records.v(record));
    if (kind === Kind.HBox || kind === Kind.VoidHBox) {
      add(records.h(record) + records.width(record), records.v(record));
    }
  }
}
