import assert from "node:assert/strict";
import { labelledConstructs } from "../accuracy/constructs.ts";
import { MEASURES, percentRight, score } from "../accuracy/score.ts";
import { Folder } from "../support/project.ts";
import { Random } from "../support/random.ts";

for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
  Deno.test(`${engine}: every construct is answered to the word`, async () => {
    using folder = new Folder();
    for await (const labelled of labelledConstructs(folder, engine, 3, new Random(2))) {
      const marks = await score(labelled);
      for (const group of new Set(labelled.words.map(({ group }) => group))) {
        for (const measure of MEASURES) {
          const percent = percentRight(marks, { contestant: "words", group, measure });
          assert(percent >= 98, `${group}, ${measure}: ${percent}%`);
        }
      }
      // The reference shows that these documents are hard.
      assert(percentRight(marks, { contestant: "reference", measure: "click to line" }) < 80);
    }
  });
}
