import { readFileSync } from "node:fs";
// Named in full, because `deno install -g` leaves the import map behind.
// deno-lint-ignore no-import-prefix
import { init } from "npm:@embedpdf/pdfium@^2.15.1";
import { messageOf } from "../error.ts";
import { type Glyphs, type OpenPdf, PdfEngineFault } from "./glyphs.ts";
import { readGlyphs } from "./pdfium_glyphs.ts";
import type { Pdfium } from "./pdfium_module.ts";

let current: Promise<Pdfium> | undefined;

/** Loads PDFium, unless it is loaded. */
export function startPdfium(
  onTrouble = (remark: string): void => console.warn(`syncline: ${remark}`),
): Promise<Pdfium> {
  return current ??= load(onTrouble);
}

/** Opens a PDF with PDFium on this thread. */
export async function openPdf(path: string): Promise<OpenPdf> {
  const bytes = readFileSync(path);
  // PDFium would rebuild a half-written file from what is there.
  if (!bytes.subarray(-1024).includes("%%EOF")) throw new Error("the PDF has no end");

  const loading = startPdfium();
  const engine = await loading;
  const { malloc, free } = engine.pdfium.wasmExports;

  /** After a trap the heap is in an unknown state, so the whole instance is given up. */
  function guarded<T>(call: () => T): T {
    if (current !== loading) throw new PdfEngineFault("PDFium was restarted");
    try {
      return call();
    } catch (cause) {
      current = undefined;
      throw new PdfEngineFault(`PDFium failed: ${messageOf(cause)}`, { cause });
    }
  }

  const data = guarded(() => malloc(bytes.length)) >>> 0;
  if (data === 0) throw new Error("the PDF does not fit in memory");
  engine.pdfium.HEAPU8.set(bytes, data);
  let document = guarded(() => engine.FPDF_LoadMemDocument(data, bytes.length, ""));
  if (document === 0) {
    free(data);
    throw new Error("the PDF is damaged or encrypted");
  }
  return {
    pageCount: guarded(() => engine.FPDF_GetPageCount(document)),
    // deno-lint-ignore require-await
    async glyphs(page: number): Promise<Glyphs> {
      return guarded(() => readGlyphs(engine, document, page));
    },
    close(): void {
      if (current !== loading || document === 0) return;
      guarded(() => engine.FPDF_CloseDocument(document));
      free(data);
      document = 0;
    },
  };
}

async function load(onTrouble: (remark: string) => void): Promise<Pdfium> {
  // Standard output may be carrying the protocol.
  const silent = { print(): void {}, printErr(): void {} };
  const engine = await init(silent as Parameters<typeof init>[0]).catch((error) => {
    // Queries go on without it, so this is the only sign, and it comes once.
    onTrouble(`no word precision, because PDFium did not load: ${messageOf(error)}`);
    throw error;
  });
  engine.PDFiumExt_Init();
  return engine as Pdfium;
}
