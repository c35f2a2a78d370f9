// Named in full, because `deno install -g` leaves the import map behind.
// deno-lint-ignore no-import-prefix
import { diffArrays } from "npm:diff@^9.0.0/lib/diff/array.js";
import { firstIndex, lowerBound } from "../binary_search.ts";
import type { SourceText } from "../source/source_text.ts";

/** A file with more changed lines has been rewritten, and comparing it would take long. */
const MOST_EDITS = 500;

/** Which whole lines two versions of a file share, and where each has gone. */
export class LineMoves {
  #before: SourceText;
  #after: SourceText;
  /** For each line before, its number after, or 0. */
  #numbers: Int32Array;

  constructor(before: SourceText, after: SourceText) {
    this.#before = before;
    this.#after = after;
    this.#numbers = new Int32Array(before.lineCount + 1);
    const changes = diffArrays(linesOf(before), linesOf(after), { maxEditLength: MOST_EDITS });
    let [old, now] = [1, 1];
    for (const { added, removed, count } of changes ?? []) {
      for (let step = 0; step < count && !added && !removed; step++) {
        this.#numbers[old + step] = now + step;
      }
      if (!added) old += count;
      if (!removed) now += count;
    }
  }

  /** `undefined` if the line has changed or gone. */
  lineNow(line: number): number | undefined {
    return line === 0 ? 0 : this.#numbers[line] || undefined;
  }

  /**
   * Whether some lines are still there, one after another, and TeX still reads them the same: a
   * macro or a conditional further up may have changed.
   */
  keeps(first: number, last: number): boolean {
    const now = this.lineNow(first);
    if (now === undefined || this.lineNow(last) !== now + last - first) return false;
    const before = readingOf(this.#before, first, last);
    const after = readingOf(this.#after, now, now + last - first);
    return before.every((part, index) => isSame(part, after[index]));
  }
}

function linesOf(text: SourceText): string[] {
  return text.text.split(/\r\n?|\n/);
}

/** Some lines and all that is known of them, with offsets that count from their start. */
function readingOf(text: SourceText, first: number, last: number): ArrayLike<unknown>[] {
  const [from, to] = [text.startOf(first), text.startOf(last + 1)];
  const { printed, slots, uses } = text.read();
  const [start, end] = [lowerBound(printed.anchors, from), lowerBound(printed.anchors, to)];
  const [firstSlot, endSlot] = [start, end + 1]
    .map((index) => firstIndex(slots.length, (slot) => slots[slot].index >= index));
  return [
    text.text.slice(from, to),
    printed.text.slice(start, end),
    printed.offsets.subarray(start, end).map((offset) => Math.max(offset - from, -1)),
    uses.subarray(from, to),
    slots.slice(firstSlot, endSlot).filter(({ offset }) => offset >= from && offset < to)
      .flatMap(({ index, offset, output }) => [index - start, offset - from, output]),
  ];
}

function isSame(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (typeof a === "string") return a === b;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}
