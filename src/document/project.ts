import type { Content } from "../index/content.ts";
import { regularFile } from "../paths/disk.ts";
import type { Located } from "../paths/locate.ts";
import type { Mappings } from "../paths/path_map.ts";
import { SourcePaths } from "../paths/source_paths.ts";
import type { OpenPdf } from "../pdf/glyphs.ts";
import type { PdfText } from "../align/pdf_text.ts";
import { Sources } from "../source/sources.ts";
import type { Host } from "./host.ts";

/** What a project needs of its build. */
export interface BuildFacts {
  readonly host: Host;
  readonly located: Located;
  readonly content: Content;
  readonly maxSourceBytes: number;
}

/** The code that aligns text, which a query from the records alone never loads. */
export type Refiner = typeof import("../align/refiner.ts");

let refiner: Promise<Refiner> | undefined;

/** A build among the files around it: its sources and its PDF. */
export class Project {
  readonly paths: SourcePaths;
  readonly sources: Sources;
  #build: BuildFacts;
  #pdfPath: string;
  /** The version of the PDF that goes with this build. */
  #pdfSignature: string | undefined;
  #pdf: PdfText | undefined;
  #queries = 0;
  #closed = false;

  constructor(build: BuildFacts, pdf: string, mappings: Mappings) {
    const { host: { disk }, content, located, maxSourceBytes: maxBytes } = build;
    this.#build = build;
    this.#pdfPath = pdf;
    this.paths = new SourcePaths(disk, content.file.inputs, {
      synctex: located.path,
      pdf,
      mappings,
    });
    this.sources = new Sources({
      disk,
      content,
      paths: this.paths,
      builtAt: located.facts.modified,
      maxBytes,
    });
    // An engine finishes the PDF first, so one that is no newer than the records is of this build.
    const facts = regularFile(disk, pdf);
    if (facts && facts.modified <= located.facts.modified) this.#pdfSignature = facts.signature;
  }

  get byteLength(): number {
    return this.sources.byteLength + (this.#pdf?.byteLength ?? 0);
  }

  /**
   * Runs a query with the PDF's text, which is `undefined` if there is no PDF of this build.
   * `isLatest` says that no newer build has begun.
   */
  async withText<T>(
    isLatest: boolean,
    query: (refiner: Refiner, pdf: PdfText | undefined) => Promise<T>,
  ): Promise<T> {
    this.#queries++;
    try {
      const code = await (refiner ??= import("../align/refiner.ts"));
      this.sources.read ??= (source) => code.readSource(this.sources, source);
      return await query(code, this.#currentPdf(code, isLatest));
    } finally {
      if (--this.#queries === 0 && this.#closed) this.close();
    }
  }

  close(): void {
    this.#closed = true;
    if (this.#queries === 0) this.#pdf?.close();
  }

  #currentPdf({ PdfText }: Refiner, isLatest: boolean): PdfText | undefined {
    const { host, content, located } = this.#build;
    const facts = regularFile(host.disk, this.#pdfPath);
    // On the DVI route the PDF comes after the records. With a newer build about, it is that one's.
    const isStillLatest = (): boolean =>
      regularFile(host.disk, located.path)?.signature === located.facts.signature;
    if (facts?.signature !== this.#pdfSignature && isLatest && isStillLatest()) {
      this.#pdf?.close();
      this.#pdf = undefined;
      this.#pdfSignature = facts?.signature;
    }
    if (!this.#pdf && facts && facts.signature === this.#pdfSignature) {
      this.#pdf = new PdfText(content, this.sources, () => this.#open(facts.signature), facts.size);
    }
    return this.#pdf;
  }

  async #open(signature: string): Promise<OpenPdf> {
    const { disk, openPdf } = this.#build.host;
    const pdf = await openPdf(this.#pdfPath);
    if (regularFile(disk, this.#pdfPath)?.signature === signature) return pdf;
    pdf.close();
    throw new Error("the PDF was replaced while it was being read");
  }
}
