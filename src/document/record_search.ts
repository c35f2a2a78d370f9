import type { Content } from "../index/content.ts";
import { searchForward } from "../index/forward.ts";
import { searchInverse } from "../index/inverse.ts";
import type { PageMatch, PointQuery, SourceMatch } from "../index/query.ts";
import type { Found } from "../search/context.ts";
import type { ForwardQuery, InverseQuery } from "../search/query.ts";
import { rowsOfSelection, type Selection, selectionOf } from "../search/range_forward.ts";
import { extentsBetween, rangeMatch } from "../search/range_inverse.ts";
import { nearestFirst, type Piece, piecesOfSpans, wholeLine } from "../search/range_pieces.ts";
import type { Buffers } from "../source/buffers.ts";
import type { Source, Sources } from "../source/sources.ts";

/** The two queries on the records alone. It opens neither the PDF nor a source. */
export class RecordSearch {
  #content: Content;
  #sources: Sources;
  #buffers: Buffers | undefined;

  constructor(content: Content, sources: Sources, buffers: Buffers | undefined) {
    this.#content = content;
    this.#sources = sources;
    this.#buffers = buffers;
  }

  async forward(source: Source, query: ForwardQuery): Promise<Found<PageMatch>> {
    const selection = selectionOf(source, query);
    const rows = selection ? await this.#rowsOf(selection, query.page) : [];
    // A sharpened file's columns are those of a text that has changed since.
    const caret = selection || this.#hasMovedOn(source) ? undefined : query.column;
    const line = selection?.from.line ?? query.line;
    return {
      matches: rows.length > 0 ? rows : searchForward(this.#content, source.lines, line, caret),
      isStale: this.#isStale(source),
    };
  }

  async inverse(query: InverseQuery): Promise<Found<SourceMatch>> {
    if (!query.end) return this.#atPoint(query);
    const { pageNumbers } = this.#content;
    const extents = await extentsBetween(query, query.end, pageNumbers, this.#piecesOn);
    return {
      matches: extents.map(rangeMatch),
      isStale: extents.some(({ source }) => this.#isStale(source)),
    };
  }

  #atPoint({ page, x, y }: PointQuery): Found<SourceMatch> {
    const spans = this.#content.spans(page);
    let hit = spans && searchInverse(spans, x, y);
    if (!hit) return { matches: [], isStale: false };
    const standIn = this.#standInFor(hit.tag, page);
    if (standIn) hit = { ...hit, ...standIn, column: null, precision: "near" };
    const source = this.#sources.withTag(hit.tag);
    if (this.#hasMovedOn(source) && hit.precision === "word") {
      hit = { ...hit, column: null, precision: "line" };
    }
    const { line, column, precision } = hit;
    return {
      matches: [{ input: source.path, line, column, precision }],
      isStale: this.#isStale(source),
    };
  }

  #rowsOf(selection: Selection, pageHint: number | undefined): Promise<PageMatch[]> {
    const { source: { lines }, from, to } = selection;
    const pages = new Set<number>();
    let line = lines.mentionedFrom(from.line);
    for (; line !== undefined && line <= to.line; line = lines.mentionedFrom(line + 1)) {
      for (const page of lines.pagesMentioning(line)) pages.add(page);
    }
    const ends = [...pages].filter((_, at) => at === 0 || at === pages.size - 1);
    const near = pageHint == null ? ends : [...ends, pageHint];
    return rowsOfSelection(selection, nearestFirst(pages, near), this.#piecesOn);
  }

  #piecesOn = (page: number): Piece[] =>
    piecesOfSpans(this.#content.spans(page), (tag, line) => {
      const standIn = this.#standInFor(tag, page);
      return standIn
        ? wholeLine(this.#sources.withTag(standIn.tag), standIn.line, "near")
        : wholeLine(this.#sources.withTag(tag), line, "line");
    });

  /** A fragile frame's copy has been overwritten since, so the frame's end must stand in for it. */
  #standInFor(tag: number, page: number): { tag: number; line: number } | undefined {
    const { shipout } = this.#content.spans(page)!;
    const canStandIn = this.#content.file.inputs.has(shipout.tag) && shipout.line > 0;
    return canStandIn && this.#sources.withTag(tag).provenance === "copy" ? shipout : undefined;
  }

  #isStale(source: Source): boolean {
    return source.isStale() || this.#hasMovedOn(source);
  }

  /** Without opening the file, a buffer must be taken to differ from it. */
  #hasMovedOn(source: Source): boolean {
    return source.isEdited() || source.bufferIn(this.#buffers) !== undefined;
  }
}
