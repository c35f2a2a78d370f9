import { PAGE_OF_SOURCE } from "../align/excerpts.ts";
import type { Reach } from "../align/page_text.ts";
import type { PdfText } from "../align/pdf_text.ts";
import { FRONT_PAGES } from "../format/parse.ts";
import { searchForward } from "../index/forward.ts";
import type { PageMatch, Precision } from "../index/query.ts";
import { pageMatch } from "../index/rectangles.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import type { SearchContext } from "./context.ts";
import type { Finder, Range } from "./page_rectangles.ts";

/** Enough for a frame with many overlays, and under a second of PDFium's time. */
const MOST_PAGES = 24;

/** Each round lands nearer to a line that has moved. More than two are rare. */
const MOST_ROUNDS = 6;

/** A forward query in terms of the text that pages are aligned with. */
export interface TextQuery {
  source: Source;
  text: SourceText;
  /** The line's text, by offsets. */
  from: number;
  to: number;
  /** The offset of the character that the caret means. */
  character: number | undefined;
  /** The line's number in the records, and their answer for it. */
  line: number;
  rough: PageMatch[];
  pageHint: number | undefined;
}

/** Tries pages from the likeliest to the least likely, and stops at the first that have the text. */
export class PageSearch {
  #pdf: PdfText;
  #context: SearchContext;
  #query: TextQuery;

  constructor(context: SearchContext, pdf: PdfText, query: TextQuery) {
    this.#pdf = pdf;
    this.#context = context;
    this.#query = query;
  }

  async find(range: Range, finder: Finder, precision: Precision): Promise<PageMatch[]> {
    const on = async (page: number, reach: Reach, shown = range): Promise<PageMatch[]> => {
      const text = await this.#pdf.page(page);
      if (!text) return [];
      let { attributions } = await text.aligned(reach);
      if (
        reach === "near" && text.isProvisional(attributions, shown.source, shown.from, shown.to)
      ) {
        ({ attributions } = await text.aligned("far"));
      }
      return finder(text, attributions, shown).map((row) => pageMatch(page, row, precision));
    };
    const named = this.#namedPages(range, precision);
    // Only what prints is worth a search beyond the pages that the records name.
    const prints = this.#query.text.printsWithin(range.from, range.to);
    // A running head is found only far, and must not win over the heading on the next page.
    for (const reach of prints ? ["near", "far"] as const : ["near"] as const) {
      const matches: PageMatch[] = [];
      for (const page of named.pages) {
        matches.push(...await on(page, reach));
        if (matches.length > 0 && named.onlyOne) break;
      }
      if (matches.length > 0) return this.#withUnread(matches, named.pages, precision);
      for (const page of prints ? this.#neighbouringPages(named.pages) : []) {
        const found = await on(page, reach);
        if (found.length > 0) return found;
      }
    }
    const isKept = precision === "word" && this.#query.text.isKept(range.from);
    if (!prints && !isKept) return [];
    for await (const [page, shown] of this.#storedPlaces(range, precision, named.pages[0] ?? 0)) {
      const found = await on(page, "far", shown);
      if (found.length > 0) return found;
    }
    return [];
  }

