import type { Disk } from "../paths/disk.ts";
import type { PdfOpener } from "../text/glyphs.ts";

/** What a document needs from the runtime. */
export interface Host {
  disk: Disk;
  openPdf: PdfOpener;
}
