import { Edge, GEOMETRY_FIELDS, GlyphFlag, type Glyphs } from "./glyphs.ts";
import type { Pdfium } from "./pdfium_module.ts";
import { unicodeOf } from "./tex_fonts.ts";

/** PDFium's stand-in for a hyphen at the end of a line. */
const BREAK_HYPHEN = 2;

/** Room for the largest result that PDFium writes through a pointer: four doubles. */
const SCRATCH_BYTES = 32;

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
  #view: DataView = new DataView(new ArrayBuffer(0));

  constructor(engine: Pdfium, page: number, text: number, scratch: number) {
    this.#engine = engine;
    this.#call = engine.pdfium.wasmExports;
    this.#page = page;
    this.#text = text;
    this.#scratch = scratch;
  }

  read(): Glyphs {
    const call = this.#call;
    const text = this.#text;
    const count = Math.max(0, call.FPDFText_CountChars(text));
    const codePoints = new Uint32Array(count);
    const flags = new Uint8Array(count);
    const geometry = new Float32Array(count * GEOMETRY_FIELDS);
    const [pageLeft, pageBottom, pageRight, pageTop] = this.#mediaBox();
    const ownObjects = this.#ownObjects();

    let length = 0;
    let lastSize = NaN;
    for (let index = 0; index < count; index++) {
      const code = call.FPDFText_GetUnicode(text, index);
      if (code === 0x20 || call.FPDFText_IsGenerated(text, index) === 1) {
        lastSize = NaN;
        continue;
      }
      if (isLowSurrogate(code) && isHighSurrogate(codePoints[length - 1])) {
        codePoints[length - 1] = String.fromCharCode(codePoints[length - 1], code).codePointAt(0)!;
        continue;
      }
      const angle = call.FPDFText_GetCharAngle(text, index);
      const baseline = this.#baseline(index);
      const [left, top, right, bottom] = this.#cell(index, angle === 0 ? baseline : undefined);
      // Beamer hides covered text by moving it off the page.
      if (!(right >= pageLeft && left <= pageRight && top >= pageBottom && bottom <= pageTop)) {
        continue;
      }

      const size = call.FPDFText_GetFontSize(text, index);
      codePoints[length] = unicodeOf(code, angle === 0 && baseline - bottom > top - baseline);
      flags[length] = (size === lastSize ? 0 : GlyphFlag.StartsPiece) |
        (ownObjects.has(call.FPDFText_GetTextObject(text, index)) ? 0 : GlyphFlag.InPicture) |
        (Math.abs(Math.sin(angle)) > Math.SQRT1_2 ? GlyphFlag.Sideways : 0);
      const at = length++ * GEOMETRY_FIELDS;
      geometry[at + Edge.Left] = left - pageLeft;
      geometry[at + Edge.Top] = pageTop - top;
      geometry[at + Edge.Right] = right - pageLeft;
      geometry[at + Edge.Bottom] = pageTop - bottom;
      geometry[at + Edge.Baseline] = pageTop - baseline;
      lastSize = code === BREAK_HYPHEN ? NaN : size;
    }
    return {
      codePoints: codePoints.slice(0, length),
      flags: flags.slice(0, length),
      geometry: geometry.slice(0, length * GEOMETRY_FIELDS),
    };
  }

  /** Left, top, right and bottom, in PDF coordinates. `baseline` is given for upright text. */
  #cell(index: number, baseline: number | undefined): number[] {
    const at = this.#scratch;
    this.#call.FPDFText_GetLooseCharBox(this.#text, index, at);
    const cell = this.#floats();
    const [, top, , bottom] = cell;
    if (baseline === undefined || baseline - bottom <= (top - baseline) / 2) return cell;

    // A symbol font's descent is that of its largest delimiter, which reaches over several lines.
    this.#call.FPDFText_GetCharBox(this.#text, index, at, at + 8, at + 16, at + 24);
    const inkBottom = this.#results().getFloat64(16, true);
    return cell.with(3, Math.min(inkBottom, baseline - (top - baseline) / 3));
  }

  #baseline(index: number): number {
    this.#call.FPDFText_GetCharOrigin(this.#text, index, this.#scratch, this.#scratch + 8);
    return this.#results().getFloat64(8, true);
  }

  /** Left, bottom, right and top. PDFium finds an inherited media box only as the page's bounds. */
  #mediaBox(): number[] {
    const at = this.#scratch;
    if (this.#call.FPDFPage_GetMediaBox(this.#page, at, at + 4, at + 8, at + 12)) {
      return this.#floats();
    }
    this.#call.FPDF_GetPageBoundingBox(this.#page, at);
    const [left, top, right, bottom] = this.#floats();
    return [left, bottom, right, top];
  }

  /** The objects that the page draws itself, as opposed to those inside included forms. */
  #ownObjects(): Set<number> {
    const objects = new Set<number>();
    for (let index = this.#call.FPDFPage_CountObjects(this.#page) - 1; index >= 0; index--) {
      objects.add(this.#call.FPDFPage_GetObject(this.#page, index));
    }
    return objects;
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
    const { buffer } = this.#engine.pdfium.HEAPU8;
    if (this.#view.buffer !== buffer) {
      this.#view = new DataView(buffer, this.#scratch, SCRATCH_BYTES);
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
