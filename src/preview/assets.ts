// The page's files, served with no build step. They are imported as text and not read, because an
// install from JSR keeps only what is imported. That takes Deno 2.8, and a registry that has caught
// up with it: https://github.com/jsr-io/jsr/issues/1478.

import { stripTypeScriptTypes } from "node:module";
import { extname } from "node:path";
import answerBar from "./page/answer_bar.ts" with { type: "text" };
import browser from "./page/browser.ts" with { type: "text" };
import dom from "./page/dom.ts" with { type: "text" };
import findBar from "./page/find_bar.ts" with { type: "text" };
import follower from "./page/follower.ts" with { type: "text" };
import gestures from "./page/gestures.ts" with { type: "text" };
import host from "./page/host.ts" with { type: "text" };
import icon from "./page/icon.svg" with { type: "text" };
import index from "./page/index.html" with { type: "text" };
import main from "./page/main.ts" with { type: "text" };
import marks from "./page/marks.ts" with { type: "text" };
import style from "./page/page.css" with { type: "text" };
import pane from "./page/pane.ts" with { type: "text" };
import pdfjs from "./page/pdfjs.ts" with { type: "text" };
import scrollLink from "./page/scroll_link.ts" with { type: "text" };
import scroller from "./page/scroller.ts" with { type: "text" };
import selection from "./page/selection.ts" with { type: "text" };
import sheet from "./page/sheet.ts" with { type: "text" };
import stage from "./page/stage.ts" with { type: "text" };
import theme from "./page/theme.ts" with { type: "text" };
import toolbar from "./page/toolbar.ts" with { type: "text" };
import { pdfjsFileNames, readPdfjsFile } from "./pdfjs_files.ts";

// Makes the page code too, so that it is type-checked with the rest, and compiled for npm's tarball.
import type {} from "./page/browser.ts";

export interface Asset {
  body: string | Uint8Array<ArrayBuffer>;
  type: string;
}

const PAGE = new Map([
  ["answer_bar.ts", answerBar],
  ["browser.ts", browser],
  ["dom.ts", dom],
  ["find_bar.ts", findBar],
  ["follower.ts", follower],
  ["gestures.ts", gestures],
  ["host.ts", host],
  ["icon.svg", icon],
  ["index.html", index],
  ["main.ts", main],
  ["marks.ts", marks],
  ["page.css", style],
  ["pane.ts", pane],
  ["pdfjs.ts", pdfjs],
  ["scroll_link.ts", scrollLink],
  ["scroller.ts", scroller],
  ["selection.ts", selection],
  ["sheet.ts", sheet],
  ["stage.ts", stage],
  ["theme.ts", theme],
  ["toolbar.ts", toolbar],
]);

const SCRIPT = "text/javascript; charset=utf-8";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".ts": SCRIPT,
  ".js": SCRIPT,
  ".mjs": SCRIPT,
  ".svg": "image/svg+xml",
  ".gif": "image/gif",
  ".wasm": "application/wasm",
};

/** All that {@linkcode readAsset} has, without the leading slash. */
export function assetNames(): string[] {
  return [...PAGE.keys(), ...pdfjsFileNames().map((name) => `pdfjs/${name}`)];
}

/** The page's own file at a path, or one of PDF.js's. */
export async function readAsset(path: string): Promise<Asset | undefined> {
  const name = path.slice(1) || "index.html";
  const [, inPdfjs] = /^pdfjs\/(.+)/.exec(name) ?? [];
  const body = inPdfjs ? await readPdfjsFile(inPdfjs) : pageFile(name);
  const type = TYPES[extname(name)] ?? "application/octet-stream";
  return body === undefined ? undefined : { body, type };
}

function pageFile(asked: string): string | undefined {
  // In npm's tarball the modules import each other as JavaScript.
  const name = asked.replace(/\.js$/, ".ts");
  const text = PAGE.get(name);
  return text && name.endsWith(".ts") ? stripTypeScriptTypes(text) : text;
}
