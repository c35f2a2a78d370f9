// deno-lint-ignore-file no-import-prefix

import { readdirSync } from "node:fs";
// Importing the manifest installs the package with ours, and runs none of its code.
import manifest from "npm:pdfjs-dist@6.5.438/package.json" with { type: "json" };
import { IS_TARBALL } from "../deno/own_module.ts";

/** In npm's tarball, packages go by their bare names. */
const MANIFEST = IS_TARBALL
  ? `${manifest.name}/package.json`
  : `npm:${manifest.name}@${manifest.version}/package.json`;

/** The legacy build is the one that runs in browsers more than a few months old. */
const WORKER = "legacy/build/pdf.worker.mjs";

/** All that drawing needs. The sandbox for a PDF's scripts is not among them. */
const SERVED = [
  /^legacy\/build\/pdf\.(?:min|worker)\.mjs$/,
  /^legacy\/web\/pdf_viewer\.(?:mjs|css)$/,
  /^(?:cmaps|iccs|standard_fonts|legacy\/web\/images)\/[\w-]+\.\w+$/,
  /^wasm\/(?:jbig2|openjpeg|qcms)\w*\.(?:wasm|js)$/,
];

/** Whether the page may have a file, named from the folder of `pdfjs-dist`. */
export function isServedPdfjsFile(name: string): boolean {
  return SERVED.some((pattern) => pattern.test(name));
}

export function pdfjsFileNames(): string[] {
  const folder = new URL(".", import.meta.resolve(MANIFEST));
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter(isServedPdfjsFile);
}

/** Reads a file of the installed `pdfjs-dist`, if it is one that the page may have. */
export async function readPdfjsFile(
  name: string,
): Promise<string | Uint8Array<ArrayBuffer> | undefined> {
  if (!isServedPdfjsFile(name)) return undefined;
  const file = new URL(name, import.meta.resolve(MANIFEST));
  if (name === WORKER) return withMediaBox(await Deno.readTextFile(file));
  return await Deno.readFile(file).catch((error) => {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  });
}

/**
 * Our points count from the corner of the MediaBox, and PDF.js tells a page only its cropped box.
 * So one field is added to the worker's description of a page. The test of cropped pages tells if
 * another version of PDF.js has moved the spot.
 */
function withMediaBox(worker: string): string {
  return worker.replace("refStr: ref?.toString() ?? null,", "$& mediaBox: page.mediaBox,");
}
