import { firstIndex } from "../binary_search.ts";
import type { Source } from "../source/sources.ts";
import type { Window } from "../source/window.ts";
import { type Attributions, isCertain } from "./alignment.ts";
import type { Clue } from "./clues.ts";

/** The lines on which a window's text was found. */
interface Found {
  first: number;
  last: number;
}

/** A line of the build, and how far it has moved. */
interface Sample {
  line: number;
  shift: number;
}

/** A window this short is a line of a paragraph, perhaps after a blank one, and not a block. */
const TIGHT = 2;

/**
 * How a page's lines have moved in sources whose old text was never seen. The labels say on which
 * line a passage was, and a search for its text says where it is now.
 */
export class Drift {
  #found = new Map<Window, Found>();
  #samples = new Map<Source, Sample[]>();

  /** `attributions` is an alignment that took no notice of `clues`. */
  constructor(clues: Clue[], attributions: Attributions) {
    const lines = new Map<Window, number[]>();
    clues.forEach((clue, token) => {
      const attribution = attributions[token];
      if (
        !("window" in clue) || !isCertain(attribution) || attribution.source !== clue.window.source
      ) return;
      const line = attribution.text.lineAt(attribution.offsets[0]);
      if (!lines.get(clue.window)?.push(line)) lines.set(clue.window, [line]);
    });

    const loose = new Map<Source, Sample[]>();
    for (const [window, found] of lines) {
      found.sort((a, b) => a - b);
      const middle = found[found.length >> 1];
      // Another copy of some of the text may have been found.
      const near = found.filter((line) => Math.abs(line - middle) <= window.until - window.after);
      const last = near[near.length - 1];
      this.#found.set(window, { first: near[0], last });
      const isTight = window.line - window.after <= TIGHT;
      const fits = near[0] > window.after && last <= window.until;
      const shift = isTight
        ? (window.until > window.line ? near[0] : last) - window.line
        : fits
        ? 0
        : last + 1 - window.line;
      const samples = isTight ? this.#samples : loose;
      const sample = { line: window.line, shift };
      if (!samples.get(window.source)?.push(sample)) samples.set(window.source, [sample]);
    }
    for (const [source, samples] of loose) {
      if (!this.#samples.has(source)) this.#samples.set(source, samples);
    }
    for (const samples of this.#samples.values()) samples.sort((a, b) => a.line - b.line);
  }

  /** Where a line of the build is now. */
  lineNow(source: Source, line: number): number {
    const nearest = nearestBy(this.#around(source, line), (sample) => sample.line - line);
    return Math.max(1, line + (nearest?.shift ?? 0));
  }

  /** Where a line was in the build, going by this page, if it has any of the source's text. */
  lineThen(source: Source, line: number): number | undefined {
    const samples = this.#samples.get(source) ?? [];
    const nearest = nearestBy(samples, (sample) => sample.line + sample.shift - line);
    return nearest && Math.max(1, line - nearest.shift);
  }

  /** The lines that a window allows now. An edit within it, or next to it, widens it. */
  windowNow(window: Window): Window {
    const { source, after, line, until } = window;
    const found = this.#found.get(window);
    if (found && line - after <= TIGHT) {
      const end = Math.max(found.last, found.first + until - line);
      return { source, after: found.first - (line - after), line: found.first, until: end };
    }
    const shifts = this.#around(source, line).map(({ shift }) => shift);
    const [least, most] = shifts.length > 0 ? [Math.min(...shifts), Math.max(...shifts)] : [0, 0];
    const start = Math.max(0, Math.min(after + least, (found?.first ?? Infinity) - 1));
    const end = Math.max(until + most, found?.last ?? 0);
    return { source, after: start, line: Math.max(start + 1, line + least), until: end };
  }

  /** The last sample before a line, and the first one from it on. */
  #around(source: Source, line: number): Sample[] {
    const samples = this.#samples.get(source) ?? [];
    const next = firstIndex(samples.length, (index) => samples[index].line >= line);
    return samples.slice(Math.max(0, next - 1), next + 1);
  }
}

function nearestBy<T>(items: T[], distance: (item: T) => number): T | undefined {
  let nearest: T | undefined;
  for (const item of items) {
    if (!nearest || Math.abs(distance(item)) < Math.abs(distance(nearest))) nearest = item;
  }
  return nearest;
}
