import { Kind, type RecordTable } from "../format/record_table.ts";
import type { PointKind } from "../format/writer.ts";
import type { Engine } from "./engine.ts";
import { Field, Role, SPAN_FIELDS, Spans } from "./spans.ts";

/** A sharpened file gives a span as two records of one kind, at its edges. The kind is its role. */
export const KIND_OF_ROLE: Readonly<Record<number, PointKind>> = {
  [Role.Text]: Kind.Glue,
  [Role.Graphic]: Kind.Kern,
  [Role.Echo]: Kind.Math,
  [Role.Furniture]: Kind.Current,
};

const ROLE_OF_KIND = new Map<number, number>(
  Object.entries(KIND_OF_ROLE).map(([role, kind]) => [kind, Number(role)]),
);

/** Each input has an odd tag, for records that only answer clicks, and may have an even one. */
export function isFindable(tag: number): boolean {
  return tag % 2 === 0;
}

/** The spans of a page of a sharpened file, whose layout `docs/sharpen.md` gives. */
export function readSharpenedSpans(
  records: RecordTable,
  engine: Engine,
  isInput: (tag: number) => boolean,
  format: number,
): Spans {
  // Every span has a record of its own.
  const fields = new Int32Array(records.length * SPAN_FIELDS);
  let at = 0;

  function add(role: number, label: number, left: number, right: number, box: number): void {
    if (records.line(label) < 1 || !isInput(records.tag(label))) return;
    fields[at + Field.Role] = role;
    fields[at + Field.Tag] = records.tag(label);
    fields[at + Field.Line] = records.line(label);
    fields[at + Field.Until] = Math.max(records.line(label), records.line(box));
    fields[at + Field.Column] = records.column(label);
    fields[at + Field.Left] = left;
    fields[at + Field.Right] = right;
    fields[at + Field.Top] = records.v(box) - records.height(box);
    fields[at + Field.Bottom] = records.v(box) + records.depth(box);
    fields[at + Field.Baseline] = records.v(label);
    fields[at + Field.RowLeft] = records.h(box);
    fields[at + Field.RowRight] = records.h(box) + records.width(box);
    at += SPAN_FIELDS;
  }

  for (let outer = 0; outer < records.length; outer = records.end(outer)) {
    for (let box = outer + 1; box < records.end(outer); box = records.end(box)) {
      if (records.kind(box) === Kind.VBox) {
        add(Role.Signpost, box, records.h(box), records.h(box) + records.width(box), box);
        continue;
      }
      for (let edge = box + 1; edge + 1 < records.end(box); edge += 2) {
        const role = ROLE_OF_KIND.get(records.kind(edge));
        if (role !== undefined) add(role, edge, records.h(edge), records.h(edge + 1), box);
      }
    }
  }
  const shipout = { tag: records.tag(0) ?? 0, line: records.line(0) ?? 0 };
  return new Spans(fields.slice(0, at), engine, shipout, format);
}
