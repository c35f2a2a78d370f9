import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import fc from "fast-check";
import { blockIn, withBlock, withoutBlock } from "../../src/cli/setup/block.ts";
import { syncline } from "../support/processes.ts";
import { binary, Folder } from "../support/project.ts";

const BLOCK = withBlock("");
const OWN = "$pdf_mode = 1;\n";

function setup(folder: Folder, ...flags: string[]) {
  Deno.chmodSync(folder.write("bin/syncline", ""), 0o755);
  return syncline(folder, ["setup", ...flags], {
    HOME: folder.path("home"),
    DENO_DIR: folder.path("cache"),
    XDG_CONFIG_HOME: folder.path("config"),
    PATH: folder.path("bin"),
  });
}

Deno.test("setup prints what it adds, does so once, and removes the file that it made", async () => {
  using folder = new Folder();
  const first = await setup(folder);
  const text = folder.read("latexmkrc");
  assert.deepEqual([first.code, first.stderr, first.stdout.includes(text)], [0, "", true]);
  const { ino, mtime } = Deno.statSync(folder.path("latexmkrc"));
  assert.match((await setup(folder)).stdout, /^Already set up/);
  assert.partialDeepStrictEqual(Deno.statSync(folder.path("latexmkrc")), { ino, mtime });
  assert.deepEqual(JSON.parse((await setup(folder, "--remove", "--json")).stdout).changed, [
    folder.path("latexmkrc"),
  ]);
  assert(!existsSync(folder.path("latexmkrc")));
  assert.match((await setup(folder, "--remove")).stdout, /^Nothing to remove/);
});

Deno.test("any text comes back as it was, and a second block is never added", () => {
  const piece = fc.constantFrom(
    ...[
      "\n",
      "\r\n",
      "\r",
      "\xef\xbb\xbf",
      "\xe9",
      "#",
      "#!perl",
      "# -*- perl -*-",
      "__END__",
      "1;",
    ],
  );
  const texts = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(texts, (text) => {
      const once = withBlock(text);
      assert.deepEqual([withBlock(once), withoutBlock(once)], [once, text]);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

Deno.test("the block follows what must stay first, in the file's own line ends", () => {
  const head = "\xef\xbb\xbf#!/usr/bin/perl\r\n# vim: ft=perl\r\n";
  assert.equal(withBlock(`${head}1;`), `${head}${BLOCK.replaceAll("\n", "\r\n")}1;`);
});

Deno.test("another version's block is renewed where it stands, and later lines are kept", () => {
  assert.equal(withBlock(`${OWN}# >>> syncline\nold;\n# <<< syncline\n2;`), `${OWN}${BLOCK}2;`);
  assert.equal(withoutBlock(withBlock(undefined) + OWN), OWN);
});

Deno.test("a file keeps its bytes, its mode and its links", async () => {
  using folder = new Folder();
  const bytes = binary("# caf\xe9\r\n$pdf_mode = 1");
  for (const link of [Deno.symlinkSync, Deno.linkSync]) {
    const path = folder.write("dotfiles/rc", bytes);
    Deno.chmodSync(path, 0o640);
    link(path, folder.path(".latexmkrc"));
    await setup(folder);
    assert(blockIn(folder.read("dotfiles/rc")));
    await setup(folder, "--remove");
    assert.deepEqual([Deno.readFileSync(path), Deno.statSync(path).mode! & 0o777], [bytes, 0o640]);
    Deno.removeSync(folder.path(".latexmkrc"));
  }
});

Deno.test("of two files, the one that latexmk reads is changed, and both are cleaned", async () => {
  using folder = new Folder();
  await setup(folder);
  folder.write(".latexmkrc", OWN);
  assert.match((await setup(folder)).stderr, /does not read ".*\/latexmkrc"/);
  assert.equal(folder.read(".latexmkrc"), BLOCK + OWN);
  await setup(folder, "--remove");
  assert.deepEqual([folder.read(".latexmkrc"), existsSync(folder.path("latexmkrc"))], [OWN, false]);
});

Deno.test("--global takes the user's file that latexmk reads", async () => {
  using folder = new Folder();
  folder.write("home/.latexmkrc", OWN);
  await setup(folder, "--global");
  assert.equal(folder.read("home/.latexmkrc"), BLOCK + OWN);
  assert.match((await setup(folder, "--remove")).stderr, /still sharpened/);
  folder.write("config/latexmk/latexmkrc", "");
  await setup(folder, "--global");
  assert.equal(folder.read("config/latexmk/latexmkrc"), BLOCK);
  await setup(folder, "--global", "--remove");
  assert.deepEqual(["home/.", "config/latexmk/"].map((at) => folder.read(`${at}latexmkrc`)), [
    OWN,
    "",
  ]);
  assert(!existsSync(folder.path("latexmkrc")));
});

Deno.test("the two lines of the old set-up are pointed out, and kept", async () => {
  using folder = new Folder();
  const old = "set_tex_cmds('-synctex=1 %O %S');\n$success_cmd = 'syncline sharpen %Z%R.pdf';\n";
  const text = old + old.replace(/^(?=.)/gm, "# ");
  folder.write(".latexmkrc", text);
  const remarks = (await setup(folder)).stderr.trim().split("\n");
  const lines = folder.read(".latexmkrc").split("\n");
  assert.equal(
    remarks.map((remark) => `${lines[Number(/rc:(\d+): delete/.exec(remark)![1]) - 1]}\n`).join(""),
    old,
  );
  assert.equal(folder.read(".latexmkrc"), BLOCK + text);
});

Deno.test("a read-only file, or half a block, is refused and left alone", async () => {
  const cases = [
    [OWN, 0o444, /read-only|permission denied/],
    [BLOCK.replace(/# <<<.*\n/, "") + OWN + BLOCK, 0o644, /lost one of those lines/],
    [OWN + BLOCK.replace(/.*\n/, ""), 0o644, /lost one of those lines/],
  ] as const;
  for (const [text, mode, cause] of cases) {
    using folder = new Folder();
    Deno.chmodSync(folder.write("latexmkrc", text), mode);
    const { code, stderr } = await setup(folder);
    assert.deepEqual([code, folder.read("latexmkrc")], [255, text]);
    assert.match(stderr, cause);
  }
});
