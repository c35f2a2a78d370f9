// Selections on pages that the fixtures lack.

import assert from "node:assert/strict";
import type { SyncTexDocument } from "../../mod.ts";
import { latex, positionOf, printed } from "../support/both_ways.ts";
import { covers, middleOf, pdfWords } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";
import { sharpenInPlace } from "../support/sharpen_in_place.ts";

const tex = String.raw;

/** Checks that the text from "Anchor" to "Bowline" selects itself both ways. Returns the words marked. */
async function selects(folder: Folder, document: SyncTexDocument, file: string) {
  const input = folder.path(file);
  const [start, last] = ["Anchor", "Bowline"].map((word) => positionOf(folder.read(file), word));
  const end = { ...last, column: last.column + "Bowline".length };
  const [one, other] = [await printed(folder, "Anchor"), await printed(folder, "Bowline")];
  const { matches: [{ generated: _, ...match }] } = await document.inverse({
    ...middleOf(one),
    x: one.x + 1,
    end: { ...middleOf(other), x: other.x + other.width - 1 },
  });
  assert.deepEqual(match, { input, ...start, end, precision: "word" });
  const { matches } = await document.forward({ input, ...start, end });
  return (await pdfWords(folder.path("m.pdf")))
    .filter((word) => matches.some((row) => covers(row, word))).map(({ text }) => text).join(" ");
}

Deno.test("a running head, a footnote and a float between two pages stay out of a range", async () => {
  using folder = new Folder();
  folder.write(
    "m.tex",
    latex([
      tex`\pagestyle{headings}\section{Knots}`,
      tex`An early remark.\footnote{It has a note.}`,
      tex`\begin{figure}[t]\rule{1cm}{12cm}\caption{A late chart}\end{figure}`,
      tex`\begin{figure}[t]\rule{1cm}{12cm}\caption{A later chart}\end{figure}`,
      "",
      "Let the Anchor down",
      tex`\newpage`,
      "and tie a Bowline too.",
    ]),
  );
  await typeset(folder.root, "m");
  for (const isSharpened of [false, true]) {
    if (isSharpened) await sharpenInPlace(folder, "m");
    using document = await folder.open("m.pdf");
    assert.equal(await selects(folder, document, "m.tex"), "Anchor down and tie a Bowline");
  }
});

Deno.test("a range goes through Markdown and fragile frames, also once the PDF is cropped", async () => {
  using folder = new Folder();
  folder.write(
    "m.md",
    "# One\n\n    x = 1\n\nLet the Anchor *go down*\n\n# Two\n\nTie a Bowline too\n",
  );
  await output("pandoc", ["-s", "-t", "beamer", "-o", "m.tex", "m.md"], { cwd: folder.root });
  await typeset(folder.root, "m");
  const options = { origins: { [folder.path("m.tex")]: folder.path("m.md") } };
  for (const state of ["built", "sharpened", "cropped"]) {
    if (state === "sharpened") await sharpenInPlace(folder, "m", options);
    if (state === "cropped") await output("pdfcrop", ["m.pdf", "m.pdf"], { cwd: folder.root });
    using document = await folder.open("m.pdf", options);
    assert.equal(
      await selects(folder, document, "m.md"),
      "Anchor go down Two Tie a Bowline",
      state,
    );
  }
});
