import { lowerBound } from "../binary_search.ts";
import { FRONT_PAGES } from "../format/parse.ts";
import type { Content } from "../index/content.ts";
import { searchForward } from "../index/forward.ts";
import type { PageMatch, Precision, Rectangle } from "../index/query.ts";
import { pageMatch } from "../index/rectangles.ts";
import type { Origins } from "./alignment.ts";
import { PAGE_OF_SOURCE } from "./excerpts.ts";
import { type Range, rectanglesOfRange, rectanglesOfWord } from "./page_rectangles.ts";
import type { PageText, Reach } from "./page_text.ts";
import type { PdfText } from "./pdf_text.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source, Sources } from "../source/sources.ts";

/** Enough for a frame with many overlays, and under a second of PDFium's time. */
const MOST_PAGES = 24;

/** In a talk, a heading may be printed nowhere but in the contents. */
const HEADING = /\\(?:part|chapter|(?:sub)*section)\b/;

/** A forward query in terms of the source's text. */
export interface TextQuery {
  sources: Sources;
  source: Source;
  text: SourceText;
  line: number;
  caret: number | undefined;
  pageHint: number | undefined;
  /** The answer from the records alone. */
  rough: PageMatch[];
}

type Finder = (text: PageText, origins: Origins, range: Range) => Rectangle[];

/** The rectangles of the word at the caret, or else of the line's own text, if they are found. */
export async function refineForward(
  content: Content,
  pdf: PdfText,
  query: TextQuery,
): Promise<PageMatch[]> {
  const { source, text, line, caret } = query;
  const wholeLine = { source, from: text.startOf(line), to: text.startOf(line + 1) };
  const { offsets } = text.read().printed;
  const printsText = lowerBound(offsets, wholeLine.to) > lowerBound(offsets, wholeLine.from);
  // Only a blank line is given up: one of nothing but commands or a comment may be verbatim.
  if (text.text.slice(wholeLine.from, wholeLine.to).trim() === "") return [];

  const search = new PageSearch(content, pdf, query);
  const at = caret === undefined ? undefined : characterMeant(text.text, caret, wholeLine);
  const word = at === undefined ? undefined : { source, from: at, to: at + 1 };
  // Only text is worth a search beyond the pages that the records name.
  const wordIsText = at !== undefined && offsets[lowerBound(offsets, at)] === at &&
    text.text[at] !== "\\";
  const matches = word ? await search.find(word, rectanglesOfWord, "word", wordIsText) : [];
  return matches.length > 0
    ? matches
    : await search.find(wholeLine, rectanglesOfRange, "line", printsText);
}

/** A caret means its own character, the word that it follows, or else the next text on the line. */
function characterMeant(text: string, caret: number, line: Range): number | undefined {
  const isBlank = (at: number): boolean => at >= line.to || /[\s~]/.test(text[at]);
  const closes = isBlank(caret) || text[caret] === "}";
  if (closes && caret > line.from && /[^\s~{}$]/.test(text[caret - 1])) return caret - 1;
  const skipped =
    /^(?:[\s~{}$]|\\[-'`"^~=.])*/.exec(text.slice(caret, Math.min(line.to, caret + 200)))![0];
  return caret + skipped.length < line.to ? caret + skipped.length : undefined;
}

/** Tries pages from the likeliest to the least likely, and stops at the first that have the text. */
class PageSearch {
  #content: Content;
  #pdf: PdfText;
  #query: TextQuery;

  constructor(content: Content, pdf: PdfText, query: TextQuery) {
    this.#content = content;
    this.#pdf = pdf;
    this.#query = query;
  }

  async find(
    range: Range,
    finder: Finder,
    precision: Precision,
    widely: boolean,
  ): Promise<PageMatch[]> {
    const on = async (page: number, reach: Reach): Promise<PageMatch[]> => {
      const text = await this.#pdf.page(page);
      return text
        ? finder(text, await text.origins(reach), range).map((row) =>
          pageMatch(page, row, precision)
        )
        : [];
    };
    const named = this.#namedPages(range, precision);
    const isEdited = this.#query.source.version().edited;
    // A running head is found only far, and must not win over the heading on the next page.
    const reaches: Reach[] = widely || isEdited ? ["near", "far"] : ["near"];
    for (const reach of reaches) {
      const matches: PageMatch[] = [];
      for (const page of named.pages) {
        matches.push(...await on(page, reach));
        if (matches.length > 0 && named.onlyOne) break;
      }
      if (matches.length > 0) return this.#withUnread(matches, named.pages, precision);
      for (const page of widely ? this.#otherPages(named.pages, reach, isEdited) : []) {
        const found = await on(page, reach);
        if (found.length > 0) return found;
      }
    }
    return [];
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

  /** An argument that opens on this line, a word counted with the line before, a title, the contents. */
  #otherPages(tried: number[], reach: Reach, isEdited: boolean): number[] {
    const { source: { lines }, sources, text, line } = this.#query;
    const nearest = (pages: readonly number[], most: number): number[] =>
      reach === "far" ? byDistance(pages, tried[0] ?? 0).slice(0, most) : [];
    const isHeading = HEADING.test(text.text.slice(text.startOf(line), text.startOf(line + 1)));
    const before = lines.typesetBefore(line);
    const pages = [
      ...pagesOf(searchForward(this.#content, lines, line + 1)).slice(0, 2),
      ...before === undefined ? [] : lines.placesOf(before).slice(-1).map(({ page }) => page),
      ...before === undefined ? this.#content.pageNumbers.slice(0, FRONT_PAGES) : [],
      ...isEdited ? nearest(lines.pages, MOST_PAGES) : [],
      ...isHeading
        ? nearest(
          sources.withProvenance("listing").flatMap(({ lines }) => lines.pages),
          FRONT_PAGES,
        )
        : [],
    ];
    return [...new Set(pages)].filter((page) => !tried.includes(page));
  }
}

function pagesOf(matches: PageMatch[]): number[] {
  return [...new Set(matches.map(({ page }) => page))];
}

function byDistance(pages: readonly number[], from: number): number[] {
  return [...pages].sort((a, b) => Math.abs(a - from) - Math.abs(b - from));
}
