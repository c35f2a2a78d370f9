import { Kind, type RecordTable } from "../format/record_table.ts";
import { type Engine, RUNNING } from "./engine.ts";
import { bodyOf, closingGlueOf, hasLateGlue, hasUnrecordedText } from "./page_traits.ts";
import { SpanList } from "./span_list.ts";
import { Role, type Spans } from "./spans.ts";
import { type Turn, turnOf } from "./turned_boxes.ts";

const NONE = -1;

/** Positions are sums of rounded lengths, so a gap of a few units is not text. */
const ROUNDING = 4;

/** Drivers wrap a turned box in this many others at most. */
const WRAPPERS = 6;

/** A box whose children are being read. */
interface Frame {
  box: number;
  end: number;
  horizontal: boolean;
  /** An hbox directly in a vertical list: a line of a paragraph, or a row of a table. */
  isRow: boolean;
  /** The innermost such box around this one, or this one. */
  row: number;
  closingGlue: number;
  /** How far the children so far reach. */
  cursor: number;
  /** The last child read, or the box itself before the first. */
  lastChild: number;
  firstSpan: number;
  /** The last record, in this box or paragraph, whose label can be believed. */
  witness: number;
  /** In a vbox, the row that `witness` was carried over from. */
  lastRow: number;
  /** Whether the text since `witness` holds glue that pTeX added between Japanese characters. */
  isJapanese: boolean;
  /** Whether it has had a mathematics switch, which is also how text from right to left begins. */
  hasSwitched: boolean;
  /** How its content is turned on the page. */
  turn: Turn | undefined;
}

/**
 * Works out which source line made each stretch of a page.
 *
 * Characters carry no label, and an `x` record merely repeats the label before it. But TeX makes
 * the space after a word while it is still on that word's line. So ink stays unlabelled until the
 * next record that can be believed.
 */
export function buildSpans(
  records: RecordTable,
  engine: Engine,
  isInput: (tag: number) => boolean,
): Spans {
  return new SpanBuilder(records, engine, isInput).build();
}

class SpanBuilder {
  #records: RecordTable;
  #engine: Engine;
  #isInput: (tag: number) => boolean;
  #spans: SpanList;
  #unrecordedText: boolean;
  #lateGlue: boolean;
  #frames: Frame[] = [];

  constructor(records: RecordTable, engine: Engine, isInput: (tag: number) => boolean) {
    this.#records = records;
    this.#engine = engine;
    this.#isInput = isInput;
    this.#spans = new SpanList(records, bodyOf(records));
    this.#unrecordedText = !engine.luatex && hasUnrecordedText(records);
    this.#lateGlue = engine.dvi && !engine.luatex && hasLateGlue(records);
  }

  build(): Spans {
    const records = this.#records;
    let frame: Frame | undefined;
    for (let record = 0; record <= records.length; record++) {
      while (frame !== undefined && frame.end === record) frame = this.#leave();
      if (record === records.length) break;
      const kind = records.kind(record);
      const parent = frame;
      if (kind <= Kind.HBox) frame = this.#enter(record, frame);
      else if (kind <= Kind.VoidHBox) this.#readVoidBox(record, frame);
      // Outside an hbox there is only what leaks from a form, in the form's coordinates.
      else if (!frame?.horizontal) continue;
      else if (kind === Kind.Rule) this.#readRule(record, frame);
      else this.#readPoint(record, kind, frame);
      if (parent) parent.lastChild = record;
    }
    return this.#spans.finish(this.#engine);
  }

  #enter(box: number, parent: Frame | undefined): Frame {
    const records = this.#records;
    if (parent?.horizontal) this.#passOver(box, parent);
    const horizontal = records.kind(box) === Kind.HBox;
    const isRow = horizontal && !parent?.horizontal;
    // The lines of one paragraph all bear the same label.
    const continues = isRow && parent && parent.lastRow !== NONE &&
      records.sameLabel(parent.lastRow, box);
    const frame = {
      box,
      end: records.end(box),
      horizontal,
      isRow,
      row: isRow || !parent ? box : parent.row,
      closingGlue: horizontal
        ? closingGlueOf(records, box, isRow && this.#unrecordedText)
        : records.end(box),
      cursor: records.h(box),
      lastChild: box,
      firstSpan: this.#spans.length,
      witness: continues ? parent.witness : NONE,
      lastRow: NONE,
      isJapanese: false,
      hasSwitched: false,
      turn: undefined,
    };
    this.#noteTurn(box);
    this.#frames.push(frame);
    return frame;
  }

