import type { Host } from "../document/host.ts";
import type { PdfOpener } from "../pdf/glyphs.ts";
import { denoDisk } from "./disk.ts";
import { importUnseen } from "./own_module.ts";

/** The host of the command and the daemon. */
export function denoHost(openPdf: PdfOpener): Host {
  return {
    disk: denoDisk,
    openPdf,
    loadSearch: () =>
      importUnseen<typeof import("../search/search.ts")>("../search/search.ts", import.meta),
  };
}
