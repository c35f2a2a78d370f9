// Shapes that make naive code quadratic, and data past the limits, each under a cap on memory and time.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { concat } from "../../src/format/bytes.ts";
import { CLI } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { Random } from "../support/random.ts";
import { output, typeset } from "../support/run.ts";
import { multiplyingForms, page, row, synctex } from "../support/synthetic.ts";
import { printTable } from "../support/table.ts";
import { digits, measured } from "./measure.ts";

const CAPS = ["timeout", "60", "prlimit", `--data=${2 ** 31}`];
const many = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index));

async function ask(folder: Folder, ...args: string[]) {
  const result = await measured([
    ...CAPS,
    Deno.execPath(),
    "run",
    "-A",
    CLI,
    "--no-daemon",
    "--json",
    ...args,
  ], { cwd: folder.root });
  assert(result.stdout, `${args.join(" ")} ended with ${result.code}: ${result.stderr}`);
  return { ...result, answer: JSON.parse(result.stdout) };
}

/** Each writes `main.pdf`'s files at a size, and returns a place that is in them. */
const SHAPES: [string, number, (folder: Folder, size: number) => Promise<string> | string][] = [
  ["Boxes on one page", 500_000, (folder, size) => {
    folder.write(
      "main.synctex",
      synctex([
        page(many(size, (index) => row(index + 1, index % 700, { x: index % 499 })).join(" ")),
      ]),
    );
    return `${size >> 1}:0:main.tex`;
  }],
  ["Records from one source line", 100_000, (folder, size) => {
    folder.write(
      "main.synctex",
      synctex([page(many(size / 2, (index) => row(5, index * 37 % 700)).join(" "))]),
    );
    return "5:0:main.tex";
  }],
  ["Inputs", 10_000, (folder, size) => {
    const inputs = many(size, (index) => `/build/./f${index}.tex`);
    for (const name of inputs) folder.writeOld(name.slice(9), "text");
    folder.write(
      "main.synctex",
      synctex([page(many(size, (index) => row(1, index % 700, { tag: index + 1 })).join(" "))], {
        inputs,
      }),
    );
    return `1:0:f${size - 1}.tex`;
  }],
  ["Bytes in a paragraph on one source line", 1_000_000, async (folder, size) => {
    const random = new Random(1);
    const words = many(
      size / 5,
      () => random.pick(["tide", "rope", "mast", "keel", "wind", "helm", "deck", "port"]),
    );
    folder.write(
      "main.tex",
      `\\documentclass{article}\\sloppy\\begin{document}\n${words.join(" ")}\n\\end{document}\n`,
    );
    Deno.env.set("buf_size", "2000000");
    Deno.env.set("extra_mem_bot", "20000000");
    await typeset(folder.root, "main");
    return `2:${size * 0.7 + 1}:main.tex`;
  }],
];

const shapes: (string | number)[][] = [["Shape", "Size", "view", "edit", "Peak memory"]];
for (const [shape, largest, make] of SHAPES) {
  for (const size of [largest / 10, largest]) {
    using folder = new Folder();
    const place = await make(folder, size);
    const view = await ask(folder, "view", "-i", place, "-o", "main.pdf");
    const [{ page, x, y, height }] = view.answer.matches;
    const edit = await ask(folder, "edit", "-o", `${page}:${x + 1}:${y + height / 2}:main.pdf`);
    assert.equal(edit.answer.matches[0].column ?? 0, Number(place.split(":")[1]));
    shapes.push([
      shape,
      size,
      `${digits(view.ms)} ms`,
      `${digits(edit.ms)} ms`,
      `${digits(Math.max(view.megabytes, edit.megabytes))} MB`,
    ]);
  }
}
printTable(shapes);

/** A page that goes on with `line` for over a gibibyte, as one gzip member. */
async function bomb(folder: Folder, line: string) {
  const start = synctex([""]).split("}1")[0];
  await output("sh", [
    "-c",
    '(printf %s "$1"; yes "$2" | head -c 1100000000) | gzip > bomb',
    "sh",
    start,
    line,
  ], { cwd: folder.root });
  return Deno.readFileSync(folder.path("bomb"));
}

const EXCESSES: Record<string, (folder: Folder) => Promise<Uint8Array> | Uint8Array | string> = {
  "1.1 GB of long comments": (folder) => bomb(folder, "%".repeat(4000)),
  "1.1 GB of empty lines": (folder) => bomb(folder, ""),
  "1.1 GB of glue": (folder) => bomb(folder, "g1,1:0,0"),
  "1.1 GB of page openings and closings": (folder) => bomb(folder, "{2\n}2"),
  "1.1 GB of box openings": (folder) => bomb(folder, "(1,1:0,0:0,0,0"),
  "A line of 1 GB, in many gzip members": () =>
    concat([gzipSync("SyncTeX Version:1\n"), ...Array(1024).fill(gzipSync("x".repeat(2 ** 20)))]),
  "Forms that multiply to 10^40 records": () => multiplyingForms(40, 10),
};

const refusals: (string | number)[][] = [["Data", "Limit named", "Time", "Peak memory"]];
for (const [excess, make] of Object.entries(EXCESSES)) {
  using folder = new Folder();
  folder.write("main.synctex.gz", await make(folder));
  const { answer: { error }, ms, megabytes } = await ask(folder, "info", "main.pdf");
  assert.equal(error.code, "limit");
  refusals.push([
    excess,
    /\((max\w+)\)/.exec(error.message)![1],
    `${digits(ms)} ms`,
    `${digits(megabytes)} MB`,
  ]);
}
printTable(refusals);
