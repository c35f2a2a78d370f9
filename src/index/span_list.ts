import type { RecordTable } from "../format/record_table.ts";
import type { Engine } from "./engine.ts";
import { Field, Role, SPAN_FIELDS, Spans } from "./spans.ts";
import { NO_BASELINE, type Turn } from "./turned_boxes.ts";

/** Shared by all pages, since spans are built one page at a time and then copied out. */
const SCRATCH = new Int32Array(2048 * SPAN_FIELDS);

/** The spans of a page while they are being built. The last few may await their label. */
export class SpanList {
  length = 0;
  #labelled = 0;
  #fields = SCRATCH;
  #records: RecordTable;
  #body: number;
  /** The boxes that gave the last two spans their height. */
  #lastBox = -1;
  #boxBefore = -1;
  /** Which spans lie in the page's body: from the first, up to but not including the second. */
  #bodyStart = Infinity;
  #bodyEnd = 0;

  constructor(records: RecordTable, body: number) {
    this.#records = records;
    this.#body = body;
  }

  /** Adds an unlabelled span as high as `box`, on the line of text `row`. */
  add(role: number, left: number, right: number, box: number, row: number): void {
    if ((this.length + 1) * SPAN_FIELDS > this.#fields.length) {
      const larger = new Int32Array(this.#fields.length * 2);
      larger.set(this.#fields);
      this.#fields = larger;
    }
    const records = this.#records;
    const span = this.length++;
    this.#set(span, Field.Role, role);
    this.#set(span, Field.RowLeft, records.h(row));
    this.#set(span, Field.RowRight, records.h(row) + records.width(row));
    this.reshape(span, left, right, box);
    this.#boxBefore = this.#lastBox;
    this.#lastBox = role === Role.Text ? box : -1;
    if (box >= this.#body && box < records.end(this.#body)) {
      this.#bodyStart = Math.min(this.#bodyStart, span);
      this.#bodyEnd = span + 1;
    }
  }

  /** Adds text, or lengthens the unlabelled text before it. Right-to-left text has `to < from`. */
  addText(from: number, to: number, box: number, row: number): void {
    const left = Math.min(from, to);
    const right = Math.max(from, to);
    if (this.#labelled < this.length && this.#lastBox === box) {
      this.#widen(this.length - 1, left, right);
    } else this.add(Role.Text, left, right, box, row);
  }

  reshape(span: number, left: number, right: number, box: number): void {
    const baseline = this.#records.v(box);
    const top = baseline - this.#records.height(box);
    const bottom = baseline + this.#records.depth(box);
    this.#set(span, Field.Left, left);
    this.#set(span, Field.Right, right);
    this.#set(span, Field.Top, Math.min(top, bottom));
    this.#set(span, Field.Bottom, Math.max(top, bottom));
    this.#set(span, Field.Baseline, baseline);
  }

  /** Turns the spans from `first` on. */
  turn(first: number, { h, v, direction }: Turn): void {
    for (let span = first; span < this.length; span++) {
      const across = [Field.Top, Field.Bottom].map((edge) =>
        h + direction * (this.#get(span, edge) - v)
      );
      const along = [Field.Left, Field.Right].map((edge) =>
        v - direction * (this.#get(span, edge) - h)
      );
      for (const field of [Field.Left, Field.RowLeft]) this.#set(span, field, Math.min(...across));
      for (const field of [Field.Right, Field.RowRight]) {
        this.#set(span, field, Math.max(...across));
      }
      this.#set(span, Field.Top, Math.min(...along));
      this.#set(span, Field.Bottom, Math.max(...along));
      this.#set(span, Field.Baseline, NO_BASELINE);
    }
    this.#lastBox = -1;
  }

  isLoneGraphic(span: number): boolean {
    return span === this.length - 1 && this.#get(span, Field.Role) === Role.Graphic;
  }

  hasUnlabelledFrom(span: number): boolean {
    return this.length > Math.max(span, this.#labelled);
  }

  dropUnlabelledFrom(span: number): void {
    this.length = Math.max(span, this.#labelled);
    this.#lastBox = -1;
  }

  /** Gives every unlabelled span the label of `record`. */
  label(record: number, until = this.#records.line(record)): void {
    if (this.#labelled === this.length) return;
    const tag = this.#records.tag(record);
    const line = this.#records.line(record);
    const column = this.#records.column(record);
    const before = this.length - 2;
    const continuesText = this.#labelled === before + 1 && this.#lastBox >= 0 &&
      this.#lastBox === this.#boxBefore && this.#get(before, Field.Line) === line &&
      this.#get(before, Field.Tag) === tag && this.#get(before, Field.Column) === column;
    if (continuesText) {
      this.#widen(before, this.#get(before + 1, Field.Left), this.#get(before + 1, Field.Right));
      this.#set(before, Field.Until, until);
      this.#bodyEnd = Math.min(this.#bodyEnd, --this.length);
      return;
    }
    for (; this.#labelled < this.length; this.#labelled++) {
      this.#set(this.#labelled, Field.Tag, tag);
      this.#set(this.#labelled, Field.Line, line);
      this.#set(this.#labelled, Field.Until, until);
      this.#set(this.#labelled, Field.Column, column);
    }
  }

  finish(engine: Engine): Spans {
    const records = this.#records;
    const shipout = { tag: records.tag(0) ?? 0, line: records.line(0) ?? 0 };
    const pageHeight = records.height(0) + records.depth(0);
    for (let span = 0; span < this.#labelled; span++) {
      const bearsShipout = this.#get(span, Field.Line) === shipout.line &&
        this.#get(span, Field.Tag) === shipout.tag;
      if (!bearsShipout) continue;
      const outsideBody = span < this.#bodyStart || span >= this.#bodyEnd;
      const isBackground = this.#get(span, Field.Role) === Role.Graphic &&
        this.#get(span, Field.Bottom) - this.#get(span, Field.Top) > pageHeight / 2;
      if (outsideBody || isBackground) this.#set(span, Field.Role, Role.Furniture);
    }
    return new Spans(this.#fields.slice(0, this.#labelled * SPAN_FIELDS), engine, shipout);
  }

  #widen(span: number, left: number, right: number): void {
    this.#set(span, Field.Left, Math.min(left, this.#get(span, Field.Left)));
    this.#set(span, Field.Right, Math.max(right, this.#get(span, Field.Right)));
  }

  #get(span: number, field: number): number {
    return this.#fields[span * SPAN_FIELDS + field];
  }

  #set(span: number, field: number, value: number): void {
    this.#fields[span * SPAN_FIELDS + field] = value;
  }
}
