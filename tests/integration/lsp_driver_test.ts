import assert from "node:assert/strict";
import { paper } from "../lsp/paper.ts";
import { isSharpened, runsEnded } from "../support/background_runs.ts";
import { covers, pdfWords } from "../support/pdf_words.ts";
import { eventually } from "../support/processes.ts";
import { output } from "../support/run.ts";

Deno.test("where a driver makes the PDF, the server marks and sharpens once that has come", async () => {
  await using running = await paper({ isBuilt: false });
  const { folder, viewer, document } = running;
  const source = (opening: string) =>
    `\\documentclass{article}\\begin{document}${opening}\nThe harbour table.\n\\end{document}\n`;
  const run = (program: string, ...args: string[]) => output(program, args, { cwd: folder.root });
  const typeset = () => run("xelatex", "-no-pdf", "-synctex=1", "-interaction=batchmode", "paper");
  async function convert() {
    await run("xdvipdfmx", "-q", "paper.xdv");
    await eventually("it is sharpened", () => isSharpened(folder.path("paper.synctex.gz")));
    await runsEnded(folder);
  }
  folder.write("paper.tex", source(""));
  const editor = await running.editor({ settings: { sharpen: true } });
  await editor.open("paper.tex");
  await typeset();
  await editor.status("paper.tex", "ready");
  await convert();
  await editor.forward("paper.tex", { line: 1, character: 6 });

  const text = source("First.\\newpage");
  folder.write("paper.tex", text);
  await editor.change("paper.tex", { text });
  viewer.messages.length = 0;
  await typeset();
  const lastMark = () => viewer.notifications("forward").at(-1).matches[0];
  await running.mark(0);
  await editor.settled("paper.tex");
  await runsEnded(folder);
  await convert();
  const word = (await pdfWords(document.output)).find(({ text }) => text === "harbour")!;
  await eventually(
    "it is marked",
    () => covers(lastMark(), word) && lastMark().precision === "word",
  );
  assert.deepEqual(editor.shown, []);
});
