import { messageOf, SyncTexError } from "../error.ts";
import type { Content } from "../index/content.ts";
import { type Glyphs, type OpenPdf, PdfEngineFault } from "../pdf/glyphs.ts";
import type { Copies } from "../source/origins/copies.ts";
import type { Sources } from "../source/sources.ts";
import { BuildVerdict, fitsWell } from "./build_verdict.ts";
import type { StoredText } from "../source/stored/stored_text.ts";
import { PageText } from "./page_text.ts";
import { type Placement, Placements } from "./placement.ts";

/** About 100 MB of text pages. */
const MOST_PAGES_KEPT = 256;

/** One version of a PDF file. Both calls fail once the file is another. */
export interface PdfVersion {
  /** It was finished just before the records, as the engine's own PDF is. */
  isDatedWithBuild: boolean;
  open(): Promise<OpenPdf>;
  /** All of it, unless it is too large to hold. */
  bytes(): Uint8Array;
}

/**
 * One version of a PDF, read a page at a time. Pages and positions are those of the records, wherever
 * the PDF has them now. Nothing is opened until a page is asked for.
 */
export class PdfText {
  readonly content: Content;
  #sources: Sources;
  #copies: Copies;
  #stored: StoredText;
  readonly file: PdfVersion;
  #size = 0;
  #pdf: Promise<OpenPdf> | undefined;
  #placements: Placements | undefined;
  #verdict: BuildVerdict;
  #isOfAnotherBuild: Promise<boolean> | undefined;
  #pages = new Map<number, Promise<PageText | undefined>>();
  #prepared = new Map<number, Promise<Glyphs>>();
  #bytesByPage = new Map<number, number>();

  constructor(
    content: Content,
    sources: Sources,
    copies: Copies,
    stored: StoredText,
    file: PdfVersion,
  ) {
    this.content = content;
    this.#sources = sources;
    this.#copies = copies;
    this.#stored = stored;
    this.file = file;
    this.#verdict = new BuildVerdict(stored, file.isDatedWithBuild);
  }

  get byteLength(): number {
    let bytes = this.#pdf ? this.#size : 0;
    for (const pageBytes of this.#bytesByPage.values()) bytes += pageBytes;
    return bytes;
  }

  /** The text of a page that the records have, or `undefined` if the PDF cannot give it. */
  page(page: number): Promise<PageText | undefined> {
    const text = this.#pages.get(page) ?? this.#read(page);
    this.#pages.delete(page);
    this.#pages.set(page, text);
    if (this.#pages.size > MOST_PAGES_KEPT) {
      const [oldest] = this.#pages.keys();
      this.#pages.delete(oldest);
      this.#bytesByPage.delete(oldest);
    }
    return text;
  }

  /** The same for a caller that goes through all pages, and would only push the others out. */
  pageOnce(page: number): Promise<PageText | undefined> {
    return this.#pages.get(page) ?? this.#read(page);
  }

  /** Has PDFium start on a page that will soon be asked for. */
  prepare(page: number): void {
    if (this.#pages.has(page) || this.#prepared.has(page)) return;
    const glyphs = this.#glyphs(page);
    // Whoever asks for the page learns of a failure.
    glyphs.catch(() => {});
    this.#prepared.set(page, glyphs);
  }

  /** Where the records' pages are in it, or `undefined` if it cannot be read. */
  placements(): Promise<Placements | undefined> {
    return this.#place().catch(() => undefined);
  }

  /** Where a page of the records is in it, or `undefined` if that cannot be read. */
  async placementOf(page: number): Promise<Placement | undefined> {
    const placements = await this.placements();
    if (placements && !placements.known(page)) await this.page(page);
    return placements?.known(page);
  }

  /** Whether a page of the records may not be where, or what, the PDF shows. */
  async isInDoubt(page: number): Promise<boolean> {
    const placement = await this.placementOf(page);
    if (!placement || fitsWell(placement)) return false;
    if (!placement.isKnown) return true;
    const text = await this.page(page);
    return text !== undefined && await this.#verdict.differs(placement, text);
  }

  /** Whether the document as a whole is not the one that the records are of. */
  isOfAnotherBuild(): Promise<boolean> {
    return this.#isOfAnotherBuild ??= this.#verdict.weigh(
      this.content.pageNumbers,
      async (page) => ({
        text: await this.pageOnce(page),
        placement: await this.placementOf(page),
      }),
    );
  }

  /** Rejects, with the cause, if the file cannot be read or has other pages than the records. */
  async opened(): Promise<void> {
    const { surplus } = await this.#place().catch((cause) => {
      if (cause instanceof SyncTexError) throw cause;
      throw new SyncTexError("corrupt", `the PDF cannot be read: ${messageOf(cause)}`, { cause });
    });
    if (surplus === 0) return;
    const pages = this.content.pageNumbers.at(-1) ?? 0;
    throw new SyncTexError(
      "other-build",
      `the PDF is of another build: it has ${pages + surplus} pages, and the records ${pages}`,
    );
  }

  close(): void {
    this.#pdf?.then((pdf) => pdf.close()).catch(() => {});
    this.#pdf = this.#placements = this.#isOfAnotherBuild = undefined;
    this.#pages.clear();
    this.#prepared.clear();
    this.#bytesByPage.clear();
  }

  async #read(page: number): Promise<PageText | undefined> {
    const placements = await this.placements();
    const glyphs = (await placements?.read(page).catch(() => undefined))?.glyphs;
    if (!glyphs) return undefined;
    const text = new PageText(
      this.#sources,
      this.#copies,
      page,
      this.content.spans(page)!,
      glyphs,
      this.#stored,
    );
    if (this.#pages.has(page)) this.#bytesByPage.set(page, text.byteLength);
    return text;
  }

  async #place(): Promise<Placements> {
    if (this.#placements) return this.#placements;
    const { pageCount } = await this.#withPdf((pdf) => pdf);
    return this.#placements ??= new Placements(
      this.content,
      pageCount,
      this.file.isDatedWithBuild,
      (page) => {
        const prepared = this.#prepared.get(page);
        this.#prepared.delete(page);
        return prepared ?? this.#glyphs(page);
      },
    );
  }

  #glyphs(page: number): Promise<Glyphs> {
    return this.#withPdf((pdf) => pdf.glyphs(page));
  }

  /** The engine may have been restarted over another document, so a fault earns a second try. */
  #withPdf<T>(use: (pdf: OpenPdf) => T | Promise<T>): Promise<T> {
    const attempt = async (): Promise<T> => {
      const opening = this.#pdf ??= this.file.open();
      try {
        const pdf = await opening;
        this.#size = pdf.byteLength;
        return await use(pdf);
      } catch (error) {
        if (error instanceof PdfEngineFault && this.#pdf === opening) this.#pdf = undefined;
        throw error;
      }
    };
    return attempt().catch(attempt);
  }
}
