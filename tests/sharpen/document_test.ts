import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { SyncTexIndex } from "../../mod.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { syncline } from "../support/processes.ts";
import { fixturePath, Folder, wordOf } from "../support/project.ts";

const HITCH = wordOf("beamer", "hitch");

async function sharpen(folder: Folder, ...args: string[]) {
  const { code, stderr } = await syncline(folder, ["sharpen", "slides.pdf", ...args]);
  assert.equal(code, 0, stderr);
}

Deno.test("a document gives the command's text as a stream, and writes nothing", async () => {
  using folder = new Folder().addFixture("beamer");
  const file = () => Deno.readFileSync(folder.path("slides.synctex.gz"));
  const before = file();
  using document = await folder.open("slides.pdf");
  const text = await new Response(await document.sharpen()).text();
  const lines = await SyncTexIndex.parse(await document.sharpen({ columns: false }));
  assert.deepEqual(lines.inverse(middleOf(HITCH)).map(({ line, column }) => [line, column]), [
    [7, null],
  ]);
  assert.deepEqual(file(), before);
  await sharpen(folder);
  assert.equal(gunzipSync(file()).toString(), text);
  await assert.rejects(document.sharpen(), { code: "other-build" });
});

Deno.test("a sharpened build answers to the word with no PDF and no source", async () => {
  using folder = new Folder().addFixture("beamer");
  await sharpen(folder);
  for (const name of ["slides.pdf", "slides.tex"]) Deno.removeSync(folder.path(name));
  using document = await folder.open("slides.pdf");
  for (const refine of [false, true]) {
    const { matches, stale } = await document.inverse({ ...middleOf(HITCH), refine });
    const input = folder.path("slides.tex");
    assert.deepEqual([matches, stale], [[{ input, line: 7, column: 7, precision: "word" }], false]);
    const [place] = (await document.forward({ input, line: 7, column: 9, refine })).matches;
    assert(covers(place, HITCH) && place.width < HITCH.width + 1 && place.precision === "word");
  }
});

Deno.test("a source saved since the build gives its present lines, and stays stale", async () => {
  using folder = new Folder().addFixture("beamer");
  folder.write("slides.tex", `% A new first line\n${folder.read("slides.tex")}`);
  // The second run starts from a sharpened file.
  for (const args of [[], ["--no-columns"]]) {
    await sharpen(folder, ...args);
    using document = await folder.open("slides.pdf");
    for (const refine of [false, true]) {
      const { matches: [{ line }], stale } = await document.inverse({ ...middleOf(HITCH), refine });
      assert.deepEqual([line, stale], [8, true], `${args} ${refine}`);
    }
  }
});

Deno.test("a file of an older format is replaced, once, and keeps its answers", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const path = folder.path("paper.synctex.gz");
  Deno.copyFileSync(fixturePath("sharpened", "1.synctex.gz"), path);
  // With this disk's names, so that only its format is a reason.
  folder.rewriteGzip(
    "paper.synctex.gz",
    (text) => text.replaceAll(/\/[^:\n]*\/pdflatex(?=\/\.\/)/g, folder.root),
  );
  const run = async () => (await syncline(folder, ["sharpen", "paper.pdf"])).stdout;
  assert.match(await run(), /^Sharpened/);
  assert.match(await run(), /^Already/);
  assert.match(gunzipSync(Deno.readFileSync(path)).toString(), /^%Sharpened:2$/m);
  const index = await SyncTexIndex.parse(Deno.readFileSync(path));
  const [{ line, column }] = index.inverse(middleOf(wordOf("pdflatex", "lantern")));
  assert.deepEqual([line, column], [34, 21]);
});

Deno.test("a fragile frame's copy is never an answer", async () => {
  using folder = new Folder().addFixture("beamer");
  await sharpen(folder);
  const index = await SyncTexIndex.parse(Deno.readFileSync(folder.path("slides.synctex.gz")));
  const [{ input, line }] = index.inverse(middleOf(wordOf("beamer", "flags")));
  assert.deepEqual([input, line], [`${folder.root}/./slides.tex`, 16]);
});
