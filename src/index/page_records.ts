import { Kind, type RecordTable } from "../format/record_table.ts";
import { baselineOf, type Engine, RUNNING } from "./engine.ts";

/** What a record stands for. `"current"` ends a run of characters; `"form"` places a form. */
export type RecordKind =
  | "vbox"
  | "hbox"
  | "void-vbox"
  | "void-hbox"
  | "rule"
  | "kern"
  | "glue"
  | "math"
  | "current"
  | "form";

/** One record of a page. Lengths are big points with TeX's signs, so a width may be negative. */
export interface PageRecord {
  /** What the record stands for. */
  kind: RecordKind;
  /** How many boxes enclose it. */
  level: number;
  /** The input's tag as recorded, or for a `"form"` the form's number. */
  tag: number;
  /** The line as recorded; 0 for a `"form"`. */
  line: number;
  /** Counted from 1, or `null` if none is recorded. */
  column: number | null;
  /** From the page's left edge to a box's left edge, or to the right end of anything else. */
  x: number;
  /** From the page's top edge to the baseline. */
  y: number;
  /** For boxes, rules and kerns; otherwise 0. */
  width: number;
  /** Above the baseline, for boxes and rules; otherwise 0. */
  height: number;
  /** Below the baseline, for boxes and rules; otherwise 0. */
  depth: number;
}

const KIND_NAMES: readonly RecordKind[] = [
  "vbox",
  "hbox",
  "void-vbox",
  "void-hbox",
  "rule",
  "kern",
  "glue",
  "math",
  "current",
  "form",
];

export function* walkRecords(records: RecordTable, engine: Engine): Generator<PageRecord> {
  const { scale } = engine;
  const openBoxes: number[] = [];
  for (let record = 0; record < records.length; record++) {
    while (openBoxes.length > 0 && records.end(openBoxes.at(-1)!) <= record) openBoxes.pop();
    const running = (size: "height" | "depth"): number =>
      records[size](records[size](record) === RUNNING ? openBoxes.at(-1) ?? record : record);
    yield {
      kind: KIND_NAMES[records.kind(record) - 1],
      level: openBoxes.length,
      tag: records.tag(record),
      line: records.line(record),
      column: records.column(record) || null,
      x: engine.x + records.h(record) * scale,
      y: engine.y + baselineOf(records, record, engine) * scale,
      width: records.width(record) * scale,
      height: running("height") * scale,
      depth: running("depth") * scale,
    };
    if (records.kind(record) <= Kind.HBox) openBoxes.push(record);
  }
}
