// Prints the tables of docs/accuracy.md. The argument is the seed of the generated documents.

import { Folder } from "../support/project.ts";
import { Random } from "../support/random.ts";
import { printTable } from "../support/table.ts";
import { labelledConstructs } from "./constructs.ts";
import { labelledEchoes } from "./echoes.ts";
import { generatedMathematics, realMathematics } from "./mathematics.ts";
import { labelledDocuments } from "./real_documents.ts";
import { CONTESTANTS, type Mark, MEASURES, percentRight, score } from "./score.ts";
import type { Labelled } from "./truth.ts";

async function report(title: string, ...sets: (AsyncIterable<Labelled> | Labelled[])[]) {
  let marks: Mark[] = [];
  for (const set of sets) {
    for await (const labelled of set) marks = marks.concat(await score(labelled));
  }
  const rowOf = (name: string, only: Partial<Mark>) => [
    name,
    marks.filter((mark) =>
      mark.contestant === "words" && mark.measure === "click to line" &&
      mark.group === (only.group ?? mark.group)
    ).length,
    ...MEASURES.map((measure) =>
      CONTESTANTS.map((contestant) =>
        percentRight(marks, { ...only, measure, contestant }).toFixed(1)
      ).join(" / ").replace(/NaN.*/, "")
    ),
  ];
  const groups = [...new Set(marks.map(({ group }) => group))].sort();
  printTable([
    [title, "Words", ...MEASURES],
    ...groups.map((group) => rowOf(group, { group })),
    rowOf("all", {}),
  ]);
}

using folder = new Folder();
const random = new Random(Number(Deno.args[0] ?? 1));
console.log("Percent right: the reference / Syncline from the records alone / Syncline\n");
await report("Document", labelledDocuments(folder));
await report(
  "Construct",
  ...["pdflatex", "xelatex", "lualatex"].map((engine) =>
    labelledConstructs(folder, engine, 6, random)
  ),
);
await report(
  "Echo",
  ...["pdflatex", "xelatex", "lualatex"].map((engine) => labelledEchoes(folder, engine, 8, random)),
);
const mathematics = [await realMathematics(folder)];
for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
  mathematics.push(await generatedMathematics(folder, engine, 40, random));
}
await report("Mathematics", mathematics);
