import { firstIndex, lowerBound } from "../binary_search.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import { type Reading, Use } from "../source/tex_reader.ts";

/** A stretch of a source, by offsets. */
export interface Excerpt {
  source: Source;
  text: SourceText;
  from: number;
  to: number;
}

/** A reading of a whole region. Its offsets are positions in the region. */
export interface RegionReading extends Reading {
  /** For each position in the region, how many characters of this reading come before it. */
  countBefore: Int32Array;
}

/** Stands between excerpts. It matches nothing, and makes the step across a real gap. */
const SEPARATOR = "\0".repeat(32);

/** The excerpts that a page is aligned with, laid end to end. */
export class Region {
  readonly excerpts: readonly Excerpt[];
  /** The source characters themselves. */
  readonly raw: string;
  readonly uses: Uint8Array;
  readonly printed: RegionReading;
  readonly literal: RegionReading;
  #starts: number[] = [];

  /** `excerpts` are as `merge` returns them. */
  constructor(excerpts: Excerpt[]) {
    this.excerpts = excerpts;
    let raw = "";
    for (const { text, from, to } of this.excerpts) {
      this.#starts.push(raw.length);
      raw += text.text.slice(from, to) + SEPARATOR;
    }
    this.raw = raw;
    this.uses = new Uint8Array(raw.length).fill(Use.Markup);
    this.excerpts.forEach(({ text, from, to }, index) => {
      this.uses.set(text.read().uses.subarray(from, to), this.#starts[index]);
    });
    this.printed = this.#join("printed");
    this.literal = this.#join("literal");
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

  #join(which: "printed" | "literal"): RegionReading {
    let text = "";
    const positions: number[] = [];
    this.excerpts.forEach(({ text: source, from, to }, index) => {
      const { text: whole, offsets } = source.read()[which];
      const [first, end] = [lowerBound(offsets, from), lowerBound(offsets, to)];
      const shift = this.#starts[index] - from;
      text += whole.slice(first, end) + SEPARATOR;
      for (let at = first; at < end; at++) positions.push(offsets[at] + shift);
      for (let at = 0; at < SEPARATOR.length; at++) positions.push(to + shift + at);
    });
    const countBefore = new Int32Array(this.raw.length + 1);
    for (const position of positions) countBefore[position + 1]++;
    for (let at = 1; at < countBefore.length; at++) countBefore[at] += countBefore[at - 1];
    return { text, offsets: new Int32Array(positions), countBefore };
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
