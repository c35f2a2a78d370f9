import { dirname } from "node:path";
import { searchForward } from "../index/forward.ts";
import { type Hit, searchInverse } from "../index/inverse.ts";
import type { PageMatch, SourceMatch } from "../index/query.ts";
import { nearestPageFirst } from "../index/rectangles.ts";
import { Field, Role, type Spans } from "../index/spans.ts";
import type { Target } from "../paths/locate.ts";
import type { Mappings } from "../paths/path_map.ts";
import { respell } from "../paths/spelling.ts";
import type { TextHit } from "../align/refine_inverse.ts";
import type { Source } from "../source/sources.ts";
import type { Buffers } from "../source/buffers.ts";
import { SyncTexError } from "../error.ts";
import { Edge, edgeOf, rectangleOf } from "../pdf/glyphs.ts";
import { union } from "../index/rectangles.ts";
import type { PageAnswers } from "./placed_word.ts";
import type { Build } from "./build.ts";
import type { Project } from "./project.ts";
import {
  type Answer,
  DEFAULT_COLUMN_ENCODING,
  type ForwardQuery,
  type Info,
  type InverseQuery,
} from "./query.ts";

/** Who is asking. */
export interface Caller {
  target: Target;
  mappings: Mappings;
  /** Where relative input names start. Without it, they start from the project's folder. */
  cwd: string | undefined;
  /** Generated files and what each was made from, as absolute paths. */
  origins?: [generated: string, original: string][];
  buffers?: Buffers;
}

/**
 * A build as one caller sees it. The library, the daemon and the command all answer through this
 * class. It expects queries that have been checked.
 */
export class Answerer {
  #build: Build;
  #caller: Caller;
  #project: Project;
  #superseded: boolean;

  /** `superseded` says that the build is not, or not for long, the one on disk. */
  constructor(build: Build, caller: Caller, superseded: boolean) {
    this.#build = build;
    this.#caller = caller;
    this.#project = build.project(caller.target, caller.mappings);
    this.#superseded = superseded || caller.target.isBusy(build.located);
  }

