import { type SyncTexData, withByteSource } from "../format/byte_source.ts";
import type { Header } from "../format/header.ts";
import { type Limits, withDefaults } from "../format/limits.ts";
import { parse } from "../format/parse.ts";
import type { Problem } from "../format/problems.ts";
import { Content } from "./content.ts";
import { searchForward } from "./forward.ts";
import { searchInverse } from "./inverse.ts";
import { type PageRecord, walkRecords } from "./page_records.ts";
import {
  checkLineQuery,
  checkPointQuery,
  type LineQuery,
  type PageMatch,
  type PointQuery,
  type SourceMatch,
} from "./query.ts";
import { RecordedInputs } from "./recorded_inputs.ts";
import { nearestPageFirst } from "./rectangles.ts";

/** Options of {@linkcode SyncTexIndex.parse}. */
export interface ParseOptions {
  /** Bounds on the data. Each has a default. */
  limits?: Partial<Limits>;
}

/** One opening of a source file. A file that is read twice has two tags. */
export interface Input {
  /** The number by which records refer to it. */
  tag: number;
  /** As recorded. Bytes that are not UTF-8 are read as Windows-1252. */
  name: string;
}

/** An index over content that is already parsed. Not part of the public interface. */
export let indexOver: (content: Content) => SyncTexIndex;

/**
 * The SyncTeX data alone: synchronous queries, names as recorded, and no file system.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { readFile } from "node:fs/promises";
 * import { SyncTexIndex } from "@syncline/synctex";
 *
 * const index = await SyncTexIndex.parse(await readFile("fixtures/pdflatex/paper.synctex.gz"));
 * const [place] = index.forward({ input: "paper.tex", line: 12 });
 * const [source] = index.inverse({ page: place.page, x: place.x + 1, y: place.y + 1 });
 * assert.equal(source.line, 12);
 * ```
 */
export class SyncTexIndex {
  #content: Content;
  #inputs: RecordedInputs;

  static {
    indexOver = (content) => new SyncTexIndex(content);
  }

  private constructor(content: Content) {
    this.#content = content;
    this.#inputs = new RecordedInputs(content);
  }

  /** Reads plain or gzip data. A cut-off file gives its complete pages. */
  static async parse(data: SyncTexData, options: ParseOptions = {}): Promise<SyncTexIndex> {
    const limits = withDefaults(options.limits);
    const file = await withByteSource(data, (source) => parse(source, limits));
    return new SyncTexIndex(new Content(file, limits));
  }

  /** The file's settings. */
  get header(): Header {
    return structuredClone(this.#content.file.header);
  }

  /** Every opening of a file, in order. */
  get inputs(): Input[] {
    return [...this.#inputs.names].map(([tag, name]) => ({ tag, name }));
  }

  /** The numbers of the complete pages, ascending. */
  get pages(): number[] {
    return [...this.#content.pageNumbers];
  }

  /** False if the file has no postamble: the build stopped, or the file is cut off. */
  get complete(): boolean {
    return this.#content.file.complete;
  }

  /** True if `syncline sharpen` wrote the file. Both queries then answer to the word. */
  get sharpened(): boolean {
    return this.#content.isSharpened;
  }

  /** The file's departures from the grammar. */
  get problems(): Problem[] {
    return this.#content.file.problems.list();
  }

  /** Walks a page's records in file order, each box before its contents, with forms in place. */
  *records(page: number): Generator<PageRecord> {
    const records = this.#content.records(page);
    if (records) yield* walkRecords(records, this.#content.engine);
  }

  /** Where a source line went. A relative name starts from the folder that TeX ran in. */
  forward(query: LineQuery): PageMatch[] {
    checkLineQuery(query);
    const file = this.#inputs.find(query.input);
    if (!file) return [];
    return nearestPageFirst(
      searchForward(this.#content, file, query.line, query.column),
      query.page,
    );
  }

  /** Where a point came from. There is no match on a page that is absent or blank. */
  inverse(query: PointQuery): SourceMatch[] {
    checkPointQuery(query);
    const spans = this.#content.spans(query.page);
    const hit = spans && searchInverse(spans, query.x, query.y);
    if (!hit) return [];
    const { tag, line, column, precision } = hit;
    return [{ input: this.#inputs.names.get(tag)!, line, column, precision }];
  }
}
