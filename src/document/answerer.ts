import { dirname } from "node:path";
import { SyncTexError } from "../error.ts";
import type { PageMatch, SourceMatch } from "../index/query.ts";
import { nearestPageFirst } from "../index/rectangles.ts";
import { respell } from "../paths/spelling.ts";
import type { Found } from "../search/context.ts";
import type { PageAnswers } from "../search/placed_word.ts";
import type { ForwardQuery, InverseQuery, QueryOptions } from "../search/query.ts";
import type { Search } from "../search/search.ts";
import type { Survey } from "../search/survey.ts";
import type { Build } from "./build.ts";
import type { Caller } from "./caller.ts";
import { awaitsDriver } from "./dvi_route.ts";
import type { Project } from "./project.ts";
import type { Answer, Info } from "./query.ts";
import { RecordSearch } from "./record_search.ts";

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
      : await this.#records.forward(source, query);
    return this.#answer({ matches: nearestPageFirst(matches, query.page), isStale });
  }

  async inverse(query: InverseQuery): Promise<Answer<SourceMatch>> {
    this.checkBuild(query.build);
    const { matches, isStale } = await this.#refines(query)
      ? await this.#withSearch((search) => search.inverse(query, this.#caller))
      : await this.#records.inverse(query);
    for (const match of matches) {
      match.input = this.#spell(match.input);
      if (match.generated) match.generated.input = this.#spell(match.generated.input);
    }
    return this.#answer({ matches, isStale });
  }

  /** Whether the build read a file, or something that was made from it. */
  async reads(input: string): Promise<boolean> {
    const { sources } = this.#project;
    if (sources.named(input, this.#caller.cwd)) return true;
    const source = sources.onDisk(input, this.#caller.cwd);
    return source !== undefined &&
      await this.#withSearch((search) => search.isInBuild(source, this.#caller));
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

  get #records(): RecordSearch {
    return new RecordSearch(this.#build.content, this.#project.sources, this.#caller.buffers);
  }

  /** Throws unless `wanted` names this build, or none. */
  checkBuild(wanted: string | undefined): void {
    if (wanted == null || wanted === this.#build.located.facts.signature) return;
    throw new SyncTexError("other-build", `Cannot answer from build "${wanted}": it was replaced`);
  }

  #answer<Match>({ matches, isStale }: Found<Match>): Answer<Match> {
    const { complete } = this.#build.content.file;
    const { target } = this.#caller;
    // Who asks about the DVI file does not see the PDF.
    const isPdfOld = !/\.(dvi|xdv)$/i.test(target.output) && awaitsDriver(this.#build, target);
    return { matches, complete, stale: this.#superseded || isStale || isPdfOld };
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
