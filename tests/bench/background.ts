// Measures how long `sharpen --background` keeps its caller, beside one pdflatex pass over 24 pages.

import { isSharpened, runsEnded } from "../support/background_runs.ts";
import { CLI, isolated } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";
import { printTable } from "../support/table.ts";
import { makeBook } from "./book.ts";
import { digits, median, timed } from "./measure.ts";

const ROUNDS = 9;
const TARGET = 0.2;

using folder = new Folder();
await makeBook(folder, 1);
const command = (...args: string[]) =>
  output(Deno.execPath(), ["run", "-A", CLI, ...args], { cwd: folder.root, env: isolated(folder) });

const passes: number[] = [];
const starts: number[] = [];
const returns: number[] = [];
for (let round = 0; round < ROUNDS; round++) {
  passes.push((await timed(() => typeset(folder.root, "book"))).ms);
  starts.push((await timed(() => command("--version"))).ms);
  returns.push((await timed(() => command("sharpen", "--background", "book.pdf"))).ms);
  await runsEnded(folder);
  if (!isSharpened(folder.path("book.synctex.gz"))) throw new Error("the run did not sharpen");
}

const pass = median(passes);
const row = (measure: string, ms: number) => [measure, `${digits(ms)} ms`, (ms / pass).toFixed(2)];
printTable([
  ["Measure", "Time", "Passes", "Target"],
  [...row("A pdflatex pass", pass), ""],
  [...row("`--version`, the least for any command", median(starts)), ""],
  [
    ...row("`sharpen --background` returns", median(returns)),
    `${TARGET}: ${median(returns) / pass < TARGET ? "met" : "missed"}`,
  ],
]);
