// One thesis with heavy pictures and with tiny ones: what the weight costs a query.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { randomBytes } from "node:crypto";
import { crc32, deflateSync } from "node:zlib";
import { SyncTexDocument } from "../../mod.ts";
import { CLI, isolated } from "../support/processes.ts";
import { Folder, ROOT } from "../support/project.ts";
import { Random } from "../support/random.ts";
import { typeset } from "../support/run.ts";
import { pdfOf } from "../support/synthetic_pdf.ts";
import { printTable } from "../support/table.ts";
import { digits, measured, median } from "./measure.ts";

const FIGURES = 30;
const ROUNDS = 5;
const TARGET = 1.3;

/** A photograph's worth of noise, which no compression shrinks. */
function png(side: number) {
  const chunk = (type: string, data: Uint8Array) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([bigEndian(data.length), body, bigEndian(crc32(body))]);
  };
  const rows = randomBytes(side * (3 * side + 1));
  for (let row = 0; row < side; row++) rows[row * (3 * side + 1)] = 0;
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([bigEndian(side), bigEndian(side), Uint8Array.of(8, 2, 0, 0, 0)])),
    chunk("IDAT", deflateSync(rows, { level: 0 })),
    chunk("IEND", new Uint8Array()),
  ]);
}

function bigEndian(value: number) {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

/** A scatter plot, as a PDF. */
function plot(points: number) {
  const random = new Random(points);
  const at = () => random.between(0, 60_000) / 100;
  const marks = Array.from({ length: points }, () => `${at()} ${at()} 1 1 re f\n`);
  return pdfOf([{ text: "Axis", drawing: marks.join("") }]);
}

/** Pages of text alternate with pages that also have a figure. Every third figure is a plot. */
async function makeThesis(folder: Folder, isHeavy: boolean) {
  const random = new Random(1);
  const words = "tide moon pilot harbour table water wind gale flood hour doubt voice".split(" ");
  const text = () => random.times(150, 150, () => random.pick(words)).join(" ");
  const [photograph, drawing] = [png(isHeavy ? 2100 : 8), plot(isHeavy ? 200_000 : 10)];
  const lines = ["\\documentclass{article}\\usepackage{graphicx}\\begin{document}"];
  for (let figure = 0; figure < FIGURES; figure++) {
    const name = figure % 3 === 2 ? `f${figure}.pdf` : `f${figure}.png`;
    folder.write(name, figure % 3 === 2 ? drawing : photograph);
    lines.push(
      `${text()}\\newpage`,
      `${text()}\\par\\includegraphics[width=5cm]{${name}}\\newpage`,
    );
  }
  folder.write("thesis.tex", [...lines, "\\end{document}"].join("\n"));
  await typeset(folder.root, "thesis");
  using document = await SyncTexDocument.open(folder.path("thesis.pdf"));
  assert.equal(document.info().pages, 2 * FIGURES);
}

const click = (page: number) => [CLI, "edit", "--json", "-o", `${page}:200:160:thesis.pdf`];

const EVERY_PAGE = `
  import { SyncTexDocument } from ${JSON.stringify(`${ROOT}/mod.ts`)};
  const document = await SyncTexDocument.open("thesis.pdf");
  for (let page = 1; page <= ${2 * FIGURES}; page++) {
    console.log(JSON.stringify(await document.inverse({ page, x: 200, y: 160 })));
  }`;

const USES = {
  "A click on a page of text": click(1),
  "A click on a page with a photograph": click(2),
  "A click on a page with a plot": click(6),
  "A click on every page in turn": ["every_page.js"],
};

using heavy = new Folder();
using tiny = new Folder();
for (const folder of [heavy, tiny]) {
  await makeThesis(folder, folder === heavy);
  folder.write("every_page.js", EVERY_PAGE);
}
const sizes = [heavy, tiny].map((folder) =>
  digits(Deno.statSync(folder.path("thesis.pdf")).size / 1e6)
);
const rows: (string | number)[][] = [[
  "Use",
  "Unit",
  ...sizes.map((size) => `${size} MB`),
  "Ratio",
  "Target",
]];
for (const [use, args] of Object.entries(USES)) {
  const samples: Awaited<ReturnType<typeof measured>>[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, folder] of [heavy, tiny].entries()) {
      const options = { cwd: folder.root, env: isolated(folder) };
      const sample = await measured([Deno.execPath(), "run", "-A", ...args], options);
      for (const answer of sample.stdout.trim().split("\n")) assert.match(answer, /"word"/);
      samples[index].push(sample);
    }
  }
  for (const [measure, unit] of [["ms", "ms"], ["megabytes", "MB"]] as const) {
    const [ours, base] = samples.map((list) => median(list.map((sample) => sample[measure])));
    rows.push([use, unit, digits(ours), digits(base), digits(ours / base), TARGET]);
  }
}
printTable(rows);
