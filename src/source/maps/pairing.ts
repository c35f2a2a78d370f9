// Named in full, because `deno install -g` leaves the import map behind.
// deno-lint-ignore no-import-prefix
import { diffArrays } from "npm:diff@^9.0.0/lib/diff/array.js";

/** A line or a word of a text. */
export interface Item {
  /** What is compared. */
  key: string;
  from: number;
  to: number;
  /** The same item in the other text. */
  partner?: Item;
  /** Its place in its sequence. */
  index: number;
}

/** Myers' algorithm takes the square of the edits, so these bound one gap and all gaps. */
const MOST_EDITS = 200;
const MOST_STEPS = 1_000_000;

/** Unrelated sentences share words, but hardly so many letters in a row. */
const TELLING_RUN = 12;

/** Pairs the items of two sequences, a step at a time, from the surest evidence to the weakest. */
export class Pairing {
  #a: Item[];
  #b: Item[];

  constructor(a: Item[], b: Item[]) {
    for (const items of [a, b]) items.forEach((item, index) => item.index = index);
    this.#a = a;
    this.#b = b;
  }

  /**
   * Pairs the runs around each `size` items that stand once in both sequences, wherever they are,
   * if they have `fewestLetters`. This is Heckel's method, which finds moved text too.
   */
  pairUnique(size: number, fewestLetters: number): void {
    const inB = uniqueRuns(this.#b, size);
    for (const [key, start] of uniqueRuns(this.#a, size)) {
      const other = inB.get(key) ?? -1;
      if (start < 0 || other < 0) continue;
      const back = this.#runLength(start - 1, other - 1, -1);
      const length = back + this.#runLength(start, other, 1);
      const run = this.#a.slice(start - back, start - back + length);
      if (length - back >= size && lettersOf(run) >= fewestLetters) {
        this.#pair(start - back, other - back, length);
      }
    }
  }

  /** Pairs equal items next to pairs, and at both ends. */
  extend(): void {
    const [a, b] = [this.#a, this.#b];
    for (let at = 0; at < a.length; at++) {
      const other = at === 0 ? 0 : (a[at - 1].partner?.index ?? -Infinity) + 1;
      if (this.#areEqual(at, other)) this.#pair(at, other, 1);
    }
    for (let at = a.length - 1; at >= 0; at--) {
      const other = at === a.length - 1 ? b.length - 1 : (a[at + 1].partner?.index ?? 0) - 1;
      if (this.#areEqual(at, other)) this.#pair(at, other, 1);
    }
  }

  /** Compares what is left between the same two pairs, and keeps what is no coincidence. */
  diffGaps(): void {
    let steps = 0;
    for (const [a, b] of this.gaps()) {
      const edits = Math.min(a.length + b.length, MOST_EDITS);
      if (Math.abs(a.length - b.length) > edits || (steps += edits * edits) > MOST_STEPS) continue;
      const keys = (items: Item[]): string[] => items.map(({ key }) => key);
      const runs: [Item[], Item][] = [];
      let [inA, inB] = [0, 0];
      for (
        const { added, removed, count } of diffArrays(keys(a), keys(b), { maxEditLength: edits }) ??
          []
      ) {
        if (!added && !removed) runs.push([a.slice(inA, inA + count), b[inB]]);
        if (!added) inA += count;
        if (!removed) inB += count;
      }
      const shared = lettersOf(runs.flatMap(([run]) => run));
      const [shorter, longer] = [lettersOf(a), lettersOf(b)].sort((one, other) => one - other);
      const areAlike = shared === shorter || shared >= shorter / 2 && shared >= longer / 4;
      for (const [run, first] of runs) {
        if (areAlike || lettersOf(run) >= TELLING_RUN) {
          this.#pair(run[0].index, first.index, run.length);
        }
      }
    }
  }

  /** The unpaired runs that follow, or else precede, the same pair in both sequences. */
  *gaps(): Generator<[Item[], Item[]]> {
    const [a, b] = [this.#a, this.#b];
    const isFree = (items: Item[], at: number): boolean => at in items && !items[at].partner;
    for (let start = 0, end = 0; start < a.length; start = ++end) {
      while (isFree(a, end)) end++;
      if (end === start) continue;
      let first = start === 0 ? 0 : a[start - 1].partner!.index + 1;
      if (!isFree(b, first)) {
        for (first = a[end]?.partner?.index ?? b.length; isFree(b, first - 1);) first--;
      }
      let last = first;
      while (isFree(b, last) && last - first <= end - start + MOST_EDITS) last++;
      if (last > first) yield [a.slice(start, end), b.slice(first, last)];
    }
  }

  #areEqual(inA: number, inB: number): boolean {
    const a = this.#a[inA];
    const b = this.#b[inB];
    return a !== undefined && b !== undefined && !a.partner && !b.partner && a.key === b.key;
  }

  #runLength(inA: number, inB: number, step: 1 | -1): number {
    let length = 0;
    while (this.#areEqual(inA + step * length, inB + step * length)) length++;
    return length;
  }

  #pair(inA: number, inB: number, length: number): void {
    for (let step = 0; step < length; step++) {
      this.#a[inA + step].partner = this.#b[inB + step];
      this.#b[inB + step].partner = this.#a[inA + step];
    }
  }
}

/** Where each run of `size` unpaired items starts, or -1 if it stands more than once. */
function uniqueRuns(items: Item[], size: number): Map<string, number> {
  const starts = new Map<string, number>();
  for (let end = 0, free = 0; end < items.length; end++) {
    free = items[end].partner ? 0 : free + 1;
    if (free < size) continue;
    let key = items[end].key;
    for (let back = 1; back < size; back++) key += ` ${items[end - back].key}`;
    starts.set(key, starts.has(key) ? -1 : end - size + 1);
  }
  return starts;
}

function lettersOf(items: Item[]): number {
  return items.reduce((sum, { key }) => sum + key.length, 0);
}
