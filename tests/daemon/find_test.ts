import assert from "node:assert/strict";
import { Daemon } from "../support/processes.ts";
import { fixturePath, Folder } from "../support/project.ts";

const BUILD = ["paper.pdf", "paper.synctex.gz"];

/** The fixture's sources in `a/b/c/paper`, with its build moved to `built`, which is relative. */
async function project(built?: string) {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(new Folder()).addFixture("pdflatex", "a/b/c/paper");
  const path = (name: string) => folder.path(`a/b/c/paper/${name}`);
  const write = (name: string, text: string | Uint8Array) =>
    folder.write(`a/b/c/paper/${name}`, text);
  const build = (into: string) => {
    for (const name of BUILD) {
      write(`${into}/${name}`, Deno.readFileSync(`${fixturePath("pdflatex")}/${name}`));
    }
  };
  for (const name of BUILD) Deno.removeSync(path(name));
  if (built) build(built);
  const client = stack.use(await stack.use(await Daemon.start(folder)).connect());
  const find = async (name: string, more = {}) => {
    const { output, state } = (await client.call("find", { input: path(name), ...more })).result;
    return [state, output];
  };
  return Object.assign(stack.move(), { path, write, build, client, find });
}

Deno.test("a build is found beside the main file and in an output folder of any name", async () => {
  await using running = await project();
  const { path, build, find } = running;
  for (const folder of [".tmp", "."]) {
    build(folder);
    for (const name of ["paper.tex", "parts/notice.tex"]) {
      assert.deepEqual(await find(name), ["ready", path(`${folder}/paper.pdf`)]);
    }
  }
});

Deno.test("of two builds of one file, the later is found", async () => {
  await using running = await project("build");
  const { path, build, find } = running;
  build(".");
  Deno.utimeSync(path("paper.synctex.gz"), 1e9 + 60, 1e9 + 60);
  assert.deepEqual(await find("paper.tex"), ["ready", path("build/paper.pdf")]);
});

Deno.test("a deep folder is found through a pattern, latexmk's settings or an earlier request", async () => {
  await using running = await project("made/v2");
  const { path, write, client, find } = running;
  const found = ["ready", path("made/v2/paper.pdf")];
  const forget = () => client.call("close", { output: found[1] });
  for (const pattern of ["made/v*", "made/**", path("*/*")]) {
    assert.equal((await find("paper.tex"))[0], "no-build");
    assert.deepEqual(await find("paper.tex", { folders: [pattern] }), found);
    assert.deepEqual(await find("parts/notice.tex"), found);
    await forget();
  }
  write("latexmkrc", "# $out_dir = 'old';\n$out_dir = 'made/v2';\n");
  assert.deepEqual(await find("paper.tex"), found);
});

Deno.test("with no build, the main file's PDF is expected", async () => {
  await using running = await project();
  const { path, write, client, find } = running;
  assert.deepEqual(await find("parts/notice.tex"), ["no-build", path("paper.pdf")]);
  const [input, text] = [path("new.tex"), "%!TEX root = parts/loop\n"];
  write("parts/loop.tex", "% !TeX root = ../../thesis.tex\n");
  write("../thesis.tex", "% !TeX root = paper/new.tex\n");
  await client.call("setText", { input, text });
  assert.deepEqual(await find("new.tex"), ["no-build", path("../thesis.pdf")]);
});

Deno.test("what is wrong with a build is told apart", async () => {
  await using running = await project(".");
  const { path, write, client, find } = running;
  const pdf = path("paper.pdf");
  write("other.tex", "\\documentclass{article}");
  assert.deepEqual(await find("other.tex"), ["no-build", path("other.pdf")]);
  Deno.renameSync(pdf, path("kept"));
  assert.deepEqual(await find("paper.tex"), ["stale", pdf]);
  Deno.renameSync(path("kept"), pdf);
  assert.deepEqual(await find("paper.tex"), ["ready", pdf]);
  Deno.utimeSync(pdf, new Date(), new Date(Date.now() + 60_000));
  assert.deepEqual(await find("paper.tex"), ["stale", pdf]);
  await client.call("close", { output: pdf });
  write("paper.synctex.gz", "not a build");
  assert.deepEqual(await find("paper.tex"), ["error", pdf]);
  Deno.removeSync(path("paper.synctex.gz"));
  assert.deepEqual(await find("paper.tex"), ["no-synctex", pdf]);
  assert.equal((await find("paper.py"))[0], "no-build");
  for (const wrong of [{ input: "paper.tex" }, { input: pdf, folders: "out" }]) {
    assert.equal((await client.call("find", wrong)).error.code, -32602);
  }
});
