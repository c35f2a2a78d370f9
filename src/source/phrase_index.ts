import type { Reading } from "./tex/reading.ts";

/** A run of this many letters is rare enough to rule most sources out. */
const GRAM = 6;

/** With eight bits for each run of letters, a run that is absent passes one time in eight at most. */
const BITS_PER_GRAM = 8;

/** Finds phrases in what a source prints. A book has many sources, and most lack any one phrase. */
export class PhraseIndex {
  #printed: Reading;
  #grams: Uint8Array | undefined;

  constructor(printed: Reading) {
    this.#printed = printed;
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
