import type { Content } from "../index/content.ts";
import { Field, Role } from "../index/spans.ts";
import type { Glyphs } from "../pdf/glyphs.ts";
import {
  type Fit,
  fitOf,
  glyphsInRecords,
  IN_PLACE,
  isAlike,
  isConvincing,
  type Registration,
} from "./registration.ts";
import { RecordedRows } from "./word_starts.ts";

/** Where a page of the records is in the PDF. */
export interface Placement {
  page: number;
  registration: Registration;
  /** If not, the PDF has been changed in a way that could not be followed, and this is a guess. */
  isKnown: boolean;
  /** `undefined` if the page was not found at all. */
  fit: Fit | undefined;
}

interface Fitted {
  page: number;
  fit: Fit;
  glyphs: Glyphs;
}

/** So many pages, spread over the document, speak for the rest. */
const SAMPLE_PAGES = 3;

/** After so many pages of the engine's own PDF, fitting the rest would only slow a whole book down. */
const VOUCHING_PAGES = 16;
const VOUCHED: Fit = { registration: IN_PLACE, words: 0, share: 1, isWrapped: false };

/** More pages than this are rarely put both before and after a document. */
const MOST_OFFSETS = 24;

/** Finds the records' pages in a PDF that may have been cropped, scaled or joined to others. */
export class Placements {
  /** How many more pages the PDF has than the records. */
  readonly surplus: number;
  #content: Content;
  #pageCount: number;
  #glyphs: (page: number) => Promise<Glyphs>;
  #isDatedWithBuild: boolean;
  /** How many pages with each media box have been found where the records have them. */
  #inPlace = new Map<string, number>();
  #placed = new Map<number, Placement>();
  #offsets: Promise<{ offsets: number[]; isCommon: boolean }> | undefined;
  #sample: Promise<Fit[]> | undefined;

  /** `isDatedWithBuild` says that the PDF was finished just before the records. */
  constructor(
    content: Content,
    pageCount: number,
    isDatedWithBuild: boolean,
    glyphs: (page: number) => Promise<Glyphs>,
  ) {
    this.#isDatedWithBuild = isDatedWithBuild;
    const surplus = pageCount - (content.pageNumbers.at(-1) ?? 0);
    this.surplus = content.file.complete ? surplus : Math.min(surplus, 0);
    this.#content = content;
    this.#pageCount = pageCount;
    this.#glyphs = glyphs;
  }

  /** A page's placement, if it has been read. */
  known(page: number): Placement | undefined {
    return this.#placed.get(page);
  }

