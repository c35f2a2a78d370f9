import type { Disk } from "../paths/disk.ts";
import type { PdfOpener } from "../pdf/glyphs.ts";

/** What a document needs from the runtime. */
export interface Host {
  disk: Disk;
  openPdf: PdfOpener;
  loadSearch(): Promise<typeof import("../search/search.ts")>;
}
