import {
  adjoin,
  type Character,
  isMeaningless,
  joinPieces,
  markAccents,
  type Style,
} from "./characters.ts";
import { Edge, GEOMETRY_FIELDS, GlyphFlag, type Glyphs } from "./glyphs.ts";
import type { Pdfium } from "./pdfium_module.ts";
import { inReadingOrder } from "./reading_order.ts";
import { decode, type Encoding, encodingOf, LARGE_SYMBOLS, UNKNOWN } from "./tex_fonts.ts";

/** PDFium's stand-in for a hyphen at the end of a line. */
const BREAK_HYPHEN = 2;
const SOFT_HYPHEN = 0xad;

/** Room for what PDFium writes of a character: its loose box, its ink and its origin. */
const SCRATCH_BYTES = 64;

/**
 * A glyph's cell is this much of its font's size around the baseline, and its ink. The font's own
 * ascent and descent are no use: a mathematics font's are those of its largest delimiter.
 */
const ASCENT = 0.75;
const DESCENT = 0.25;

/** TeX's large operators and delimiters hang below their origin, and rise no more than this. */
const HANGING_ASCENT = 0.1;

/** Larger than any page, so that as a crop box it crops nothing. */
const BOUNDLESS = 1e6;

/** Reads one page. A page that cannot be read has no glyphs. */
export function readGlyphs(engine: Pdfium, document: number, pageNumber: number): Glyphs {
  const { malloc, free } = engine.pdfium.wasmExports;
  const page = engine.FPDF_LoadPage(document, pageNumber - 1);
  const text = engine.FPDFText_LoadPage(page);
  const scratch = malloc(SCRATCH_BYTES) >>> 0;
  const glyphs = new PageReader(engine, page, text, scratch).read();
  free(scratch);
  engine.FPDFText_ClosePage(text);
  engine.FPDF_ClosePage(page);
  return glyphs;
}

class PageReader {
  #engine: Pdfium;
  /** The raw exports: the package's wrappers cost more than the calls, made per character. */
  #call: Pdfium["pdfium"]["wasmExports"];
  #page: number;
  #text: number;
  #scratch: number;
  #encodings = new Map<number, Encoding | undefined>();
  #heap: Uint8Array | undefined;
  #view: DataView = new DataView(new ArrayBuffer(0));

  constructor(engine: Pdfium, page: number, text: number, scratch: number) {
    this.#engine = engine;
    this.#call = engine.pdfium.wasmExports;
    this.#page = page;
    this.#text = text;
    this.#scratch = scratch;
  }

