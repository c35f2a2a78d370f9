import { firstIndex, lowerBound } from "../binary_search.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import { type Reading, readLiterally, type Slot, Use } from "../source/tex/reading.ts";

/** A stretch of a source, by offsets. */
export interface Excerpt {
  source: Source;
  text: SourceText;
  from: number;
  to: number;
}

/** A reading of a whole region. */
export interface RegionReading {
  text: string;
  /** The position in the region that each character came from. */
  offsets: Int32Array;
  /** For each position in the region, how many characters of this reading come before it. */
  countBefore: Int32Array;
}

/** An excerpt's characters in a reading, in which the excerpt begins at the offset `start`. */
interface Part {
  reading: Reading;
  first: number;
  end: number;
  start: number;
}

/** Stands between excerpts. It matches nothing, and makes the step across a real gap. */
const SEPARATOR = "\0".repeat(32);

/**
 * The excerpts that a page is aligned with, laid end to end. They are read in two ways, because only
 * running TeX tells which applies where: as TeX prints them normally, and letter for letter.
 */
export class Region {
  readonly excerpts: readonly Excerpt[];
  /** The source characters themselves. */
  readonly raw: string;
  readonly uses: Uint8Array;
  readonly printed: RegionReading;
  readonly literal: RegionReading;
  /** With their indices in `printed`, and their positions in the region. */
  readonly slots: Slot[] = [];
  /** For each index in `printed`, whether a slot comes before it. */
  readonly hasSlot: Uint8Array;
  #starts: Int32Array;

  /** `excerpts` are as `merge` returns them. */
  constructor(excerpts: Excerpt[]) {
    this.excerpts = excerpts;
    let raw = "";
    this.#starts = new Int32Array(excerpts.length);
    excerpts.forEach(({ text, from, to }, index) => {
      this.#starts[index] = raw.length;
      raw += text.text.slice(from, to) + SEPARATOR;
    });
    this.raw = raw;
    this.uses = new Uint8Array(raw.length).fill(Use.Markup);
    this.excerpts.forEach(({ text, from, to }, index) => {
      this.uses.set(text.read().uses.subarray(from, to), this.#starts[index]);
    });
    this.printed = this.#join(({ text, from, to }) => {
      const reading = text.read().printed;
      return {
        reading,
        first: lowerBound(reading.anchors, from),
        end: lowerBound(reading.anchors, to),
        start: from,
      };
    });
    this.literal = this.#join(({ text, from, to }) => {
      const reading = readLiterally(text.text.slice(from, to));
      return { reading, first: 0, end: reading.text.length, start: 0 };
    });
    this.hasSlot = new Uint8Array(this.printed.text.length + 1);
    this.#gatherSlots();
  }

  /** The excerpt at a position, and what to add to a position to get an offset in its source. */
  locate(position: number): { excerpt: Excerpt; shift: number } {
    const index = lowerBound(this.#starts, position + 1) - 1;
    return {
      excerpt: this.excerpts[index],
      shift: this.excerpts[index].from - this.#starts[index],
    };
  }

  /** The position at which a source line starts, or would if the region held it. */
  positionOf(source: Source, line: number): number {
    const first = this.excerpts.findIndex((excerpt) => excerpt.source === source);
    if (first < 0) return 0;
    const offset = this.excerpts[first].text.startOf(line);
    const index = first + firstIndex(this.excerpts.length - first, (step) => {
      const excerpt = this.excerpts[first + step];
      return excerpt.source !== source || excerpt.to >= offset;
    });
    const excerpt = this.excerpts[index];
    const within = excerpt?.source === source ? Math.max(0, offset - excerpt.from) : 0;
    return (this.#starts[index] ?? this.raw.length) + within;
  }

  #join(partOf: (excerpt: Excerpt) => Part): RegionReading {
    const parts = Array.from(this.excerpts, partOf);
    const text = parts.map(({ reading, first, end }) => reading.text.slice(first, end) + SEPARATOR)
      .join("");
    const offsets = new Int32Array(text.length);
    const countBefore = new Int32Array(this.raw.length + 1);
    let length = 0;
    parts.forEach(({ reading, first, end, start }, index) => {
      const { from, to } = this.excerpts[index];
      const shift = this.#starts[index] - start;
      const separator = this.#starts[index] + to - from;
      for (let at = first; at < end; at++) {
        countBefore[reading.anchors[at] + shift + 1]++;
        // What a call before the excerpt prints has no place in the region.
        offsets[length++] = reading.offsets[at] < start ? separator : reading.offsets[at] + shift;
      }
      for (let at = separator; at < separator + SEPARATOR.length; at++) {
        countBefore[(offsets[length++] = at) + 1]++;
      }
    });
    for (let at = 1; at < countBefore.length; at++) countBefore[at] += countBefore[at - 1];
    return { text, offsets, countBefore };
  }

  #gatherSlots(): void {
    this.excerpts.forEach(({ text, from, to }, excerpt) => {
      const { slots, printed: { anchors } } = text.read();
      const [first, end] = [lowerBound(anchors, from), lowerBound(anchors, to)];
      const start = this.#starts[excerpt];
      let at = firstIndex(slots.length, (slot) => slots[slot].index >= first);
      for (; at < slots.length && slots[at].index <= end; at++) {
        const { offset, output } = slots[at];
        if (offset < from || offset >= to) continue;
        const index = slots[at].index - first + this.printed.countBefore[start];
        this.slots.push({ index, offset: offset - from + start, output });
        this.hasSlot[index] = 1;
      }
    });
  }
}

/** Sources in the order first given, each one's excerpts ascending and without overlap. */
export function merge(excerpts: Excerpt[]): Excerpt[] {
  const ranks = new Map(
    [...new Set(excerpts.map(({ source }) => source))].map((source, rank) => [source, rank]),
  );
  const sorted = [...excerpts].sort((a, b) =>
    ranks.get(a.source)! - ranks.get(b.source)! || a.from - b.from
  );
  const merged: Excerpt[] = [];
  for (const excerpt of sorted) {
    const last = merged.at(-1);
    if (last?.source === excerpt.source && excerpt.from <= last.to) {
      last.to = Math.max(last.to, excerpt.to);
    } else merged.push({ ...excerpt });
  }
  return merged;
}
