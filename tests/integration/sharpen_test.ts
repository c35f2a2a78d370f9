// Sharpened files as the unchanged reference reads them, and the set-ups of the manual.

import assert from "node:assert/strict";
import { CLICKS, fileOf, SAMPLE } from "../sharpen/answers.ts";
import { middleOf, pdfWords } from "../support/pdf_words.ts";
import { CLI, eventually, isolated, recordsOf } from "../support/processes.ts";
import { Folder, ROOT } from "../support/project.ts";
import { output, run } from "../support/run.ts";

const MANUAL = Deno.readTextFileSync(`${ROOT}/docs/sharpen.md`);
const listing = (language: string) =>
  new RegExp(`^\`\`\`${language}\n(.*?)\`\`\``, "ms").exec(MANUAL)![1];

const slides = (before = "") =>
  `\\documentclass{beamer}\n\\begin{document}\n${before}\\begin{frame}\nAlpha words\n\nSome Beta words\n\\end{frame}\n\\end{document}\n`;

async function edit(pdf: string, { page, x, y }: { page: number; x: number; y: number }) {
  const { stdout, stderr } = await run("synctex", ["edit", "-o", `${page}:${x}:${y}:${pdf}`]);
  assert.equal(stderr, "");
  return recordsOf(stdout).map(({ Line, Column }) => [Number(Line), Number(Column)]);
}

async function clickOnBeta(pdf: string) {
  return await edit(pdf, middleOf((await pdfWords(pdf)).find(({ text }) => text === "Beta")!));
}

/** Options for a build tool that finds `syncline` on its path. */
function withCommand(folder: Folder) {
  const script = `#!/bin/sh\nexec "${Deno.execPath()}" run -A "${CLI}" "$@"\n`;
  Deno.chmodSync(folder.write("bin/syncline", script), 0o755);
  const PATH = `${folder.path("bin")}:${Deno.env.get("PATH")}`;
  return { cwd: folder.root, env: isolated(folder, { PATH }) };
}

Deno.test("the reference gives each click one answer, and a heading before its echoes", async () => {
  using folder = new Folder();
  folder.write("main.synctex", await fileOf(SAMPLE));
  const pdf = folder.path("main.pdf");
  for (const [what, page, x, y, line, column = -1] of CLICKS) {
    assert.deepEqual(await edit(pdf, { page, x, y }), [[line, column]], what);
  }
  assert.equal(
    (await edit(pdf, { page: 2, x: 250, y: 650 }))[0][0],
    16,
    "the empty half of a page",
  );
  assert.equal((await edit(pdf, { page: 2, x: 390, y: 417 }))[0][0], 14, "beside a short row");

  async function view(line: number, name = "main.tex") {
    const records = recordsOf(
      await output("synctex", ["view", "-i", `${line}:0:${name}`, "-o", pdf]),
    );
    return records.map((
      { Page, v, H },
    ) => [Number(Page), Math.round(Number(v) - Number(H) + 0.25)]);
  }
  assert.deepEqual(await view(5), [[2, 92]], "a heading");
  assert.deepEqual(await view(5, "/book/main.tex"), [[2, 92]], "by its absolute name");
  assert.deepEqual(await view(10), [[2, 93]], "the end of a frame");
  assert.deepEqual(await view(12), [[2, 200]], "a figure");
  assert.deepEqual(await view(30), [[2, 433]], "a line that printed nothing");
});

for (const flags of [["-pdf"], ["-pdf", "-outdir=out put"], ["-pdfxe", "-outdir=out"]]) {
  Deno.test(`latexmk ${flags.join(" ")} sharpens with the manual's line, and then rests`, async () => {
    using folder = new Folder();
    folder.write(".latexmkrc", listing("perl"));
    folder.write("my talk.tex", slides());
    const latexmk = () =>
      output("latexmk", ["-synctex=1", ...flags, "my talk"], withCommand(folder));
    const pdf = folder.path(`${flags[1]?.split("=")[1] ?? "."}/my talk.pdf`);
    await latexmk();
    assert.deepEqual(await clickOnBeta(pdf), [[6, 6]]);
    const { mtime } = Deno.statSync(pdf);
    assert.match(await latexmk(), /Already sharpened/);
    assert.deepEqual(Deno.statSync(pdf).mtime, mtime);
  });
}

Deno.test("latexmk -pvc sharpens after every build", async () => {
  using folder = new Folder();
  folder.write(".latexmkrc", listing("perl"));
  folder.write("talk.tex", slides());
  await using latexmk = new Deno.Command("latexmk", {
    args: ["-pdf", "-synctex=1", "-pvc", "-view=none", "-e", "$sleep_time = 1; $| = 1", "talk"],
    ...withCommand(folder),
    stdin: "null",
    stdout: "piped",
    stderr: "null",
  }).spawn();
  let log = "";
  latexmk.stdout.pipeThrough(new TextDecoderStream())
    .pipeTo(new WritableStream({ write: (text) => void (log += text) }));
  await eventually("it has built", () => /^Sharpened.*Watching/ms.test(log));
  folder.write("talk.tex", slides("%\n"));
  await eventually("it has built again", () => log.match(/^Sharpened/gm)!.length === 2);
  assert.deepEqual(await clickOnBeta(folder.path("talk.pdf")), [[7, 6]]);
});

Deno.test("the manual's Makefile rebuilds for an edit, and only then", async () => {
  using folder = new Folder();
  folder.write("Makefile", listing("make"));
  folder.write("paper.tex", slides());
  const options = withCommand(folder);
  await output("make", [], options);
  assert.deepEqual(await clickOnBeta(folder.path("paper.pdf")), [[6, 6]]);
  assert.equal((await run("make", ["--question"], options)).code, 0);
  folder.write("paper.tex", slides("%\n"));
  assert.equal((await run("make", ["--question"], options)).code, 1);
});
