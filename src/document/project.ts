import type { Content } from "../index/content.ts";
import { type FileFacts, readWhole, regularFile } from "../paths/disk.ts";
import type { Located } from "../paths/locate.ts";
import type { Mappings } from "../paths/path_map.ts";
import { SourcePaths } from "../paths/source_paths.ts";
import type { OpenPdf } from "../pdf/glyphs.ts";
import type { Search } from "../search/search.ts";
import { Sources } from "../source/sources.ts";
import type { Host } from "./host.ts";

/** What a project needs of its build. */
export interface BuildFacts {
  readonly host: Host;
  readonly located: Located;
  readonly content: Content;
  readonly maxSourceBytes: number;
}

/** An engine closes the SyncTeX file no later than this after the PDF. */
const FINISHING_MS = 2000;

const LARGEST_READ_WHOLE = 2 ** 26;

/** A build among the files around it: its sources and its PDF. */
export class Project {
  readonly paths: SourcePaths;
  readonly sources: Sources;
  #build: BuildFacts;
  #pdfPath: string;
  /** The version of the PDF that goes with this build. */
  #pdfSignature: string | undefined;
  #loading: Promise<Search> | undefined;
  #search: Search | undefined;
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
    return this.sources.byteLength + (this.#search?.byteLength ?? 0);
  }

  /** Whether the code for word precision may be loaded. Without it, the records still answer. */
  canRefine(): Promise<boolean> {
    return this.#load().then(() => true, () => false);
  }

  /** Runs a word-precise query. `isLatest` says that no newer build has begun. */
  async withSearch<T>(isLatest: boolean, query: (search: Search) => T | Promise<T>): Promise<T> {
    this.#queries++;
    try {
      const search = await this.#load();
      this.#followPdf(search, isLatest);
      return await query(search);
    } finally {
      if (--this.#queries === 0 && this.#closed) this.close();
    }
  }

  close(): void {
    this.#closed = true;
    if (this.#queries === 0) this.#search?.close();
  }

  #load(): Promise<Search> {
    const { host, content, located } = this.#build;
    return this.#loading ??= host.loadSearch().then(({ Search }) =>
      this.#search = new Search(content, this.sources, located.path)
    );
  }

  /** Gives the search the version of the PDF that goes with this build, if that is on disk. */
  #followPdf(search: Search, isLatest: boolean): void {
    const { host, located } = this.#build;
    const facts = regularFile(host.disk, this.#pdfPath);
    // On the DVI route the PDF comes after the records. With a newer build about, it is that one's.
    const isStillLatest = (): boolean =>
      regularFile(host.disk, located.path)?.signature === located.facts.signature;
    if (facts?.signature !== this.#pdfSignature && isLatest && isStillLatest()) {
      search.setPdf(undefined);
      this.#pdfSignature = facts?.signature;
    }
    if (!search.hasPdf && facts && facts.signature === this.#pdfSignature) {
      const lead = located.facts.modified - facts.modified;
      search.setPdf({
        isDatedWithBuild: lead >= 0 && lead < FINISHING_MS,
        open: () => this.#open(facts.signature),
        bytes: () => this.#read(facts),
      });
    }
  }

  #read({ size, signature }: FileFacts): Uint8Array {
    const { disk } = this.#build.host;
    const bytes = size <= LARGEST_READ_WHOLE ? readWhole(disk, this.#pdfPath) : undefined;
    if (bytes && regularFile(disk, this.#pdfPath)?.signature === signature) return bytes;
    throw new Error("the PDF is too large to read whole, or was replaced");
  }

  async #open(signature: string): Promise<OpenPdf> {
    const { disk, openPdf } = this.#build.host;
    const pdf = await openPdf(this.#pdfPath);
    if (regularFile(disk, this.#pdfPath)?.signature === signature) return pdf;
    pdf.close();
    throw new Error("the PDF was replaced while it was being read");
  }
}
