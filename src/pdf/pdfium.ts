// Named in full, because `deno install -g` leaves the import map behind.
// deno-lint-ignore no-import-prefix
import { init } from "npm:@embedpdf/pdfium@^2.15.1";
import { messageOf } from "../error.ts";
import { type Glyphs, type OpenPdf, PdfEngineFault } from "./glyphs.ts";
import { withoutHeavyPictures } from "./heavy_pictures.ts";
import { PdfFile } from "./pdf_file.ts";
import { PdfiumDocument } from "./pdfium_document.ts";
import { readGlyphs } from "./pdfium_glyphs.ts";
import type { Pdfium } from "./pdfium_module.ts";

/** Copying this much adds a sixth to a query's memory. Thousands of pages of text are less. */
const MOST_BYTES_COPIED = 2 ** 24;

/** Once PDFium has read this much of a document, it starts afresh. */
const MOST_BYTES_PARSED = 2 ** 23;

let current: Promise<Pdfium> | undefined;

/** Loads PDFium, unless it is loaded. */
export function startPdfium(
  onTrouble = (remark: string): void => console.warn(`syncline: ${remark}`),
): Promise<Pdfium> {
  return current ??= load(onTrouble);
}

/** Opens a PDF with PDFium on this thread. */
export async function openPdf(path: string): Promise<OpenPdf> {
  const file = new PdfFile(path, MOST_BYTES_COPIED);
  if (file.size >= 2 ** 32) throw new Error("the PDF is too large for 32-bit WebAssembly");
  // PDFium would rebuild a half-written file from what is there.
  if (!hasEnd(file)) throw new Error("the PDF has no end");

  const loading = startPdfium();
  const engine = await loading;
  let document: PdfiumDocument | undefined;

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

  function close(): void {
    if (current === loading) guarded(() => document?.close());
    document = undefined;
  }

  function withDocument<T>(use: (handle: number) => T): T {
    try {
      const result = file.lend((read) =>
        guarded(() => {
          document ??= new PdfiumDocument(engine, file.size);
          return document.with(withoutHeavyPictures(read, file.size), use);
        })
      );
      if (result === undefined) throw new Error("the PDF is damaged or encrypted");
      // Nothing else makes PDFium forget the pages that it has read.
      if (document!.bytesRead > MOST_BYTES_PARSED) close();
      return result;
    } catch (error) {
      close();
      throw error;
    }
  }

  return {
    pageCount: withDocument((handle) => engine.FPDF_GetPageCount(handle)),
    byteLength: file.byteLength + Math.min(file.size, MOST_BYTES_PARSED),
    // deno-lint-ignore require-await
    async glyphs(page: number): Promise<Glyphs> {
      return withDocument((handle) => readGlyphs(engine, handle, page));
    },
    close,
  };
}

function hasEnd(file: PdfFile): boolean {
  const tail = new Uint8Array(Math.min(file.size, 1024));
  file.lend((read) => read(tail, file.size - tail.length));
  return new TextDecoder().decode(tail).includes("%%EOF");
}

async function load(onTrouble: (remark: string) => void): Promise<Pdfium> {
  const options = {
    // Standard output may be carrying the protocol.
    print(): void {},
    printErr(): void {},
    // Emscripten would take the script's path, and abort on a character outside Latin-1.
    thisProgram: "syncline",
  };
  const engine = await init(options as Parameters<typeof init>[0]).catch((error) => {
    // Queries go on without it, so this is the only sign, and it comes once.
    onTrouble(`no word precision, because PDFium did not load: ${messageOf(error)}`);
    throw error;
  });
  engine.PDFiumExt_Init();
  return engine as Pdfium;
}
