import { Kind, type RecordTable } from "../format/record_table.ts";

/**
 * The box that holds the page's body. Output routines stack a header, the body and a footer in
 * boxes that all bear the shipout line, and the body is the one that fills most of the page.
 */
export function bodyOf(records: RecordTable): number {
  const extent = (box: number): number => records.height(box) + records.depth(box);
  let body = 0;
  for (let child = 1; child < records.end(body);) {
    const fillsPage = records.kind(child) === Kind.VBox
      ? extent(child) > extent(0) / 2
      : records.kind(child) === Kind.HBox && extent(child) >= extent(0);
    if (fillsPage && records.sameLabel(child, 0)) body = child++;
    else child = records.end(child);
  }
  return body;
}

/**
 * Whether text on this page goes unrecorded, as XeTeX's does in OpenType fonts. It then shows
 * only as distance that no record accounts for.
 */
export function hasUnrecordedText(records: RecordTable): boolean {
  let anyRun = false;
  for (let record = 1; record < records.length; record++) {
    const kind = records.kind(record);
    if (kind === Kind.Current) anyRun = true;
    else if (kind === Kind.Kern && followsSpace(records, record)) {
      if (records.h(record) - records.width(record) > records.h(record - 1) + 1) return true;
    }
  }
  return !anyRun;
}

function followsSpace(records: RecordTable, record: number): boolean {
  const before = records.kind(record - 1);
  return (before === Kind.Glue || before === Kind.Kern) &&
    records.v(record - 1) === records.v(record);
}

/**
 * Whether glue within this page's rows bears the line that ended the paragraph, as the glue does
 * that pTeX puts between Japanese characters. It shows when a later label goes back.
 */
export function hasLateGlue(records: RecordTable): boolean {
  for (let box = 0; box < records.length; box++) {
    if (records.kind(box) !== Kind.HBox) continue;
    let isLate = false;
    for (let child = box + 1; child < records.end(box); child = records.end(child)) {
      if (!isSpace(records.kind(child))) continue;
      if (records.sameLabel(child, box)) {
        isLate ||= records.kind(child - 1) === Kind.Current;
      } else if (
        isLate && records.tag(child) === records.tag(box) && records.line(child) < records.line(box)
      ) {
        return true;
      }
    }
  }
  return false;
}

/**
 * Where the glue that fills out an hbox begins, or its end if there is none. Such glue is made
 * when the paragraph or the cell ends, or after `\\` has looked ahead into the next line, so its
 * label is late. `mayHideText` says that two records may have unrecorded text between them.
 */
export function closingGlueOf(records: RecordTable, box: number, mayHideText: boolean): number {
  let last = -1;
  let beforeLast = -1;
  for (let child = box + 1; child < records.end(box); child = records.end(child)) {
    beforeLast = last;
    last = child;
  }
  // A line that breaks at a space ends with that very space, which has a label of its own.
  if (last < 0 || !isSpace(records.kind(last)) || !records.sameLabel(last, box)) {
    return records.end(box);
  }
  if (beforeLast < 0 || !isSpace(records.kind(beforeLast))) return last;
  const adjoins = records.h(last) - records.width(last) === records.h(beforeLast);
  return adjoins || !mayHideText ? beforeLast : last;
}

function isSpace(kind: number): boolean {
  return kind === Kind.Glue || kind === Kind.Kern;
}
