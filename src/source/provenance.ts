import { extname } from "node:path";
import { storeListedIn } from "./tex/stores.ts";

/**
 * Who wrote a file. TeX itself writes a `"listing"` (a table of contents, which repeats text from
 * anywhere) and a `"copy"` (a fragile frame's body, overwritten by the next such frame). Other
 * copies are told by evidence, which takes reading the sources.
 */
export type Provenance = "author" | "package" | "listing" | "copy";

export function isInstalled(path: string): boolean {
  return /[\\/](texmf[^\\/]*|miktex[^\\/]*)[\\/]tex[\\/]/i.test(path);
}

export function extensionOf(path: string): string {
  return extname(path).slice(1).toLowerCase();
}

export function provenanceOf(path: string): Provenance {
  const extension = extensionOf(path);
  if (extension === "vrb") return "copy";
  if (storeListedIn(extension) || /^(aux|nav|snm|out)$/.test(extension)) return "listing";
  return isInstalled(path) || /^(sty|cls|clo|cfg|def|fd|ldf|[bcl]bx|dfu|mkii)$/.test(extension)
    ? "package"
    : "author";
}