  read(): Glyphs {
    const mediaBox = this.#mediaBox();
    const [pageLeft, pageBottom, pageRight, pageTop] = mediaBox;
    // Beamer hides covered text by moving it off the page.
    const onPage = this.#characters().filter(({ left, top, right, bottom }) =>
      right >= pageLeft && left <= pageRight && top >= pageBottom && bottom <= pageTop
    );
    const characters = markAccents(joinPieces(inReadingOrder(onPage)));
    const codePoints = new Uint32Array(characters.length);
    const flags = new Uint8Array(characters.length);
    const geometry = new Float32Array(characters.length * GEOMETRY_FIELDS);
    for (let glyph = 0; glyph < characters.length; glyph++) {
      const { codePoint, style, left, top, right, bottom, baseline } = characters[glyph];
      codePoints[glyph] = isMeaningless(codePoint) ? UNKNOWN : codePoint;
      flags[glyph] = (glyph > 0 && adjoin(characters[glyph - 1], characters[glyph])
        ? 0
        : GlyphFlag.StartsPiece) |
        (style.rank === undefined ? GlyphFlag.InPicture : 0) |
        (Math.abs(style.upX) > Math.abs(style.upY) ? GlyphFlag.Sideways : 0);
      const at = glyph * GEOMETRY_FIELDS;
      geometry[at + Edge.Left] = left - pageLeft;
      geometry[at + Edge.Top] = pageTop - top;
      geometry[at + Edge.Right] = right - pageLeft;
      geometry[at + Edge.Bottom] = pageTop - bottom;
      geometry[at + Edge.Baseline] = pageTop - baseline;
    }
    return { codePoints, flags, geometry, mediaBox };
  }

  #characters(): Character[] {
    const call = this.#call;
    const text = this.#text;
    const ranks = this.#ownObjects();
    const characters: Character[] = [];
    let lastObject = -1;
    let style!: Style;
    let rank = 0;
    let place = 0;
    for (let index = 0, count = call.FPDFText_CountChars(text); index < count; index++, place++) {
      const code = call.FPDFText_GetUnicode(text, index);
      if (code === 0x20 || code < 0x20 && call.FPDFText_IsGenerated(text, index) === 1) continue;
      const last = characters[characters.length - 1];
      if (isLowSurrogate(code) && isHighSurrogate(last?.codePoint)) {
        last.codePoint = String.fromCharCode(last.codePoint, code).codePointAt(0)!;
        place--;
        continue;
      }
      const object = call.FPDFText_GetTextObject(text, index);
      if (object !== lastObject) style = this.#style(index, lastObject = object, ranks);
      rank = style.rank ?? rank;
      const character = this.#character(index, code, style, rank, place);
      if (code === BREAK_HYPHEN && this.#call.FPDFText_IsHyphen(text, index) === 1) {
        character.codePoint = SOFT_HYPHEN;
        place++;
      }
      characters.push(character);
    }
    return characters;
  }

  #style(index: number, object: number, ranks: Map<number, number>): Style {
    const size = this.#call.FPDFText_GetFontSize(this.#text, index);
    this.#call.FPDFText_GetMatrix(this.#text, index, this.#scratch);
    const [, , c, d] = this.#floats();
    const font = this.#call.FPDFTextObj_GetFont(object);
    return { rank: ranks.get(object), font, upX: size * c, upY: size * d };
  }

  #character(index: number, code: number, style: Style, rank: number, place: number): Character {
    const at = this.#scratch;
    this.#call.FPDFText_GetLooseCharBox(this.#text, index, at);
    this.#call.FPDFText_GetCharBox(this.#text, index, at + 16, at + 24, at + 32, at + 40);
    this.#call.FPDFText_GetCharOrigin(this.#text, index, at + 48, at + 56);
    const view = this.#results();
    let left = view.getFloat64(16, true);
    let right = view.getFloat64(24, true);
    let bottom = view.getFloat64(32, true);
    let top = view.getFloat64(40, true);
    const baseline = view.getFloat64(56, true);
    const { upX, upY } = style;

    const hangs = upY > 0 && top - baseline < HANGING_ASCENT * upY && baseline - bottom > upY / 2;
    if (Math.abs(upX) > Math.abs(upY)) {
      const x = view.getFloat64(48, true);
      left = Math.min(left, x + ASCENT * upX, x - DESCENT * upX);
      right = Math.max(right, x + ASCENT * upX, x - DESCENT * upX);
      top = view.getFloat32(4, true);
      bottom = view.getFloat32(12, true);
    } else {
      const head = baseline + (hangs ? HANGING_ASCENT : ASCENT) * upY;
      top = Math.max(top, head, baseline - DESCENT * upY);
      bottom = Math.min(bottom, head, baseline - DESCENT * upY);
      left = view.getFloat32(0, true);
      right = view.getFloat32(8, true);
    }
    const isUnmapped = code < 0x80 &&
      this.#call.FPDFText_HasUnicodeMapError(this.#text, index) === 1;
    const codePoint = isUnmapped
      ? decode(code, this.#encodingOf(style.font) ?? (hangs ? LARGE_SYMBOLS : undefined))
      : code;
    return { codePoint, rank, index: place, style, left, top, right, bottom, baseline };
  }

  #encodingOf(font: number): Encoding | undefined {
    if (!this.#encodings.has(font)) {
      const length = this.#call.FPDFFont_GetBaseFontName(font, this.#scratch, SCRATCH_BYTES);
      const name = length > SCRATCH_BYTES
        ? []
        : this.#engine.pdfium.HEAPU8.subarray(this.#scratch, this.#scratch + length - 1);
      this.#encodings.set(font, encodingOf(String.fromCharCode(...name)));
    }
    return this.#encodings.get(font);
  }

  /** PDFium finds an inherited media box only as the page's bounds, which the crop box cuts. */
  #mediaBox(): Glyphs["mediaBox"] {
    const at = this.#scratch;
    this.#call.FPDFPage_SetCropBox(this.#page, -BOUNDLESS, -BOUNDLESS, BOUNDLESS, BOUNDLESS);
    this.#call.FPDF_GetPageBoundingBox(this.#page, at);
    const [left, top, right, bottom] = this.#floats();
    return [left, bottom, right, top];
  }

  /** The objects that the page draws itself, as opposed to those inside included forms, in order. */
  #ownObjects(): Map<number, number> {
    const ranks = new Map<number, number>();
    for (let rank = this.#call.FPDFPage_CountObjects(this.#page) - 1; rank >= 0; rank--) {
      ranks.set(this.#call.FPDFPage_GetObject(this.#page, rank), rank);
    }
    return ranks;
  }

  #floats(): number[] {
    const view = this.#results();
    return [
      view.getFloat32(0, true),
      view.getFloat32(4, true),
      view.getFloat32(8, true),
      view.getFloat32(12, true),
    ];
  }

  /** Any call may grow the heap, which replaces its buffer. */
  #results(): DataView {
    const heap = this.#engine.pdfium.HEAPU8;
    if (heap !== this.#heap) {
      this.#heap = heap;
      this.#view = new DataView(heap.buffer, this.#scratch, SCRATCH_BYTES);
    }
    return this.#view;
  }
}

function isHighSurrogate(code: number): boolean {
  return code >= 0xd800 && code <= 0xdbff;
}

function isLowSurrogate(code: number): boolean {
  return code >= 0xdc00 && code <= 0xdfff;
}
