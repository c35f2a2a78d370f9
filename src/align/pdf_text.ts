import { messageOf, SyncTexError } from "../error.ts";
import type { Content } from "../index/content.ts";
import { type Glyphs, type OpenPdf, PdfEngineFault } from "../pdf/glyphs.ts";
import type { Copies } from "../source/origins/copies.ts";
import type { Sources } from "../source/sources.ts";
import { PageText } from "./page_text.ts";

/** About 100 MB of text pages. */
const MOST_PAGES_KEPT = 256;

/** One version of a PDF file. Both calls fail once the file is another. */
export interface PdfVersion {
  open(): Promise<OpenPdf>;
  /** All of it, unless it is too large to hold. */
  bytes(): Uint8Array;
}

/** One version of a PDF, read a page at a time. Nothing is opened until a page is asked for. */
export class PdfText {
  readonly content: Content;
  #sources: Sources;
  #copies: Copies;
  readonly file: PdfVersion;
  #size = 0;
  #pdf: Promise<OpenPdf> | undefined;
  #pages = new Map<number, Promise<PageText | undefined>>();
  #prepared = new Map<number, Promise<Glyphs | undefined>>();
  #bytesByPage = new Map<number, number>();

  constructor(
    content: Content,
    sources: Sources,
    copies: Copies,
    file: PdfVersion,
  ) {
    this.content = content;
    this.#sources = sources;
    this.#copies = copies;
    this.file = file;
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
    if (!this.#pages.has(page) && !this.#prepared.has(page)) {
      this.#prepared.set(page, this.#tryGlyphs(page));
    }
  }

  /** Rejects, with the cause, if the file cannot be read or is plainly of another build. */
  async opened(): Promise<void> {
    try {
      await (this.#pdf ??= this.#openIfSameBuild());
    } catch (cause) {
      if (cause instanceof SyncTexError) throw cause;
      throw new SyncTexError("corrupt", `the PDF cannot be read: ${messageOf(cause)}`, { cause });
    }
  }

  close(): void {
    this.#pdf?.then((pdf) => pdf.close()).catch(() => {});
    this.#pdf = undefined;
    this.#pages.clear();
    this.#prepared.clear();
    this.#bytesByPage.clear();
  }

  async #read(page: number): Promise<PageText | undefined> {
    const reading = this.#prepared.get(page) ?? this.#tryGlyphs(page);
    this.#prepared.delete(page);
    const glyphs = await reading;
    if (!glyphs) return undefined;
    const text = new PageText(this.#sources, this.#copies, page, this.content.spans(page)!, glyphs);
    if (this.#pages.has(page)) this.#bytesByPage.set(page, text.byteLength);
    return text;
  }

  /** The engine may have been restarted over another document, so a fault earns a second try. */
  #tryGlyphs(page: number): Promise<Glyphs | undefined> {
    return this.#glyphs(page).catch(() => this.#glyphs(page)).catch(() => undefined);
  }

  async #glyphs(page: number): Promise<Glyphs> {
    const opening = this.#pdf ??= this.#openIfSameBuild();
    try {
      return await (await opening).glyphs(page);
    } catch (error) {
      if (error instanceof PdfEngineFault && this.#pdf === opening) this.#pdf = undefined;
      throw error;
    }
  }

  async #openIfSameBuild(): Promise<OpenPdf> {
    const pdf = await this.file.open();
    this.#size = pdf.byteLength;
    const lastPage = this.content.pageNumbers.at(-1) ?? 0;
    if (this.content.file.complete ? pdf.pageCount === lastPage : pdf.pageCount >= lastPage) {
      return pdf;
    }
    pdf.close();
    throw new SyncTexError(
      "other-build",
      `the PDF is of another build: it has ${pdf.pageCount} pages, and the records ${lastPage}`,
    );
  }
}
