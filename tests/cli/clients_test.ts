// Each test reads our output the way that a program which runs `synctex` does.

import assert from "node:assert/strict";
import { covers, middleOf } from "../support/pdf_words.ts";
import { recordsOf, syncline } from "../support/processes.ts";
import { Folder, ROOT, wordOf } from "../support/project.ts";
import { page, row, synctex } from "../support/synthetic.ts";

const WORD = wordOf("pdflatex", "Beware");
const POINT = Object.values(middleOf(WORD)).join(":");

async function ask(folder: Folder, input: string, extra: string[] = []) {
  const pdf = folder.path("paper.pdf");
  const view = await syncline(folder, ["view", "-i", input, "-o", pdf, ...extra]);
  const edit = await syncline(folder, ["edit", "-o", `${POINT}:${pdf}`, ...extra]);
  assert.deepEqual([view.code, edit.code], [0, 0]);
  return { view: view.stdout, edit: edit.stdout };
}

function rectangleOf({ Page, h, v, W, H }: Record<string, string>) {
  return { page: +Page, x: +h, y: +v - +H, width: +W, height: +H };
}

Deno.test("LaTeX Workshop takes the last record, for column 0 or a column from 1", async () => {
  using folder = new Folder().addFixture("pdflatex");
  assert.equal(
    recordsOf((await ask(folder, `61:0:${folder.path("paper.tex")}`)).view).at(-1)!.Page,
    "2",
  );
  assert(
    covers(
      rectangleOf(recordsOf((await ask(folder, `61:23:${folder.path("paper.tex")}`)).view).at(-1)!),
      WORD,
    ),
  );
});

Deno.test("Overleaf reads every record, and may have no PDF", async () => {
  using folder = new Folder().addFixture("pdflatex");
  Deno.removeSync(folder.path("paper.pdf"));
  const { view, edit } = await ask(folder, `61:3:${folder.path("paper.tex")}`);
  assert(recordsOf(view).some((record) => covers(rectangleOf(record), WORD)));
  assert.deepEqual(recordsOf(edit).map(({ Input, Line, Column }) => [Input, Line, Column]), [[
    folder.path("paper.tex"),
    "61",
    "-1",
  ]]);
});

Deno.test("vimtex takes the first line that contains a field's name", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const { view, edit } = await ask(folder, `61:1:${folder.path("paper.tex")}`);
  const first = (text: string, field: string) =>
    text.split("\n").find((line) => line.includes(field))!.slice(field.length);
  assert.deepEqual([first(view, "Page:"), first(edit, "Input:"), first(edit, "Line:")], [
    "2",
    folder.path("paper.tex"),
    "61",
  ]);
});

Deno.test("vimtex reads standard error too, so nothing that succeeds writes to it", async () => {
  using folder = new Folder().addFixture("pdflatex");
  Deno.utimeSync(folder.path("paper.tex"), 4e9, 4e9);
  folder.rewriteGzip("paper.synctex.gz", (text) => text.slice(0, text.indexOf("Postamble")));
  const troubles = ["--daemon", "--socket", "s".repeat(200), "--broadcast"];
  // PDFium is outside the folders that may be read.
  const permissions = [`--allow-read=${folder.root},${ROOT}`];
  for (
    const query of [["view", "-i", "61:1:paper.tex", "-o", "paper.pdf"], [
      "edit",
      "-o",
      `${POINT}:paper.pdf`,
    ]]
  ) {
    const { code, stdout, stderr } = await syncline(
      folder,
      [...query, ...troubles],
      {},
      permissions,
    );
    assert.deepEqual([code, stderr, recordsOf(stdout).length > 0], [0, "", true]);
    const json = await syncline(folder, [...query, ...troubles, "--json"], {}, permissions);
    assert.match(json.stderr, /without a daemon.*nothing was broadcast.*no word precision/s);
    assert.match(json.stdout, /"complete":false,"stale":true/);
  }
});

Deno.test("AUCTeX tries three spellings, and reads Page: at the start of a line", async () => {
  using folder = new Folder().addFixture("pdflatex");
  for (const name of [`${folder.root}/./paper.tex`, "paper.tex", "./paper.tex"]) {
    assert.equal(/^Page:(\d+)/m.exec((await ask(folder, `61:0:${name}`)).view)![1], "2");
  }
});

Deno.test("Setzer passes -d, and matches whole records with no negative length", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const viewRecord =
    /\nOutput:.*\nPage:(\d+)\nx:.*\ny:.*\nh:[\d.]+\nv:[\d.]+\nW:[\d.]+\nH:[\d.]+\nbefore:.*\noffset:.*\nmiddle:.*\nafter:.*/;
  const editRecord =
    /\nOutput:.*\nInput:(.*\.tex)\nLine:(\d+)\nColumn:-?\d+\nOffset:-?\d+\nContext:.*\n/;
  const { view, edit } = await ask(folder, `61:0:${folder.path("paper.tex")}`, ["-d", folder.root]);
  assert.deepEqual([viewRecord.exec(view)![1], editRecord.exec(edit)![2]], ["2", "61"]);

  folder.write("off.synctex", synctex([page(row(5, -20, { x: -50 }))]));
  assert.match(
    (await syncline(folder, ["view", "-i", "5:0:main.tex", "-o", "off.pdf"])).stdout,
    viewRecord,
  );
});

Deno.test("jupyterlab-latex needs the begin and end lines, and sends relative paths", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const { view, edit } = await ask(folder, "61:23:paper.tex");
  assert(covers(rectangleOf(recordsOf(view)[0]), WORD));
  assert.equal(recordsOf(edit)[0].Line, "61");
});
