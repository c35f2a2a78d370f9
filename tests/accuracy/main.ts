// Prints the table of docs/accuracy.md. An argument is the seed of the generated documents, and
// --groups adds a row for each document or construct.

import { Folder } from "../support/project.ts";
import { Random } from "../support/random.ts";
import { printTable } from "../support/table.ts";
import { labelledConstructs } from "./constructs.ts";
import { labelledEchoes } from "./echoes.ts";
import { generatedMathematics, realMathematics } from "./mathematics.ts";
import { labelledDocuments } from "./real_documents.ts";
import { CONTESTANTS, type Mark, MEASURES, percentRight, score } from "./score.ts";
import type { Labelled } from "./truth.ts";

const ENGINES = ["pdflatex", "xelatex", "lualatex"];

function rowOf(name: string, marks: Mark[]) {
  return [
    name,
    marks.filter(({ contestant, measure }) => contestant === "words" && measure === "click to line")
      .length,
    ...MEASURES.map((measure) =>
      CONTESTANTS.map((contestant) => percentRight(marks, { measure, contestant }).toFixed(1))
        .join(" / ").replace(/NaN.*/, "")
    ),
  ];
}

async function rowsOf(title: string, ...sets: (AsyncIterable<Labelled> | Promise<Labelled>[])[]) {
  let marks: Mark[] = [];
  for (const set of sets) {
    for await (const labelled of set) marks = marks.concat(await score(labelled));
  }
  const groups = Map.groupBy(Deno.args.includes("--groups") ? marks : [], ({ group }) => group);
  return [rowOf(title, marks), ...Array.from(groups, ([group, own]) => rowOf(`- ${group}`, own))];
}

async function* formulas() {
  for (const engine of ENGINES) yield await generatedMathematics(folder, engine, 40, random);
}

using folder = new Folder();
const random = new Random(Number(Deno.args.find((arg) => /^\d+$/.test(arg)) ?? 1));
console.log("Percent right: the reference / Syncline from the records alone / Syncline\n");
printTable([
  ["Set", "Words", ...MEASURES],
  ...await rowsOf("Real documents", labelledDocuments(folder)),
  ...await rowsOf("Real formulas", [realMathematics(folder)]),
  ...await rowsOf(
    "Constructs",
    ...ENGINES.map((engine) => labelledConstructs(folder, engine, 6, random)),
  ),
  ...await rowsOf("Formulas", formulas()),
  ...await rowsOf("Echoes", ...ENGINES.map((engine) => labelledEchoes(folder, engine, 8, random))),
]);
