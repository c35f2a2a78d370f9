// Draws docs/click.svg: one click on a fixture, with the reference's answer and ours.

import { Buffer } from "node:buffer";
import { Reference } from "../support/libsynctex.ts";
import { middleOf } from "../support/pdf_words.ts";
import { Folder, ROOT, wordOf } from "../support/project.ts";
import { output } from "../support/run.ts";

const CROP = { x: 126, width: 150, height: 52 };
const [ZOOM, CHARACTER, LEADING, SOURCE_LEFT] = [2, 8.4, 22, 370];

using folder = new Folder().addFixture("pdflatex");
const click = middleOf(wordOf("pdflatex", "buoy", 3));
using reference = new Reference(folder.path("paper.pdf"));
using document = await folder.open();
const [theirs] = reference.inverse(click.page, click.x, click.y);
const [ours] = (await document.inverse(click)).matches;

const top = Math.round(click.y - CROP.height / 2);
const pixels = Object.entries({ x: CROP.x, y: top, W: CROP.width, H: CROP.height }).flatMap((
  [flag, bp],
) => [`-${flag}`, String(bp * 4)]);
await output("pdftoppm", [
  "-png",
  "-gray",
  "-singlefile",
  "-r",
  "288",
  ...pixels,
  folder.path("paper.pdf"),
  folder.path("crop"),
]);

const first = ours.line - 2;
const yOf = (line: number) => 56 + (line - first) * LEADING;
const xOf = (column: number) => SOURCE_LEFT + (column + 2) * CHARACTER;
const listing = folder.read("paper.tex").split("\n").slice(first - 1, theirs.line).map(
  (text, index) => {
    const shown = `${first + index} ${text}`;
    return `<text x="${SOURCE_LEFT}" y="${yOf(first + index)}" class="code" textLength="${
      shown.length * CHARACTER
    }">${shown.replaceAll("&", "&amp;").replaceAll(" ", "\u00a0")}</text>`;
  },
);

Deno.writeTextFileSync(
  `${ROOT}/docs/click.svg`,
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 164" width="900" height="164">
<style>text{font:14px sans-serif;fill:#222}.code{font-family:monospace}</style>
<rect width="900" height="164" fill="#fff"/>
<text x="20" y="24">A click in the PDF</text>
<image x="20" y="40" width="${CROP.width * ZOOM}" height="${
    CROP.height * ZOOM
  }" href="data:image/png;base64,${
    Buffer.from(Deno.readFileSync(folder.path("crop.png"))).toString("base64")
  }"/>
<rect x="20" y="40" width="${CROP.width * ZOOM}" height="${
    CROP.height * ZOOM
  }" fill="none" stroke="#bbb"/>
<circle cx="${(20 + (click.x - CROP.x) * ZOOM).toFixed(1)}" cy="${
    (40 + (click.y - top) * ZOOM).toFixed(1)
  }" r="8" fill="#fc0" fill-opacity=".5" stroke="#b80"/>
<text x="${SOURCE_LEFT}" y="24">Where it leads in paper.tex</text>
<rect x="${SOURCE_LEFT - 4}" y="${yOf(theirs.line) - 15}" width="300" height="20" fill="#fdd"/>
<rect x="${xOf(ours.column!).toFixed(1)}" y="${
    yOf(ours.line) - 15
  }" width="${CHARACTER}" height="20" fill="#7d8"/>
${listing.join("\n")}
<text x="690" y="${
    yOf(ours.line)
  }" style="fill:#172">Syncline: line ${ours.line}, column ${ours.column}</text>
<text x="690" y="${yOf(theirs.line)}" style="fill:#b22">The reference: line ${theirs.line}</text>
</svg>
`,
);