  async forward(query: ForwardQuery): Promise<Answer<PageMatch>> {
    this.#checkBuild(query.build);
    const source = this.#project.sources.named(query.input, this.#caller.cwd);
    if (!source) return this.#answer([], undefined);
    const rough = searchForward(this.#build.content, source.lines, query.line);
    const matches = query.refine === false
      ? rough
      : await this.#refineForward(query, source, rough);
    return this.#answer(nearestPageFirst(matches, query.page), source);
  }

  async inverse(query: InverseQuery): Promise<Answer<SourceMatch>> {
    this.#checkBuild(query.build);
    const spans = this.#build.content.spans(query.page);
    const hit = spans && searchInverse(spans, query.x, query.y);
    if (!hit) return this.#answer([], undefined);

    const found = query.refine === false ? undefined : await this.#refineInverse(query, spans, hit);
    if (found) {
      const { origin: { source, text }, offset, precision } = found;
      const column = precision === "word"
        ? text.columnAt(offset, query.columnEncoding ?? DEFAULT_COLUMN_ENCODING)
        : null;
      return this.#answer([{
        input: this.#spell(source.path),
        line: text.lineAt(offset),
        column,
        precision,
      }], source);
    }
    const { tag, line, column, precision } = this.#outsideCopies(hit, spans);
    const source = this.#project.sources.withTag(tag);
    return this.#answer([{ input: this.#spell(source.path), line, column, precision }], source);
  }

  /** Holds on to the sources that are still as the build read them, to compare with later edits. */
  keepSources(): void {
    for (const source of this.#project.sources.withProvenance("author")) source.text();
  }

  /** The files that were saved after the build. */
  editedInputs(): string[] {
    return this.#project.sources.withProvenance("author")
      .filter((source) => source.version().edited).map(({ path }) => this.#spell(path));
  }

  /** Every answer on a page of the records. Rejects if there is no readable PDF of this build. */
  answersOn(page: number): Promise<PageAnswers> {
    return this.#project.withText(!this.#superseded, async (_, pdf) => {
      const text = await pdf?.page(page);
      if (!text) throw new SyncTexError("not-found", "There is no readable PDF of this build");
      const spans = this.#build.content.spans(page)!;
      const { scale, x, y } = spans.engine;
      const pathOf = (tag: number): string => this.#spell(this.#project.sources.withTag(tag).path);
      const words = (await text.origins("far")).flatMap((origin, token) => {
        if (!origin) return [];
        const { glyphs } = text.tokens[token];
        const [first, last] = [origin.offsets[0], origin.end - 1]
          .map((offset) => origin.text.columnAt(offset, "utf-32"));
        return [{
          ...glyphs.map((glyph) => rectangleOf(text.glyphs, glyph)).reduce(union),
          baseline: edgeOf(text.glyphs, glyphs[0], Edge.Baseline),
          input: this.#spell(origin.source.path),
          line: origin.text.lineAt(origin.offsets[0]),
          columns: origin.generated ? null : [first, Math.max(first, last)] as [number, number],
          isEcho: text.clues[token].kind === "echo",
        }];
      });
      return {
        page,
        words,
        spans: spans.all().map((span) => ({
          ...spans.rectangle(span),
          baseline: y + scale * spans.get(span, Field.Baseline),
          input: pathOf(spans.get(span, Field.Tag)),
          line: spans.get(span, Field.Line),
          until: spans.get(span, Field.Until),
          role: spans.get(span, Field.Role),
          rowLeft: x + scale * spans.get(span, Field.RowLeft),
          rowRight: x + scale * spans.get(span, Field.RowRight),
        })),
        shipout: this.#build.content.file.inputs.has(spans.shipout.tag)
          ? { input: pathOf(spans.shipout.tag), line: spans.shipout.line }
          : undefined,
        isOfAnotherBuild: false,
      };
    });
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
      settings: structuredClone(file.header),
      warnings: file.problems.list().filter(({ severity }) => severity === "warning")
        .map(({ line, message }) => line === null ? message : `line ${line}: ${message}`),
    };
  }

  #refineForward(query: ForwardQuery, source: Source, rough: PageMatch[]): Promise<PageMatch[]> {
    return this.#project.withText(!this.#superseded, async (refiner, pdf) => {
      const { line, column, hint } = query;
      const text = (pdf || hint) && source.text();
      if (!text) return rough;
      const caret = column == null
        ? hint ? refiner.caretOf(text, line, hint) : undefined
        : text.offsetAt(line, column, query.columnEncoding ?? DEFAULT_COLUMN_ENCODING);
      const textQuery = {
        sources: this.#project.sources,
        source,
        text,
        line,
        caret,
        pageHint: query.page,
        rough,
      };
      const matches = pdf ? await refiner.refineForward(this.#build.content, pdf, textQuery) : [];
      if (matches.length > 0) return matches;
      // After an edit, the records' line of that number may be another line.
      if (source.version().edited) return rough.map((match) => ({ ...match, precision: "near" }));
      const isOwnLine = rough[0]?.precision === "line";
      return hint && caret !== undefined && isOwnLine
        ? refiner.rowAtCaretFirst(rough, text, line, caret)
        : rough;
    });
  }

  #refineInverse(query: InverseQuery, spans: Spans, hit: Hit): Promise<TextHit | undefined> {
    return this.#project.withText(!this.#superseded, async (refiner, pdf) => {
      const { tag, line, span } = this.#outsideCopies(hit, spans);
      const source = this.#project.sources.withTag(tag);
      const window = refiner.windowOf(
        source,
        line,
        tag === hit.tag ? spans.get(span, Field.Until) : line,
      );
      const text = await pdf?.page(query.page);
      if (text?.tokens.length) {
        const onGraphic = spans.get(span, Field.Role) === Role.Graphic && hit.precision === "line";
        return refiner.refineInverse(text, query, window, onGraphic);
      }
      return query.hint
        ? refiner.inverseFromContext(query.hint.context, query.hint.offset, window, query.page)
        : undefined;
    });
  }

  /** A fragile frame's copy has been overwritten since, so the frame's end must stand in for it. */
  #outsideCopies(hit: Hit, { shipout }: Spans): Hit {
    const isCopy = this.#project.sources.withTag(hit.tag).provenance === "copy";
    const canStandIn = this.#build.content.file.inputs.has(shipout.tag) && shipout.line > 0;
    return isCopy && canStandIn ? { ...hit, ...shipout, column: null, precision: "near" } : hit;
  }

  #checkBuild(wanted: string | undefined): void {
    if (wanted == null || wanted === this.#build.located.facts.signature) return;
    throw new SyncTexError("other-build", `Cannot answer from build "${wanted}": it was replaced`);
  }

  #answer<Match>(matches: Match[], source: Source | undefined): Answer<Match> {
    const stale = this.#superseded || source?.version().edited === true;
    return { matches, complete: this.#build.content.file.complete, stale };
  }

  #spell(path: string): string {
    return respell(this.#build.host.disk, path, dirname(this.#caller.target.output));
  }
}
