// The protocol's `find`, on real builds of files that TeX does not read itself.

import assert from "node:assert/strict";
import { SyncTexClient } from "../../mod.ts";
import { Daemon } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output } from "../support/run.ts";

Deno.test("an .Rnw, its .bib and a section are found in a build beside their folder", async () => {
  using folder = new Folder();
  const sources = {
    "src/report.Rnw": `\\documentclass{article}\\begin{document}
<<echo=FALSE>>=\n1 + 1\n@
Tides \\cite{tides}. \\input{parts/one}
\\bibliographystyle{plain}\\bibliography{refs/all}\\end{document}\n`,
    "src/refs/all.bib":
      "@book{tides, author={Ann Pilot}, title={Tides}, publisher={P}, year=1900}\n",
    "src/parts/one.tex": "\\input{parts/deeper}\n",
    "src/parts/deeper.tex": "Deep water.\n",
  };
  for (const [name, text] of Object.entries(sources)) folder.write(name, text);
  const cwd = folder.path("src");
  await output("Rscript", [
    "-e",
    'knitr::opts_knit$set(concordance = TRUE); knitr::knit("report.Rnw")',
  ], { cwd });
  await output("latexmk", ["-norc", "-pdf", "-synctex=1", "-outdir=../made", "report.tex"], {
    cwd,
  });

  await using daemon = await Daemon.start(folder);
  await using client = await SyncTexClient.connect({ socket: daemon.socket });
  const pdf = folder.path("made/report.pdf");
  for (const name of Object.keys(sources)) {
    const found = await client.find({ input: folder.path(name) });
    assert.deepEqual(found, { output: pdf, state: "ready", message: null }, name);
    await client.drop(pdf);
  }
  Deno.utimeSync(folder.path("made/report.bbl"), new Date(), new Date());
  assert.equal((await client.find({ input: folder.path("src/report.Rnw") })).state, "ready");
  const unused = folder.write("src/refs/unused.bib", "@book{other, title={Other}}\n");
  assert.equal((await client.find({ input: unused })).state, "no-build");
});
