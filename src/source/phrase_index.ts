import type { Reading } from "./tex/reading.ts";

/** A run of this many letters is rare enough to rule most sources out. */
const GRAM = 6;

/** With eight bits for each run of letters, a run that is absent passes one time in eight at most. */
const BITS_PER_GRAM = 8;

export function opensArgument(raw: string, position: number): boolean {
  return raw[position - 1] === "{" || raw[position - 1] === "[";
}

/** Finds phrases in what a source prints. A book has many sources, and most lack any one phrase. */
export class PhraseIndex {
  #source: string;
  #printed: Reading;
  #arguments: Map<number, number[]> | undefined;
  #grams: Uint8Array | undefined;

  constructor(source: string, printed: Reading) {
    this.#source = source;
    this.#printed = printed;
  }

  /** The indices at which an argument starts with a phrase. */
  argumentsStarting(phrase: string): number[] {
    const starts = (this.#arguments ??= this.#fileArguments()).get(phrase.charCodeAt(0));
    return starts?.filter((index) => this.#printed.text.startsWith(phrase, index)) ?? [];
  }

  /** The first indices at which a phrase stands. */
  occurrences(phrase: string, most: number): number[] {
    const grams = this.#grams ??= this.#markGrams();
    for (let at = 0; at + GRAM <= phrase.length; at++) {
      const bit = hashAt(phrase, at) & 8 * grams.length - 1;
      if (!(grams[bit >> 3] & 1 << (bit & 7))) return [];
    }
    const { text } = this.#printed;
    const found: number[] = [];
    for (let at = text.indexOf(phrase); at >= 0 && found.length < most;) {
      found.push(at);
      at = text.indexOf(phrase, at + 1);
    }
    return found;
  }

  #fileArguments(): Map<number, number[]> {
    const { text, offsets } = this.#printed;
    const starts = new Map<number, number[]>();
    for (let index = 0; index < text.length; index++) {
      if (!opensArgument(this.#source, offsets[index])) continue;
      const first = text.charCodeAt(index);
      if (!starts.get(first)?.push(index)) starts.set(first, [index]);
    }
    return starts;
  }

  #markGrams(): Uint8Array {
    const { text } = this.#printed;
    const grams = new Uint8Array(2 ** Math.ceil(Math.log2(1 + text.length * BITS_PER_GRAM / 8)));
    for (let at = 0; at + GRAM <= text.length; at++) {
      const bit = hashAt(text, at) & 8 * grams.length - 1;
      grams[bit >> 3] |= 1 << (bit & 7);
    }
    return grams;
  }
}

function hashAt(text: string, start: number): number {
  let hash = 0;
  for (let at = start; at < start + GRAM; at++) {
    hash = Math.imul(hash + text.charCodeAt(at), 0x9e3779b1);
  }
  return hash >>> 4;
}
