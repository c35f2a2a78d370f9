// deno-lint-ignore no-import-prefix
import type { WrappedPdfiumModule } from "npm:@embedpdf/pdfium@^2.15.1";

/** PDFium with the parts of Emscripten that its published types leave out. */
export type Pdfium = WrappedPdfiumModule & {
  pdfium: { HEAPU8: Uint8Array; wasmExports: Record<string, (...args: number[]) => number> };
};
