import process from "node:process";
import { Answerer } from "../document/answerer.ts";
import { Build, type DocumentLimits } from "../document/build.ts";
import type { Caller } from "../document/caller.ts";
import { type Answer, checkForwardQuery, checkInverseQuery, type Info } from "../document/query.ts";
import { SyncTexError } from "../error.ts";
import { checkName, invalid, type PageMatch, type SourceMatch } from "../index/query.ts";
import { indexOver, type SyncTexIndex } from "../index/synctex_index.ts";
import { quietly } from "../paths/disk.ts";
import { Target } from "../paths/locate.ts";
import { type Origins, toOrigins } from "../paths/origins.ts";
import { type PathMap, toMappings } from "../paths/path_map.ts";
import { absolutePath, realPathSoFar } from "../paths/spelling.ts";
import type { ForwardQuery, InverseQuery } from "../search/query.ts";
import type { SharpenOptions } from "../sharpen/sharpen.ts";
import { nodeHost } from "./node_host.ts";

/** Options of {@linkcode SyncTexDocument.open}. */
export interface OpenOptions {
  /** A further folder to look in for the SyncTeX file, relative to the output's. Default: none. */
  directory?: string;
  /** Where the build's folders are now, if that cannot be inferred. Default: none. */
  pathMap?: PathMap;
  /** Generated files and what each was made from: `{ "paper.tex": "paper.md" }`. Default: none. */
  origins?: Origins;
  /** Bounds on the data and the sources. Each has a default. */
  limits?: Partial<DocumentLimits>;
}

/**
 * One build on disk, with real paths and word precision. It keeps answering for that build, marked
 * `stale` once there is a newer one; open the document again to follow.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { SyncTexDocument } from "@syncline/synctex";
 *
 * const document = await SyncTexDocument.open("fixtures/pdflatex/paper.pdf");
 * const [word] = (await document.forward({ input: "paper.tex", line: 12, column: 5 })).matches;
 * const click = { page: word.page, x: word.x + 1, y: word.y + word.height / 2 };
 * const [source] = (await document.inverse(click)).matches;
 * assert.deepEqual([source.line, source.column, source.precision], [12, 5, "word"]);
 * document.close();
 * ```
 */
export class SyncTexDocument {
  #build: Build;
  #caller: Caller;
  #index: SyncTexIndex | undefined;

  private constructor(build: Build, caller: Caller) {
    this.#build = build;
    this.#caller = caller;
  }

  /** Reads the newest SyncTeX file of `output`, which names the PDF, the DVI or that file itself. */
  static async open(output: string, options: OpenOptions = {}): Promise<SyncTexDocument> {
    checkName("output", output);
    if (options.directory != null) checkName("directory", options.directory);
    const { disk } = nodeHost;
    const cwd = quietly(() => process.cwd());
    const target = new Target(disk, absolutePath(disk, cwd ?? "/", output), options.directory);
    const caller = {
      target,
      mappings: toMappings(options.pathMap, cwd ?? "/"),
      origins: toOrigins(options.origins, cwd ?? "/"),
      cwd,
    };
    const build = await Build.load(nodeHost, target.locateOrThrow(), options);
    // Fixes which PDF and which texts go with this build.
    build.project(target, caller.mappings).sources.keep();
    return new SyncTexDocument(build, caller);
  }

  /** The build's SyncTeX data. */
  get index(): SyncTexIndex {
    return this.#index ??= indexOver(this.#build.content);
  }

  /** Where a source line, or the word at a column of it, went. */
  async forward(query: ForwardQuery): Promise<Answer<PageMatch>> {
    checkForwardQuery(query);
    return await this.#answerer().forward(query);
  }

  /** Where the character at a point was written. */
  async inverse(query: InverseQuery): Promise<Answer<SourceMatch>> {
    checkInverseQuery(query);
    return await this.#answerer().inverse(query);
  }

  /**
   * Says that a file now has this text, as in an editor's unsaved buffer. Queries and answers are
   * then in terms of it. `null` goes back to the file on disk, which is never written.
   */
  setText(input: string, text: string | null): void {
    checkName("input", input);
    if (text !== null && typeof text !== "string") throw invalid("text", text, "a string or null");
    const { target, mappings, cwd } = this.#caller;
    const { sources } = this.#build.project(target, mappings);
    if (text !== null && text.length > sources.maxBytes) {
      throw new SyncTexError(
        "limit",
        `Cannot set the text of "${input}": it is over maxSourceBytes, which is ${sources.maxBytes}`,
      );
    }
    const { disk } = nodeHost;
    const source = sources.named(input, cwd) ?? sources.onDisk(input, cwd);
    const path = realPathSoFar(disk, source?.path ?? absolutePath(disk, cwd ?? "/", input));
    // A query under way keeps the texts that it began with.
    const buffers = new Map(this.#caller.buffers);
    if (text === null) buffers.delete(path);
    else buffers.set(path, { text });
    this.#caller = { ...this.#caller, buffers };
  }

  /** The text of a SyncTeX file that holds this build's answers, in UTF-8. It writes nothing. */
  async sharpen(options: SharpenOptions = {}): Promise<ReadableStream<Uint8Array>> {
    const { sharpen } = await import("../sharpen/sharpen.ts");
    // Viewers name the files on disk.
    const answerer = this.#answerer({ ...this.#caller, buffers: undefined });
    return await sharpen(this.#build, this.#caller.target, answerer, options);
  }

  /** A summary of the build. */
  info(): Info {
    return this.#answerer().info();
  }

  /** Frees the memory that PDFium holds for this document, which no garbage collector would. */
  close(): void {
    this.#build.close();
  }

  /** Closes the document at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }

  #answerer(caller: Caller = this.#caller): Answerer {
    const now = quietly(() => this.#caller.target.locate());
    const superseded = now?.facts.signature !== this.#build.located.facts.signature;
    return new Answerer(this.#build, caller, superseded);
  }
}
