// Scrolling keeps to the main text in both directions, by poppler's account of a real build.

import assert from "node:assert/strict";
import { buildFloatingPaper, sourceLine, stepOf } from "../preview/floating_paper.ts";
import { pdfWords } from "../support/pdf_words.ts";
import { RawClient, stoppingDaemon, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";

/** A row of the page holds parts of up to this many lines of the source. */
const SLACK = 2;

const BUILDS = [["pdflatex", ""], ["pdflatex", "twocolumn"], ["lualatex", ""], ["xelatex", ""]];

for (const [engine, options] of BUILDS) {
  Deno.test(`floats, notes and heads make neither side leap: ${engine} ${options}`, async (test) => {
    using folder = new Folder();
    await buildFloatingPaper(folder, engine, options);
    const output = folder.path("paper.pdf");
    const words = await pdfWords(output);
    const steps = words.filter(({ text }) => stepOf(text))
      .map((word) => ({ ...word, step: stepOf(word.text)! })).sort((a, b) => a.step - b.step);
    await using _cleanUp = stoppingDaemon(folder);
    await syncline(folder, ["daemon", "start"]);
    await using client = await RawClient.connect(folder.path("syncline.sock"));
    const ask = async (method: string, query: object) =>
      (await client.call(method, { output, ...query })).result.matches[0];

    async function scrollPdf() {
      const reached = [];
      for (let page = 1; page <= steps.at(-1)!.page; page++) {
        const heights = Array.from({ length: 40 }, (_, at) => 20 * at);
        const matches = await Promise.all(heights.map((y) => ask("scrollInverse", { page, y })));
        for (const [at, { input, line }] of matches.entries()) {
          const [y, text] = [heights[at], sourceLine(input, line)];
          const where = `page ${page} at ${y} leads to "${text}"`;
          assert.match(text, /^Step|^\\section|contents$/, where);
          const step = stepOf(text);
          if (!step) continue;
          reached.push(step);
          const seen = steps.find((word) => word.page === page && word.y + word.height >= y);
          const isNear = !seen || options || Math.abs(step - seen.step) <= SLACK;
          assert(isNear, `${where}, not to ${seen?.text}`);
        }
      }
      assert.deepEqual(reached, reached.toSorted((a, b) => a - b));
      assert(reached[0] <= SLACK && reached.at(-1)! >= steps.length - SLACK);
    }

    async function scrollEditor() {
      for (const input of ["paper.tex", "second.tex"].map((name) => folder.path(name))) {
        const lines = Deno.readTextFileSync(input).split("\n");
        const matches = await Promise.all(
          lines.map((_, at) => ask("scrollForward", { input, line: at + 1 })),
        );
        for (const [at, { page, y }] of matches.entries()) {
          const next = lines.slice(at).map(stepOf).find(Boolean);
          if (!next || !/^Step|% aside$/.test(lines[at])) continue;
          const near = steps.filter(({ step }) => Math.abs(step - next) <= 1);
          const isNear = near.some((word) => word.page === page && Math.abs(word.y - y) < 30);
          assert(isNear, `"${lines[at]}" before Step${next} leads to page ${page} at ${y}`);
        }
      }
    }

    await test.step("the editor follows", scrollPdf);
    await test.step("the PDF follows", scrollEditor);
    assert.equal((await syncline(folder, ["sharpen", "paper.pdf"])).code, 0);
    await test.step("sharpened, the editor follows", scrollPdf);
    await test.step("sharpened, the PDF follows", scrollEditor);
  });
}
