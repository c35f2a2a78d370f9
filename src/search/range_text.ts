import type { Drift } from "../align/drift.ts";
import { isEcho, type PageText } from "../align/page_text.ts";
import { searchInverse } from "../index/inverse.ts";
import type { Position, Precision } from "../index/query.ts";
import { Field, Role } from "../index/spans.ts";
import { GlyphFlag, rectangleOfGlyph } from "../pdf/glyphs.ts";
import type { ColumnEncoding, SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import { endOfCommand } from "../source/tex/input.ts";
import { Use } from "../source/tex/reading.ts";
import { precisionAt, type Spot, spotOnLine } from "../source/translator.ts";
import { linesOfLabel, type SearchContext } from "./context.ts";
import { type Extent, type Piece, piecesOfSpans, wholeLine } from "./range_pieces.ts";

/** Reads pages as pieces of the texts that the caller has now. It serves one query. */
export class TextPieces {
  #context: SearchContext;
  #encoding: ColumnEncoding;
  #asked: Source | undefined;

  /** Text leads to the author's own files, unless it is of the generated file that was `asked` for. */
  constructor(context: SearchContext, encoding: ColumnEncoding, asked?: Source) {
    this.#context = context;
    this.#encoding = encoding;
    this.#asked = asked;
  }

  async on(page: number, finely: boolean): Promise<Piece[]> {
    const { content, pdf } = this.#context;
    const text = finely ? await pdf?.page(page) : undefined;
    if (text?.tokens.length) return await this.#ofText(text);
    return piecesOfSpans(content.spans(page), (tag, line) => this.#ofLabel(page, tag, line));
  }

  async #ofText(text: PageText): Promise<Piece[]> {
    const { attributions, drift } = await text.aligned("far");
    return text.tokens.flatMap(({ glyphs }, token) => {
      const attribution = attributions[token];
      const recorded = attribution || text.clues[token].kind === "foreign"
        ? undefined
        : this.#recordedAt(text, glyphs[0], drift);
      if (!attribution && !recorded) return [];
      const repeats = isEcho(text, attributions, token) || !!recorded?.isEcho;
      const { evidence } = attribution ?? {};
      const precision = evidence === "exact" ? "word" : evidence === "guess" ? "near" : "line";
      return glyphs.map((glyph, at): Piece => {
        const { source, from, to, precision: own } = attribution
          ? this.#ofOffset(attribution, attribution.offsets[at], precision)
          : recorded!.extentAt(at);
        const { x, y, width, height } = rectangleOfGlyph(text.glyphs, glyph);
        // The letters of a ligature share it evenly.
        const first = glyphs.indexOf(glyph);
        const share = width / (glyphs.lastIndexOf(glyph) - first + 1);
        const isSideways = (text.glyphs.flags[glyph] & GlyphFlag.Sideways) !== 0;
        const left = x + share * (at - first);
        return {
          x: left,
          y,
          width: share,
          height,
          source,
          from,
          to,
          precision: own,
          isEcho: repeats,
          isSideways,
        };
      });
    });
  }

  /** The records' answer for a token that was not found. In a sharpened file it may be a word. */
  #recordedAt(
    { page, glyphs }: PageText,
    glyph: number,
    drift: Drift | undefined,
  ): { isEcho: boolean; extentAt(character: number): Extent } | undefined {
    const spans = this.#context.content.spans(page)!;
    const { x, y, width, height } = rectangleOfGlyph(glyphs, glyph);
    const hit = searchInverse(spans, x + width / 2, y + height / 2);
    if (!hit) return undefined;
    const isEcho = spans.get(hit.span, Field.Role) >= Role.Echo;
    const source = this.#context.sources.withTag(hit.tag);
    const text = hit.precision === "word" && !source.hasDrifted() && source.text();
    if (!text) {
      const extent = this.#ofLabel(page, hit.tag, hit.line, drift);
      return { isEcho, extentAt: () => extent };
    }
    const offsetAt = (at: number): number => text.offsetAt(hit.line, hit.column! + at, "utf-32");
    return { isEcho, extentAt: (at) => this.#ofOffset({ source, text }, offsetAt(at), "word") };
  }

  #ofLabel(page: number, tag: number, line: number, drift?: Drift): Extent {
    const window = linesOfLabel(this.#context, { tag, line, until: line }, page, drift);
    const { source } = window;
    const precision = window.isStandIn || source.hasDrifted() && !drift ? "near" : "line";
    const text = source.provenance === "author" ? source.text() : undefined;
    return text && window.line <= text.lineCount
      ? this.#ofSpot(spotOnLine(source, text, window.line), precision)
      : wholeLine(source, window.line, precision);
  }

  #ofOffset(
    { source, text }: { source: Source; text: SourceText },
    offset: number,
    precision: Precision,
  ): Extent {
    return this.#ofSpot(spotOnLine(source, text, text.lineAt(offset), offset), precision);
  }

  #ofSpot(built: Spot, found: Precision): Extent {
    const { translator } = this.#context;
    const spot = built.source === this.#asked
      ? translator.toNow(built)
      : translator.toAuthor(built);
    const { source, text, character, stretch } = spot;
    const precision = precisionAt(spot, found);
    if (precision === "word" && character !== undefined) {
      const from = this.#positionAt(text, character);
      return { source, from, to: this.#positionAt(text, endOfPrinter(text, character)), precision };
    }
    const line = text.lineAt(stretch[0]);
    const lastLine = text.lineAt(Math.max(stretch[0], stretch[1] - 1));
    const to = this.#positionAt(text, text.offsetAt(lastLine, Infinity, "utf-16"));
    return { source, from: { line, column: 1 }, to, precision };
  }

  #positionAt(text: SourceText, offset: number): Position {
    return { line: text.lineAt(offset), column: text.columnAt(offset, this.#encoding) };
  }
}

/** Where the character or the command at an offset ends, with its arguments if they are only keys. */
function endOfPrinter(text: SourceText, offset: number): number {
  if (text.text[offset] !== "\\" || text.read().uses[offset] === Use.Printed) {
    return Math.min(offset + (text.text.codePointAt(offset)! > 0xffff ? 2 : 1), text.text.length);
  }
  const name = endOfCommand(text.text, offset);
  const call = Math.max(name, text.read().calls.get(offset) ?? 0);
  return text.printsWithin(name, call) ? name : call;
}
