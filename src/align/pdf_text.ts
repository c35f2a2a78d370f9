import type { Content } from "../index/content.ts";
import { type Glyphs, type OpenPdf, PdfEngineFault, type PdfOpener } from "../pdf/glyphs.ts";
import { PageText } from "./page_text.ts";
import type { Sources } from "../source/sources.ts";

/** About 100 MB of text pages. */
const MOST_PAGES_KEPT = 256;

/** One version of a PDF, read a page at a time. Nothing is opened until a page is asked for. */
export class PdfText {
  #content: Content;
  #sources: Sources;
  #open: () => ReturnType<PdfOpener>;
  #size: number;
  #pdf: Promise<OpenPdf | undefined> | undefined;
  #pages = new Map<number, Promise<PageText | undefined>>();
  #bytesByPage = new Map<number, number>();

  /** `open` rejects once the file is no longer this version, whose size is `size`. */
  constructor(content: Content, sources: Sources, open: () => ReturnType<PdfOpener>, size: number) {
    this.#content = content;
    this.#sources = sources;
    this.#open = open;
    this.#size = size;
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

  close(): void {
    this.#pdf?.then((pdf) => pdf?.close()).catch(() => {});
    this.#pdf = undefined;
    this.#pages.clear();
    this.#bytesByPage.clear();
  }

  async #read(page: number): Promise<PageText | undefined> {
    // The engine may have been restarted over another document, so a fault earns a second try.
    const glyphs = await this.#glyphs(page).catch(() => this.#glyphs(page)).catch(() => undefined);
    if (!glyphs) return undefined;
    const text = new PageText(this.#content, this.#sources, page, glyphs);
    this.#bytesByPage.set(page, text.byteLength);
    return text;
  }

  async #glyphs(page: number): Promise<Glyphs | undefined> {
    const opening = this.#pdf ??= this.#openIfSameBuild();
    try {
      return await (await opening)?.glyphs(page);
    } catch (error) {
      if (error instanceof PdfEngineFault && this.#pdf === opening) this.#pdf = undefined;
      throw error;
    }
  }

  async #openIfSameBuild(): Promise<OpenPdf | undefined> {
    const pdf = await this.#open();
    const lastPage = this.#content.pageNumbers.at(-1) ?? 0;
    if (this.#content.file.complete ? pdf.pageCount === lastPage : pdf.pageCount >= lastPage) {
      return pdf;
    }
    pdf.close();
    return undefined;
  }
}