  #noteTurn(box: number): void {
    const frames = this.#frames;
    for (let at = frames.length - 1; at >= 0 && at >= frames.length - WRAPPERS; at--) {
      const outer = frames[at];
      if (!outer.horizontal || outer.turn) return;
      outer.turn = turnOf(this.#records, this.#engine, box, outer.box);
      if (outer.turn) return;
    }
  }

  #leave(): Frame | undefined {
    const frame = this.#frames.pop()!;
    const parent = this.#frames.at(-1);
    if (frame.turn) {
      this.#spans.turn(frame.firstSpan, frame.turn);
      frame.cursor = this.#records.h(frame.box) + this.#records.width(frame.box);
    }
    if (frame.horizontal) this.#finishHBox(frame);
    if (parent && frame.isRow) {
      parent.witness = frame.witness;
      parent.lastRow = frame.box;
    } else if (parent?.horizontal && this.#spans.length > frame.firstSpan) {
      // An empty box is no witness: struts are copies of a box made long before.
      if (this.#isLabelled(frame.box)) parent.witness = frame.box;
    }
    return parent;
  }

  #finishHBox(frame: Frame): void {
    const records = this.#records;
    const spans = this.#spans;
    const { box, row, firstSpan } = frame;
    const left = records.h(box);
    const right = left + records.width(box);
    const hasArea = right > left && records.height(box) + records.depth(box) > 0;
    if (hasArea) this.#reach(right, frame);
    if (hasArea && spans.length === firstSpan) {
      spans.add(Role.Graphic, left, right, box, row);
    } else if (hasArea && !frame.isRow && spans.isLoneGraphic(firstSpan)) {
      // A picture is recorded at its natural size; only the box around it has the scaled one.
      spans.reshape(firstSpan, left, right, box);
    }
    const closing = frame.closingGlue < frame.end && this.#isTrustedSpace(frame.closingGlue)
      ? frame.closingGlue
      : NONE;
    if (spans.hasUnlabelledFrom(firstSpan)) this.#labelLastWord(frame, closing);
    // What `\\` saw when it looked ahead is where the next row starts.
    if (closing !== NONE && !records.sameLabel(closing, box)) frame.witness = closing;
  }

  /** No space follows the last word of a paragraph or a cell, so the one before it must do. */
  #labelLastWord({ box, witness, firstSpan }: Frame, closing: number): void {
    const records = this.#records;
    const isEarlier = closing !== NONE && this.#precedes(witness, closing);
    if (isEarlier) return this.#spans.label(witness, records.line(closing));
    // A file may end within its last paragraph, which the file that read it then closes.
    const hasEnded = closing !== NONE && witness !== NONE &&
      records.tag(witness) > records.tag(closing);
    const label = hasEnded
      ? witness
      : closing !== NONE
      ? closing
      : this.#isLabelled(box)
      ? box
      : witness;
    if (label !== NONE) this.#spans.label(label);
    else this.#spans.dropUnlabelledFrom(firstSpan);
  }

  #isTrustedSpace(record: number): boolean {
    return this.#isLabelled(record) &&
      !(this.#engine.luatex && this.#records.kind(record) === Kind.Kern);
  }

  /** A rule is recorded at its right end, and its label is overwritten when it is copied. */
  #readRule(rule: number, frame: Frame): void {
    const records = this.#records;
    const right = records.h(rule);
    const left = right - records.width(rule);
    this.#reach(left, frame);
    frame.cursor = right;
    const runs = records.height(rule) === RUNNING || records.depth(rule) === RUNNING;
    if (right > left) {
      this.#spans.add(Role.Graphic, left, right, runs ? frame.box : rule, frame.row);
    }
  }

  #readVoidBox(box: number, parent: Frame | undefined): void {
    const records = this.#records;
    const line = parent?.horizontal ? parent : undefined;
    if (line) this.#passOver(box, line);
    if (!this.#isLabelled(box)) return;
    const width = records.width(box);
    if (width !== 0 && records.height(box) + records.depth(box) > 0) {
      // ConTeXt writes its text as void hboxes straight in the page's vbox.
      const role = line ? Role.Graphic : Role.Text;
      const left = records.h(box) + Math.min(width, 0);
      this.#spans.add(role, left, left + Math.abs(width), box, line?.row ?? box);
      this.#spans.label(box);
    }
    // A paragraph's indentation box bears its first line.
    if (line && records.kind(box) === Kind.VoidHBox) line.witness = box;
  }

  /** Glue, a kern, a mathematics switch or the end of a run of characters. */
  #readPoint(record: number, kind: number, frame: Frame): void {
    const records = this.#records;
    const h = records.h(record);
    if (kind === Kind.FormReference) return;
    if (kind === Kind.Kern && this.#engine.luatex) return;
    if (kind === Kind.Current) {
      if (h !== frame.cursor) this.#spans.addText(frame.cursor, h, frame.box, frame.row);
    } else if (kind !== Kind.Glue || records.kind(record - 1) !== Kind.Current) {
      this.#reach(h - records.width(record), frame);
    }
    const atStart = record === frame.box + 1 && this.#spans.length === frame.firstSpan;
    frame.cursor = h;
    frame.hasSwitched ||= kind === Kind.Math;
    if (!this.#isBelievable(record, kind, frame, atStart)) return;
    if (
      this.#lateGlue && kind !== Kind.Math && frame.isRow && records.sameLabel(record, frame.box)
    ) {
      frame.isJapanese = true;
      return;
    }
    // Japanese has no spaces, and the glue after a comma is made when the next character is read.
    if (frame.isJapanese && this.#precedes(frame.witness, record)) {
      this.#spans.label(frame.witness, records.line(record));
    } else this.#spans.label(this.#runsLeftwards(frame, record) ? frame.witness : record);
    frame.witness = record;
    frame.isJapanese = false;
  }

  /** Where labels descend along a row, its text is reflected, and a word's space is on its left. */
  #runsLeftwards({ box, witness, hasSwitched }: Frame, record: number): boolean {
    const records = this.#records;
    return hasSwitched && witness > box && records.kind(witness) === records.kind(record) &&
      !records.sameLabel(witness, record) && this.#precedes(record, witness);
  }

  #precedes(witness: number, record: number): boolean {
    const records = this.#records;
    return witness !== NONE && records.tag(witness) === records.tag(record) &&
      records.line(witness) <= records.line(record);
  }

  #isBelievable(record: number, kind: number, frame: Frame, atStart: boolean): boolean {
    const records = this.#records;
    if (kind === Kind.Current) return this.#isOwnLabel(record, frame);
    if (record >= frame.closingGlue || !this.#isLabelled(record)) return false;
    // `\textbf` looks ahead, perhaps into the next line, before it corrects for its last letter's slant.
    const isLastKern = kind === Kind.Kern && record + 1 === frame.closingGlue && frame.isRow;
    if (isLastKern && frame.witness !== NONE && records.sameLabel(record, frame.box)) return false;
    // `\leftskip` comes from the line breaker too.
    if (atStart && frame.isRow && records.sameLabel(record, frame.box)) return false;
    // LuaTeX restamps mathematics when it copies the page.
    return !(kind === Kind.Math && this.#engine.luatex && records.sameLabel(record, 0));
  }

  /** An engine's `x` repeats a label from before it, but other writers of the format may not. */
  #isOwnLabel(run: number, { box, lastChild }: Frame): boolean {
    const records = this.#records;
    const followsSolid = lastChild !== box && records.kind(lastChild) <= Kind.Rule;
    const isInherited = records.sameLabel(run, lastChild) || records.sameLabel(run, box) ||
      records.sameLabel(run, 0);
    return !isInherited && !followsSolid && !this.#engine.luatex && this.#isLabelled(run);
  }

  #isLabelled(record: number): boolean {
    return this.#records.line(record) > 0 && this.#isInput(this.#records.tag(record));
  }

  #passOver(box: number, parent: Frame): void {
    this.#reach(this.#records.h(box), parent);
    parent.cursor = this.#records.h(box) + this.#records.width(box);
  }

  /** Where text goes unrecorded, any distance up to the next record is text. */
  #reach(h: number, frame: Frame): void {
    if (this.#unrecordedText && h > frame.cursor + ROUNDING) {
      this.#spans.addText(frame.cursor, h, frame.box, frame.row);
    }
  }
}
