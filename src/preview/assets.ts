import { extname } from "node:path";
import { ICON, MARKUP } from "./page_markup.ts";
import { SCRIPT } from "./page_script.ts";
import { STYLE } from "./page_style.ts";
import { readPdfjsFile } from "./pdfjs_files.ts";

export interface Asset {
  body: string | Uint8Array<ArrayBuffer>;
  type: string;
}

/** These are modules and not files, because an install from JSR keeps only modules. */
const OWN = new Map([
  ["/index.html", MARKUP],
  ["/page.js", SCRIPT],
  ["/page.css", STYLE],
  ["/icon.svg", ICON],
]);

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
  ".gif": "image/gif",
  ".wasm": "application/wasm",
};

/** The page's own file at a path, or one of PDF.js's. */
export async function readAsset(path: string): Promise<Asset | undefined> {
  const name = path === "/" ? "/index.html" : path;
  const [, inPdfjs] = /^\/pdfjs\/(.+)/.exec(name) ?? [];
  const body = inPdfjs ? await readPdfjsFile(inPdfjs) : OWN.get(name);
  const type = TYPES[extname(name)] ?? "application/octet-stream";
  return body === undefined ? undefined : { body, type };
}
