import assert from "node:assert/strict";
import { covers, middleOf, pdfWords } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { typeset } from "../support/run.ts";

Deno.test("a title from another file, and a heading that only the contents show, are found both ways", async () => {
  using folder = new Folder();
  folder.write("meta.tex", "\\title{Winter Storms}\n");
  folder.write(
    "m.tex",
    [
      "\\documentclass{beamer}\\input{meta}\\begin{document}",
      "\\frame{\\titlepage}\\frame{\\tableofcontents}",
      "\\frame{One}\\frame{Two}\\frame{Three}",
      "\\section{Heavy Weather}",
      "\\frame{Four}",
      "\\end{document}",
    ].join("\n"),
  );
  for (let pass = 0; pass < 2; pass++) await typeset(folder.root, "m");
  const words = await pdfWords(folder.path("m.pdf"));
  using document = await folder.open("m.pdf");
  for (
    const [text, file, line, column] of [["Storms", "meta.tex", 1, 15], [
      "Weather",
      "m.tex",
      4,
      16,
    ]] as const
  ) {
    const [word, input] = [words.find((word) => word.text === text)!, folder.path(file)];
    assert(covers((await document.forward({ input, line, column })).matches[0], word), text);
    assert.deepEqual((await document.inverse({ ...middleOf(word), x: word.x + 1 })).matches, [{
      input,
      line,
      column,
      precision: "word",
    }]);
  }
});
