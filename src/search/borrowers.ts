import type { Content } from "../index/content.ts";
import { Field, Role, type Spans } from "../index/spans.ts";
import type { Copies } from "../source/origins/copies.ts";
import type { Sources } from "../source/sources.ts";
import { windowOf } from "../source/window.ts";
import { timeSlicer } from "../time_slice.ts";

/** Text in ten to twelve points takes about this many big points a letter, spaces included. */
const LETTER_WIDTH = 6;

/** More letters than a theorem's heading or a citation adds to a line. */
const SURPLUS = 24;

/** Tells which pages show text that was written elsewhere. */
export class Borrowers {
  #content: Content;
  #sources: Sources;
  #copies: Copies;
  #letters: Promise<Map<number, number>> | undefined;

  constructor(content: Content, sources: Sources, copies: Copies) {
    this.#content = content;
    this.#sources = sources;
    this.#copies = copies;
  }

  /** The likeliest pages, going out from one. */
  async around(start: number, most: number): Promise<number[]> {
    return likeliestBorrowers(await (this.#letters ??= this.#count()), start).slice(0, most);
  }

  async #count(): Promise<Map<number, number>> {
    const letters = new Map<number, number>();
    const pause = timeSlicer();
    for (const page of this.#content.pageNumbers) {
      letters.set(page, borrowedLetters(this.#content.spans(page)!, this.#sources, this.#copies));
      await pause();
    }
    return letters;
  }
}

/**
 * How plainly a page shows text that was written elsewhere, by its records alone: how many more
 * letters one label covers than its lines print. It is 0 for a page that shows none.
 */
function borrowedLetters(spans: Spans, sources: Sources, copies: Copies): number {
  const widths = new Map<string, { span: number; width: number }>();
  for (let span = 0; span < spans.length; span++) {
    if (spans.get(span, Field.Role) !== Role.Text) continue;
    const key = `${spans.get(span, Field.Tag)},${spans.get(span, Field.Line)}`;
    const width = spans.rectangle(span).width + (widths.get(key)?.width ?? 0);
    widths.set(key, { span, width });
  }
  // A page without records may show anything.
  let most = spans.length === 0 ? Infinity : 0;
  for (const { span, width } of widths.values()) {
    const source = sources.withTag(spans.get(span, Field.Tag));
    if (source.provenance === "listing" || copies.isOverwritten(source)) return Infinity;
    const letters = width / LETTER_WIDTH;
    if (letters <= most) continue;
    const { after, until } = windowOf(
      source,
      spans.get(span, Field.Line),
      spans.get(span, Field.Until),
    );
    const text = source.provenance === "author" ? source.text() : undefined;
    most = Math.max(most, letters - 1.5 * (text?.printedOn(after + 1, until) ?? 0));
  }
  return most;
}

/** Pages that plainly borrow text come first, and then those that may, each nearest first. */
function likeliestBorrowers(letters: Map<number, number>, start: number): number[] {
  const rank = (page: number): number =>
    // Text is more often saved for later than fetched from further on.
    (page < start ? 2 : 1) * Math.abs(page - start) +
    (letters.get(page)! >= SURPLUS ? 0 : 4 * letters.size);
  return [...letters.keys()].filter((page) => letters.get(page)! > 0)
    .sort((a, b) => rank(a) - rank(b));
}
