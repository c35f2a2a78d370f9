import type { Disk } from "../paths/disk.ts";
import type { PdfOpener } from "../pdf/glyphs.ts";

/** The code that aligns text, which a query from the records alone never loads. */
export type RefinerCode = typeof import("./refiner.ts");

/** What a document needs from the runtime. */
export interface Host {
  disk: Disk;
  openPdf: PdfOpener;
  loadRefiner(): Promise<RefinerCode>;
}
