import assert from "node:assert/strict";
import { Answerer } from "../../src/document/answerer.ts";
import { Build } from "../../src/document/build.ts";
import { nodeHost } from "../../src/library/node_host.ts";
import { callerOf } from "../../src/protocol/params.ts";
import { Memory } from "../../src/sharpen/memory.ts";
import { sharpen } from "../../src/sharpen/sharpen.ts";
import { latex } from "../support/both_ways.ts";
import { Daemon, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { typeset } from "../support/run.ts";

const tex = String.raw;

/** The contents on page 1, and then a page for each file. */
function writeBook(folder: Folder) {
  const body = [tex`\tableofcontents\newpage`, tex`\input{a}`, tex`\input{b}`, tex`\input{c}`];
  folder.write("m.tex", latex(body, tex`\newcommand\ship{Rose}`));
  folder.write("a.tex", tex`\section{Knots}\label{k}The \ship{} lies at anchor.\newpage`);
  folder.write("b.tex", tex`\section{Sails}Twelve sails are set.\newpage`);
  folder.write("c.tex", tex`\section{Tides}As in \ref{k} it ebbs.\newpage`);
}

/** The sharpened text, and the pages that had to be worked out for it. */
async function sharpened(folder: Folder, memory?: Memory) {
  const caller = callerOf(nodeHost.disk, { output: folder.path("m.pdf") });
  const build = await Build.load(nodeHost, caller.target.locate()!);
  const answerer = new Answerer(build, caller, false);
  const worked: number[] = [];
  const answersOn = answerer.answersOn.bind(answerer);
  answerer.answersOn = (page) => (worked.push(page), answersOn(page));
  const text = await new Response(await sharpen(build, caller.target, answerer, {}, memory)).text();
  build.close();
  return { text, worked };
}

/** Builds and sharpens with a memory, checks the bytes, and gives the pages that were worked out. */
function rebuilder(folder: Folder, engine = "pdflatex") {
  const memory = new Memory();
  return async (passes = 1) => {
    for (let pass = 0; pass < passes; pass++) await typeset(folder.root, "m", engine);
    const { text, worked } = await sharpened(folder, memory);
    assert.equal(text, (await sharpened(folder)).text);
    return worked;
  };
}

function editor(folder: Folder) {
  return (file: string, from: string, to: string) => {
    assert(folder.read(file).includes(from));
    folder.write(file, folder.read(file).replace(from, to));
  };
}

Deno.test("in one file, pages are kept and renumbered when lines come and go above them", async () => {
  using folder = new Folder();
  const pages = ["Knots", "Sails", "Tides", "Winds"].flatMap((title) => [
    tex`\section{${title}}`,
    `The first thing about ${title} is simple.`,
    tex`The \ship{} knows the second thing about ${title}.`,
    `The third thing about ${title} comes later.`,
    `The last thing about ${title} is never told.`,
    tex`\newpage`,
    "",
  ]);
  const start = [
    tex`\pagestyle{headings}\tableofcontents\newpage`,
    "",
    "",
    "% Names",
    tex`\def\ship{Rose}`,
  ];
  folder.write("m.tex", latex([...start, ...pages]));
  const [rebuilt, edit] = [rebuilder(folder), editor(folder)];
  assert.deepEqual(await rebuilt(2), [1, 2, 3, 4, 5]);

  edit("m.tex", "about Knots is simple.\n", "about Knots is simple.\n% A comment\n");
  edit("m.tex", "Tides comes later", "Tides comes sooner");
  assert.deepEqual(await rebuilt(), [2, 4]);
  // The pages that were renumbered can be renumbered again.
  edit("m.tex", "% A comment\n", "");
  assert.deepEqual(await rebuilt(), [2]);
  // The page draws the same, and its records are on the same lines.
  edit("m.tex", "thing about Sails comes", "thing  about Sails comes");
  assert.deepEqual(await rebuilt(), [3]);
  // Every page draws the same and has the same lines, but they no longer read the same.
  edit("m.tex", tex`\def\ship{Rose}`, tex`\expandafter\edef\csname sh\string ip\endcsname{Rose}`);
  assert.deepEqual((await rebuilt()).slice(-3), [3, 4, 5]);
});

for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
  Deno.test(`${engine}: only pages that an edit bears on are sharpened again`, async () => {
    using folder = new Folder();
    writeBook(folder);
    const [rebuilt, edit] = [rebuilder(folder, engine), editor(folder)];
    assert.deepEqual(await rebuilt(2), [1, 2, 3, 4]);
    assert.deepEqual(await rebuilt(), []);
    // New letters change the fonts, which every page shares.
    edit("b.tex", "Twelve", "Quickly, a dozen");
    assert.deepEqual(await rebuilt(), [1, 3]);
    // Only the drawing of the last page changes: its source and its records stay the same.
    edit("a.tex", tex`\section`, tex`\stepcounter{section}\section`);
    edit("a.tex", tex`\newpage`, tex`\addtocounter{section}{-1}\newpage`);
    assert.deepEqual(await rebuilt(2), [1, 2, 4]);
    edit("m.tex", "Rose", "Mary");
    assert.deepEqual(await rebuilt(), [1, 2, 3, 4]);
  });
}

Deno.test("through a daemon the command writes the same bytes as by itself", async () => {
  using folder = new Folder();
  writeBook(folder);
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  for (const count of ["Twelve", "Some more"]) {
    folder.write("b.tex", folder.read("b.tex").replace("Twelve", count));
    await typeset(folder.root, "m");
    await syncline(folder, ["sharpen", "m.pdf", "--no-daemon", "--to", "cold.gz"]);
    const { code, stderr } = await syncline(folder, [
      "sharpen",
      "m.pdf",
      "--socket",
      daemon.socket,
    ]);
    assert.equal(code, 0, stderr);
    const [warm, cold] = ["m.synctex.gz", "cold.gz"].map((name) =>
      Deno.readFileSync(folder.path(name))
    );
    assert.deepEqual(warm, cold);
  }
  assert.equal((await client.call("status", {})).result.documents[0].loads, 2);
  const { stdout } = await syncline(folder, ["sharpen", "m.pdf", "--socket", daemon.socket]);
  assert.match(stdout, /^Already/);
  assert.equal((await client.call("sharpenedText", {})).error.data.code, "invalid-argument");
});
