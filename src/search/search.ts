import { PdfText, type PdfVersion } from "../align/pdf_text.ts";
import type { Content } from "../index/content.ts";
import type { PageMatch, SourceMatch } from "../index/query.ts";
import type { OriginPairs } from "../paths/origins.ts";
import type { Buffers } from "../source/buffers.ts";
import { Copies } from "../source/origins/copies.ts";
import { Lineage } from "../source/origins/lineage.ts";
import { decoderOf } from "../source/read_source.ts";
import type { Source, Sources } from "../source/sources.ts";
import { StoredText } from "../source/stored/stored_text.ts";
import { Translator } from "../source/translator.ts";
import { Borrowers } from "./borrowers.ts";
import { answersOnPdf, matchesOnPdf, pointInRecords } from "./changed_pdf.ts";
import type { Found, SearchContext } from "./context.ts";
import { searchTextForward } from "./forward.ts";
import { searchTextInverse } from "./inverse.ts";
import { pageAnswers } from "./page_answers.ts";
import type { PageAnswers } from "./placed_word.ts";
import type { ForwardQuery, InverseQuery } from "./query.ts";
import { searchRangeForward, searchRangeInverse } from "./range.ts";
import { selectionOf } from "./range_forward.ts";
import type { Survey } from "./survey.ts";

/** The sources as one caller has them. */
export interface Viewpoint {
  /** Generated files and what each was made from, as absolute paths. */
  origins?: OriginPairs;
  buffers?: Buffers;
}

/** Turns a path of the disk into the caller's spelling of it. */
type Spell = (path: string) => string;

/**
 * The searches on a build's aligned text. A document loads this file on its first word-precise
 * query, so a query from the records alone never waits for the code behind it.
 */
export class Search {
  #content: Content;
  #sources: Sources;
  #copies: Copies;
  #lineage: Lineage;
  #stored: StoredText;
  #borrowers: Borrowers;
  #pdf: PdfText | undefined;

  /** `synctex` is the SyncTeX file's path. */
  constructor(content: Content, sources: Sources, synctex: string) {
    sources.decode = decoderOf(sources);
    this.#content = content;
    this.#sources = sources;
    this.#copies = new Copies(content, sources, synctex);
    this.#lineage = new Lineage(sources, this.#copies);
    this.#stored = new StoredText(sources, this.#copies);
    this.#borrowers = new Borrowers(content, sources, this.#copies);
  }

  get byteLength(): number {
    return this.#pdf?.byteLength ?? 0;
  }

  get hasPdf(): boolean {
    return this.#pdf !== undefined;
  }

  /** Searches in this version of the PDF from now on, or in none. */
  setPdf(file: PdfVersion | undefined): void {
    this.close();
    this.#pdf = file && new PdfText(this.#content, this.#sources, this.#copies, this.#stored, file);
  }

  async forward(
    source: Source,
    query: ForwardQuery,
    viewpoint: Viewpoint,
  ): Promise<Found<PageMatch>> {
    const context = this.#contextOf(viewpoint);
    const selection = selectionOf(source, query);
    const found = selection
      ? await searchRangeForward(context, selection, query)
      : await searchTextForward(context, source, query);
    return await matchesOnPdf(context.pdf, found);
  }

  async inverse(query: InverseQuery, viewpoint: Viewpoint): Promise<Found<SourceMatch>> {
    const context = this.#contextOf(viewpoint);
    const start = await pointInRecords(context.pdf, query);
    const end = query.end && await pointInRecords(context.pdf, query.end);
    if (!start.point || end && !end.point) return { matches: [], isStale: true };
    const asked = { ...query, ...start.point };
    const { matches, isStale } = end?.point
      ? await searchRangeInverse(context, asked, end.point)
      : await searchTextInverse(context, asked);
    return { matches, isStale: isStale || start.isStale || !!end?.isStale };
  }

  /** Every answer on a page. Rejects if there is no readable PDF of this build. */
  async answersOn(page: number, viewpoint: Viewpoint, spell: Spell): Promise<PageAnswers> {
    const context = this.#contextOf(viewpoint);
    const answers = await pageAnswers(context, page, spell);
    const placement = await context.pdf!.placementOf(page);
    const isSuspect = answers.isOfAnotherBuild || await context.pdf!.isInDoubt(page);
    const isOfAnotherBuild = isSuspect && await context.pdf!.isOfAnotherBuild();
    return answersOnPdf({ ...answers, isOfAnotherBuild }, placement);
  }

  /** Says that `answersOn` will soon be asked about a page. */
  prepare(page: number): void {
    this.#pdf?.prepare(page);
  }

  async survey(viewpoint: Viewpoint, spell: Spell): Promise<Survey> {
    const context = this.#contextOf(viewpoint);
    // Its digests need `node:crypto`, which no query should wait for.
    return new (await import("./survey.ts")).Survey(context, spell);
  }

  /** Whether TeX read a file, or one that was made from it. */
  isInBuild(source: Source, viewpoint: Viewpoint): boolean {
    return this.#contextOf(viewpoint).translator.isInBuild(source);
  }

  /** The files that were saved after the build, those that its inputs were made from included. */
  staleSources(viewpoint: Viewpoint): Source[] {
    return this.#contextOf(viewpoint).translator.staleSources();
  }

  /** Frees what PDFium holds. */
  close(): void {
    this.#pdf?.close();
  }

  #contextOf({ origins = [], buffers }: Viewpoint): SearchContext {
    return {
      content: this.#content,
      sources: this.#sources,
      copies: this.#copies,
      stored: this.#stored,
      borrowers: this.#borrowers,
      translator: new Translator(this.#lineage, origins, buffers),
      pdf: this.#pdf,
    };
  }
}
