import { dirname } from "node:path";
import { SyncTexError } from "../error.ts";
import { searchForward } from "../index/forward.ts";
import { searchInverse } from "../index/inverse.ts";
import type { PageMatch, SourceMatch } from "../index/query.ts";
import { nearestPageFirst } from "../index/rectangles.ts";
import type { Spans } from "../index/spans.ts";
import { respell } from "../paths/spelling.ts";
import type { Found } from "../search/context.ts";
import type { PageAnswers, Survey } from "../search/placed_word.ts";
import type { ForwardQuery, InverseQuery, QueryOptions } from "../search/query.ts";
import type { Search } from "../search/search.ts";
import type { Source } from "../source/sources.ts";
import type { Build } from "./build.ts";
import type { Caller } from "./caller.ts";
import type { Project } from "./project.ts";
import type { Answer, Info } from "./query.ts";

/**
 * A build as one caller sees it. The library, the daemon and the command all answer through this
 * class. It expects queries that have been checked.
 */
export class Answerer {
  #build: Build;
  #caller: Caller;
  #project: Project;
  #superseded: boolean;
  #spellings = new Map<string, string>();

  /** `superseded` says that the build is not, or not for long, the one on disk. */
  constructor(build: Build, caller: Caller, superseded: boolean) {
    this.#build = build;
    this.#caller = caller;
    this.#project = build.project(caller.target, caller.mappings);
    this.#project.sources.look++;
    this.#superseded = superseded || caller.target.isBusy(build.located);
  }

  async forward(query: ForwardQuery): Promise<Answer<PageMatch>> {
    this.checkBuild(query.build);
    const { sources } = this.#project;
    const { cwd } = this.#caller;
    const refines = await this.#refines(query);
    // The author's own file may be one that TeX never read.
    const source = sources.named(query.input, cwd) ??
      (refines ? sources.onDisk(query.input, cwd) : undefined);
    if (!source) return this.#answer({ matches: [], isStale: false });
    const { matches, isStale } = refines
      ? await this.#withSearch((search) => search.forward(source, query, this.#caller))
      : this.#recordedForward(source, query);
    return this.#answer({ matches: nearestPageFirst(matches, query.page), isStale });
  }

  async inverse(query: InverseQuery): Promise<Answer<SourceMatch>> {
    this.checkBuild(query.build);
    const spans = this.#build.content.spans(query.page);
    const { matches, isStale } = !spans
      ? { matches: [], isStale: false }
      : !await this.#refines(query)
      ? this.#recordedInverse(spans, query)
      : await this.#withSearch((search) => search.inverse(spans, query, this.#caller));
    for (const match of matches) {
      match.input = this.#spell(match.input);
      if (match.generated) match.generated.input = this.#spell(match.generated.input);
    }
    return this.#answer({ matches, isStale });
  }

  /** Holds on to the sources that are still as the build read them, to compare with later edits. */
  keepSources(): void {
    this.#project.sources.keep();
  }

  /** The files that were saved after the build, those that its inputs were made from included. */
  editedInputs(): Promise<string[]> {
    return this.#withSearch((search) =>
      search.staleSources(this.#caller).map(({ path }) => this.#spell(path))
    );
  }

  /** Every answer on a page of the records. Rejects if there is no readable PDF of this build. */
  answersOn(page: number): Promise<PageAnswers> {
    return this.#withSearch((search) =>
      search.answersOn(page, this.#caller, (path) => this.#spell(path))
    );
  }

  /** Says that `answersOn` will soon be asked about a page. */
  prepare(page: number): void {
    this.#withSearch((search) => search.prepare(page)).catch(() => {});
  }

  survey(): Promise<Survey> {
    return this.#withSearch((search) => search.survey(this.#caller, (path) => this.#spell(path)));
  }

  info(): Info {
    const { content: { file, pageNumbers }, located } = this.#build;
    const paths = [...file.inputs.keys()].map((tag) => this.#project.paths.pathOf(tag));
    return {
      file: this.#spell(located.path),
      build: located.facts.signature,
      pages: pageNumbers.length,
      inputs: [...new Set(paths)].map((path) => this.#spell(path)),
      complete: file.complete,
      stale: this.#superseded,
      ...file.mark && { sharpened: true },
      settings: structuredClone(file.header),
      warnings: file.problems.list().filter(({ severity }) => severity === "warning")
        .map(({ line, message }) => line === null ? message : `line ${line}: ${message}`),
    };
  }

  #refines({ refine }: QueryOptions): boolean | Promise<boolean> {
    return refine !== false && this.#project.canRefine();
  }

  #withSearch<T>(query: (search: Search) => T | Promise<T>): Promise<T> {
    return this.#project.withSearch(!this.#superseded, query);
  }

  #recordedForward(source: Source, { line, column }: ForwardQuery): Found<PageMatch> {
    const hasMovedOn = this.#hasMovedOn(source);
    // A sharpened file's columns are those of a text that has changed since.
    const caret = hasMovedOn ? undefined : column;
    const matches = searchForward(this.#build.content, source.lines, line, caret);
    return { matches, isStale: source.isStale() || hasMovedOn };
  }

  #recordedInverse(spans: Spans, { x, y }: InverseQuery): Found<SourceMatch> {
    const { sources } = this.#project;
    let hit = searchInverse(spans, x, y);
    if (!hit) return { matches: [], isStale: false };
    // A fragile frame's copy has been overwritten since, so the frame's end must stand in for it.
    const { shipout } = spans;
    const canStandIn = this.#build.content.file.inputs.has(shipout.tag) && shipout.line > 0;
    if (canStandIn && sources.withTag(hit.tag).provenance === "copy") {
      hit = { ...hit, ...shipout, column: null, precision: "near" };
    }
    const source = sources.withTag(hit.tag);
    const hasMovedOn = this.#hasMovedOn(source);
    if (hasMovedOn && hit.precision === "word") hit = { ...hit, column: null, precision: "line" };
    const { line, column, precision } = hit;
    return {
      matches: [{ input: source.path, line, column, precision }],
      isStale: hasMovedOn || source.isStale(),
    };
  }

  /** Without opening the file, a buffer must be taken to differ from it. */
  #hasMovedOn(source: Source): boolean {
    return source.isEdited() || source.bufferIn(this.#caller.buffers) !== undefined;
  }

  /** Throws unless `wanted` names this build, or none. */
  checkBuild(wanted: string | undefined): void {
    if (wanted == null || wanted === this.#build.located.facts.signature) return;
    throw new SyncTexError("other-build", `Cannot answer from build "${wanted}": it was replaced`);
  }

  #answer<Match>({ matches, isStale }: Found<Match>): Answer<Match> {
    const { complete } = this.#build.content.file;
    return { matches, complete, stale: this.#superseded || isStale };
  }

  #spell(path: string): string {
    let spelled = this.#spellings.get(path);
    if (spelled === undefined) {
      spelled = respell(this.#build.host.disk, path, dirname(this.#caller.target.output));
      this.#spellings.set(path, spelled);
    }
    return spelled;
  }
}
