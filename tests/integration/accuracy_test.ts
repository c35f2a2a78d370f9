import assert from "node:assert/strict";
import { labelledConstructs } from "../accuracy/constructs.ts";
import { labelledEchoes } from "../accuracy/echoes.ts";
import { generatedMathematics } from "../accuracy/mathematics.ts";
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

  Deno.test(`${engine}: mathematics is answered to the symbol`, async () => {
    using folder = new Folder();
    const labelled = await generatedMathematics(folder, engine, 10, new Random(3));
    assert(labelled.words.length > 400, `only ${labelled.words.length} labels`);
    const marks = await score(labelled);
    for (const group of ["text", "inline", "display", "macro"]) {
      for (const measure of ["click to line", "click to word", "caret to word"] as const) {
        const percent = percentRight(marks, { contestant: "words", group, measure });
        assert(percent >= 99, `${group}, ${measure}: ${percent}%`);
      }
    }
  });
}

Deno.test("stored text leads to its own command, although the same words stand all over", async () => {
  using folder = new Folder();
  for await (const labelled of labelledEchoes(folder, "pdflatex", 4, new Random(4))) {
    assert(labelled.words.length > 60, `only ${labelled.words.length} labels`);
    const marks = await score(labelled);
    const misses = marks.filter(({ contestant, isRight }) => contestant === "words" && !isRight);
    assert.deepEqual(misses, []);
  }
});
