import assert from "node:assert/strict";
import { gunzipSync, gzipSync } from "node:zlib";
import { syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { RESAVED } from "../format/resaved.ts";
import { buildOf } from "../support/synthetic.ts";

const ADDED = "Magnification:2\nX Offset:-1in\nY Offset:36bp\n";
const UPDATE = ["update", "-y", "36bp", "-o", "main.pdf", "-m", "2", "-x", "-1in"];
const namesIn = (folder: Folder) => [...Deno.readDirSync(folder.root)].map(({ name }) => name);

Deno.test("update moves the answers, and keeps the compression that the content has", async () => {
  for (
    const [name, isGzip] of [["main.synctex", false], ["main.synctex", true], [
      "main.synctex.gz",
      true,
    ]] as const
  ) {
    using folder = new Folder();
    Deno.chmodSync(folder.writeOld(name, isGzip ? gzipSync(buildOf(5)) : buildOf(5)), 0o640);
    assert.equal((await syncline(folder, UPDATE)).code, 0);

    const bytes = Deno.readFileSync(folder.path(name));
    assert.equal(new TextDecoder().decode(isGzip ? gunzipSync(bytes) : bytes), buildOf(5) + ADDED);
    const { mode, mtime } = Deno.statSync(folder.path(name));
    assert.deepEqual([mode! & 0o777, mtime!.getTime(), namesIn(folder)], [0o640, 1e12, [name]]);
    const [{ x, y }] =
      (await (await folder.open("main.pdf")).forward({ input: "main.tex", line: 5 })).matches;
    assert.deepEqual([x, y], [128, 216]);
  }
});

Deno.test("update gives a file that was saved again an engine's encoding back", async () => {
  for (const [form, resave] of Object.entries(RESAVED)) {
    using folder = new Folder();
    folder.write("main.synctex", resave(buildOf(5)));
    assert.equal((await syncline(folder, UPDATE)).code, 0, form);
    assert.equal(folder.read("main.synctex").replaceAll("\r\n", "\n"), buildOf(5) + ADDED, form);
  }
});

Deno.test("update never writes into the old file", async () => {
  using folder = new Folder();
  Deno.linkSync(folder.write("main.synctex", buildOf(5)), folder.path("old"));
  await syncline(folder, UPDATE);
  assert.deepEqual([folder.read("old"), folder.read("main.synctex")], [
    buildOf(5),
    buildOf(5) + ADDED,
  ]);
});

Deno.test("a bad value or a cut-off file changes nothing", async () => {
  using folder = new Folder();
  folder.write("main.synctex", buildOf(5));
  for (
    const flag of [["-m", "0"], ["-m", "2\nInput:9:x"], ["-x", "1 in"], ["-x", "12"], [
      "-y",
      "3furlong",
    ], ["-y"]]
  ) {
    assert.equal(
      (await syncline(folder, ["update", "-o", "main.pdf", ...flag])).code,
      255,
      flag.join(" "),
    );
  }
  assert.equal(folder.read("main.synctex"), buildOf(5));

  const cut = buildOf(5).slice(0, -40);
  folder.write("main.synctex", cut);
  assert.match((await syncline(folder, UPDATE)).stderr, /stopped early/);
  assert.deepEqual([folder.read("main.synctex"), namesIn(folder)], [cut, ["main.synctex"]]);
});