  /** If a range is stored for later: the pages that may show it, and the range that they lead to. */
  async *#storedPlaces(
    range: Range,
    precision: Precision,
    start: number,
  ): AsyncGenerator<[page: number, Range]> {
    const { stored, borrowers, content } = this.#context;
    await stored.read();
    const catalogue = stored.catalogue();
    const passages = catalogue.within(
      range.source,
      range.from,
      precision === "word" ? range.from + 1 : range.to,
    );
    for (const passage of passages) {
      const [first] = catalogue.alike(passage);
      const offset = first.printed.offsets[passage.printed.offsets.indexOf(range.from)];
      const shown = first === passage || offset === undefined
        ? range
        : { source: first.source, from: offset, to: offset + 1 };
      for (const page of stored.pagesShowing(passage)) {
        if (content.file.pages.has(page)) yield [page, shown];
      }
    }
    if (passages.every(({ store }) => store === "index")) return;
    for (const page of await borrowers.around(start, MOST_PAGES)) yield [page, range];
  }

  /** The pages that the records name. In a block of many pages, the offset tells which to try. */
  #namedPages(range: Range, precision: Precision): { pages: number[]; onlyOne: boolean } {
    const { source, text, line, rough, pageHint } = this.#query;
    const pages = pagesOf(rough);
    const end = source.lines.mentionedFrom(line) ?? line;
    const [from, to] = [
      text.startOf((source.lines.typesetBefore(line) ?? 0) + 1),
      text.startOf(end + 1),
    ];
    const isLong = to - from > PAGE_OF_SOURCE && (precision === "word" || end !== line);
    const expected = isLong
      ? pages[Math.floor(pages.length * (range.from - from) / (to - from))]
      : pageHint;
    const nearest = byDistance(pages, expected ?? 0).slice(0, MOST_PAGES);
    return { pages: isLong ? nearest : byDistance(nearest, 0), onlyOne: isLong };
  }

  /** A line on more pages than are read keeps the records' answer for the others. */
  #withUnread(matches: PageMatch[], read: number[], precision: Precision): PageMatch[] {
    if (precision === "word") return matches;
    const unread = this.#query.rough.filter((match) =>
      match.precision === "line" && !read.includes(match.page)
    );
    return [...matches, ...unread].sort((a, b) => a.page - b.page);
  }

  /**
   * An argument that opens on this line, a word counted with the line before, a title, and a block
   * that fills the pages between the lines around it.
   */
  #neighbouringPages(tried: number[]): number[] {
    const { source: { lines }, text, line, from } = this.#query;
    const { content } = this.#pdf;
    const before = lines.typesetBefore(line);
    const first = before === undefined ? undefined : lines.placesOf(before).at(-1)?.page;
    let after = lines.mentionedFrom(line + 1);
    while (after !== undefined && lines.placesOf(after).length === 0) {
      after = lines.mentionedFrom(after + 1);
    }
    const last = after === undefined ? lines.pages.at(-1) : lines.placesOf(after).at(-1)?.page;
    const between = content.pageNumbers.filter((page) =>
      page >= (first ?? lines.pages[0]) && page <= (last ?? 0)
    );
    const [start, end] = [text.startOf(before ?? 0), text.startOf((after ?? Infinity) + 1)];
    const expected = between[Math.floor(between.length * (from - start) / (end - start))] ?? 0;
    const pages = [
      ...pagesOf(searchForward(content, lines, line + 1)).slice(0, 2),
      ...first === undefined ? content.pageNumbers.slice(0, FRONT_PAGES) : [first],
      ...byDistance(between, expected).slice(0, MOST_PAGES),
    ];
    return [...new Set(pages)].filter((page) => !tried.includes(page));
  }
}

/** The number that a line had in the build, whose own text of the source was never seen. */
export async function lineInBuild(pdf: PdfText, source: Source, line: number): Promise<number> {
  const tried = new Set<number>();
  let guess = line;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const expected = searchForward(pdf.content, source.lines, guess)[0]?.page ?? 0;
    if (round > 0 && guess !== line && tried.has(expected)) break;
    const page = byDistance(source.lines.pages, expected).find((page) => !tried.has(page));
    if (page === undefined) break;
    tried.add(page);
    const found = (await (await pdf.page(page))?.aligned("near"))?.drift?.lineThen(source, line);
    if (found === guess) break;
    guess = found ?? guess;
  }
  return guess;
}

function pagesOf(matches: PageMatch[]): number[] {
  return [...new Set(matches.map(({ page }) => page))];
}

function byDistance(pages: readonly number[], from: number): number[] {
  return [...pages].sort((a, b) => Math.abs(a - from) - Math.abs(b - from));
}
