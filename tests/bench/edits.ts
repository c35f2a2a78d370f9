// Measures the first answer through the socket after an edit to a source of 500 KB.

import assert from "node:assert/strict";
import { SyncTexClient } from "../../mod.ts";
import { latex } from "../support/both_ways.ts";
import { Daemon } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { Random } from "../support/random.ts";
import { typeset } from "../support/run.ts";
import { printTable } from "../support/table.ts";
import { digits, median, timed } from "./measure.ts";

const WORDS = "tide moon harbour anchor sail rope wind chart shoal light keel deck".split(" ");
const random = new Random(1);
const prose = () =>
  Array.from(
    { length: 8500 },
    (_, line) => line % 9 === 8 ? "" : random.times(9, 15, () => random.pick(WORDS)).join(" "),
  );

using folder = new Folder();
const lines = prose();
const input = folder.write("m.tex", latex(lines));
await typeset(folder.root, "m");
await using daemon = await Daemon.start(folder);
await using client = await SyncTexClient.connect({ socket: daemon.socket });
const query = { output: folder.path("m.pdf"), input, line: 6003, column: 1 };
const [word] = (await client.forward(query)).matches;

/** The time from handing over a text to the answer, which is checked if the line `survives`. */
async function afterEdit(text: (round: number) => string[], isSaved: boolean, survives = true) {
  const samples = [];
  for (let round = 0; round < 21; round++) {
    const edited = text(round);
    const line = survives ? edited.indexOf(lines[6000]) + 3 : query.line;
    const source = latex(edited);
    if (isSaved) folder.write("m.tex", source);
    const { ms, value } = await timed(async () => {
      if (!isSaved) await client.setText(input, source);
      return await client.forward({ ...query, line });
    });
    if (survives) assert.deepEqual(value.matches, [word]);
    else assert.equal(value.matches[0].precision, "near");
    samples.push(ms);
  }
  return `${digits(median(samples))} ms`;
}

const oneLine = (round: number) => lines.toSpliced(100 * round, 0, `a new line, number ${round}`);
const scattered = (round: number) =>
  lines.map((line, at) => at % 40 === 1 ? `${line} ${round}` : line);
printTable([
  [`Edit to ${Math.round(latex(lines).length / 1000)} KB`, "Next answer"],
  ["One line, saved", await afterEdit(oneLine, true)],
  ["One line, sent with setText", await afterEdit(oneLine, false)],
  ["One line in 40", await afterEdit(scattered, false)],
  [
    "All of it",
    await afterEdit(() => prose().map((line) => line.replaceAll(" ", "s ")), false, false),
  ],
]);