  /** A page's placement, and its glyphs as they were where the records have them. */
  async read(page: number): Promise<{ placement: Placement; glyphs?: Glyphs }> {
    const found = await this.#find(page);
    if (!found) {
      const [offset = 0] = (await this.#pageOffsets()).offsets;
      const guess = Math.max(1, Math.min(page + offset, this.#pageCount));
      const placement = { page: guess, registration: IN_PLACE, isKnown: false, fit: undefined };
      this.#placed.set(page, placement);
      return { placement };
    }
    const { fit, glyphs } = found;
    const isWrapped = fit.isWrapped && (isConvincing(fit) || this.#hasText(page));
    const registration = fit.registration ?? await this.#commonRegistration(isWrapped);
    const isKnown = registration !== undefined;
    const placement = { page: found.page, registration: registration ?? IN_PLACE, isKnown, fit };
    this.#placed.set(page, placement);
    // On a page that stayed in place, text in a picture that fits no records is the picture's.
    const unwraps = isWrapped && (isConvincing(fit) || registration !== IN_PLACE);
    return { placement, glyphs: glyphsInRecords(glyphs, placement.registration, unwraps) };
  }

  /** The records' page that a page of the PDF shows. Without a sign of them, it is its namesake. */
  async recordedPage(shown: number): Promise<number | undefined> {
    const { offsets, isCommon } = await this.#pageOffsets();
    if (offsets.length === 0) return shown;
    for (const page of offsets.map((offset) => shown - offset)) {
      if (!this.#content.file.pages.has(page)) continue;
      if (isCommon) return page;
      const placement = this.known(page) ?? (await this.read(page)).placement;
      if (placement.fit && placement.page === shown) return page;
    }
    return undefined;
  }

  async #find(page: number): Promise<Fitted | undefined> {
    const { offsets, isCommon } = await this.#pageOffsets();
    let best: Fitted | undefined;
    for (const offset of offsets) {
      const found = await this.#fit(page, offset);
      if (isCommon) return found;
      if (found && isConvincing(found.fit) && found.fit.share > (best?.fit.share ?? 0)) {
        best = found;
      }
    }
    return best;
  }

  async #fit(page: number, offset: number): Promise<Fitted | undefined> {
    const shown = page + offset;
    if (shown < 1 || shown > this.#pageCount) return undefined;
    const glyphs = await this.#glyphs(shown);
    const paper = glyphs.mediaBox.join();
    const seen = this.#inPlace.get(paper) ?? 0;
    if (seen >= VOUCHING_PAGES) return { page: shown, glyphs, fit: VOUCHED };
    const fit = fitOf(new RecordedRows(this.#content, page), glyphs);
    const isEnginesOwn = this.#isDatedWithBuild && this.surplus === 0 && !fit.isWrapped;
    if (isEnginesOwn && fit.registration === IN_PLACE && isConvincing(fit)) {
      this.#inPlace.set(paper, seen + 1);
    }
    return { page: shown, glyphs, fit };
  }

  /** How many pages may have been put before a page: one number for all, or each that some bear out. */
  #pageOffsets(): Promise<{ offsets: number[]; isCommon: boolean }> {
    return this.#offsets ??= (async () => {
      const { surplus } = this;
      if (surplus === 0) return { offsets: [0], isCommon: true };
      const sample = this.#samplePages();
      const inner = Array.from(
        { length: Math.min(Math.abs(surplus), MOST_OFFSETS) },
        (_, step) => step * Math.sign(surplus),
      );
      const offsets: number[] = [];
      for (const offset of new Set([0, surplus, ...inner])) {
        let fitting = 0;
        for (const page of sample) {
          const found = await this.#fit(page, offset);
          if (found && isConvincing(found.fit)) fitting++;
        }
        if (fitting > 0 && fitting === sample.length) return { offsets: [offset], isCommon: true };
        if (fitting > 0) offsets.push(offset);
      }
      return { offsets, isCommon: false };
    })();
  }

  /** A page whose own text does not tell is placed as the others are, if they agree. */
  async #commonRegistration(isWrapped: boolean): Promise<Registration | undefined> {
    const fits = await (this.#sample ??= this.#fitSample());
    const found = fits.flatMap(({ registration }) => registration ?? []);
    if (found.includes(IN_PLACE)) return IN_PLACE;
    if (found.length === 0) return isWrapped ? undefined : IN_PLACE;
    // A tool that crops to the ink moves each page by its own amount.
    const isCommon = found.length > 1 || !fits.some((fit) => fit.isWrapped);
    return isCommon && found.every((other) => isAlike(other, found[0])) ? found[0] : undefined;
  }

  async #fitSample(): Promise<Fit[]> {
    const fits: Fit[] = [];
    for (const page of this.#samplePages()) {
      const found = await this.#find(page);
      if (found) fits.push(found.fit);
      if (found?.fit.registration === IN_PLACE) break;
    }
    return fits;
  }

  /** The first and the last page with text, and some between. */
  #samplePages(): number[] {
    const pages = this.#content.pageNumbers;
    const hasText = (page: number): boolean => this.#hasText(page);
    const sample = spreadOver(pages, SAMPLE_PAGES).flatMap((start) =>
      pages.find((page) => page >= start && hasText(page)) ?? pages.findLast(hasText) ?? []
    );
    return [...new Set(sample)];
  }

  #hasText(page: number): boolean {
    const spans = this.#content.spans(page)!;
    return spans.all().some((span) => spans.get(span, Field.Role) === Role.Text);
  }
}

/** At most so many of some pages, evenly from the first to the last. */
export function spreadOver(pages: readonly number[], most: number): number[] {
  const count = Math.min(most, pages.length);
  const step = (pages.length - 1) / Math.max(count - 1, 1);
  return Array.from({ length: count }, (_, at) => pages[Math.round(at * step)]);
}
