import assert from "node:assert/strict";
import type { SyncTexDocument } from "../../mod.ts";
import { anchorName, cleanName } from "../../src/index/names.ts";
import { respell } from "../../src/paths/spelling.ts";
import { binary, Folder } from "../support/project.ts";
import { buildOf, CLICK, page, row, synctex } from "../support/synthetic.ts";

/** Writes a build whose page has one row from each input, and the source files named. */
function lay(folder: Folder, file: string, inputs: string[], sources: string[]) {
  for (const source of sources) folder.writeOld(source, "text");
  const rows = inputs.map((_, index) => row(5, 100 * (index + 1), { tag: index + 1 }));
  folder.write(file, binary(synctex([page(...rows)], { inputs })));
}

/** The row from input `tag` leads to `path`, and `path` back to that row. */
async function assertLinked(document: SyncTexDocument, tag: number, path: string) {
  assert.equal((await document.inverse({ ...CLICK, y: 100 * tag - 5 })).matches[0].input, path);
  assert.equal((await document.forward({ input: path, line: 5 })).matches[0]?.y, 100 * tag - 10);
}

const finds = async (document: SyncTexDocument, input: string) =>
  (await document.forward({ input, line: 5 })).matches.length > 0;

Deno.test("every spelling of a file finds it", async () => {
  using folder = new Folder();
  lay(folder, "main/m.synctex", [
    `${folder.root}/main/./m.tex`,
    `${folder.root}/main/./../parts/\xc3\xbc.tex`,
  ], ["main/m.tex", "parts/\u00fc.tex"]);
  Deno.symlinkSync("parts/\u00fc.tex", folder.path("alias.tex"));
  const document = await folder.open("main/m.pdf");
  await assertLinked(document, 2, folder.path("parts/\u00fc.tex"));
  for (
    const input of [
      "../parts/\u00fc.tex",
      `${folder.root}/main/.././parts/u\u0308.tex`,
      folder.path("alias.tex"),
      "m.tex",
      "m",
      "M.TEX",
    ]
  ) {
    assert(await finds(document, input), input);
  }
});

Deno.test("a file that is not in the document gets no answer", async () => {
  using folder = new Folder();
  lay(folder, "m.synctex", [`${folder.root}/./m.tex`], ["m.tex", "other/m.tex", "M.tex"]);
  const document = await folder.open("m.pdf");
  for (const input of ["other/m.tex", "M.tex", "absent/m.tex"]) {
    assert(!await finds(document, folder.path(input)), input);
  }
});

Deno.test("answers keep the caller's spelling of the folder", async () => {
  using folder = new Folder();
  lay(folder, "real/m.synctex", [`${folder.root}/real/./m.tex`], ["real/m.tex"]);
  Deno.symlinkSync("real", folder.path("link"));
  await assertLinked(await folder.open("link/m.pdf"), 1, folder.path("link/m.tex"));
  await assertLinked(await folder.open("real/m.pdf"), 1, folder.path("real/m.tex"));
});

Deno.test("a copy leads to itself while the original remains", async () => {
  using folder = new Folder();
  const old = `${folder.root}/old`;
  lay(folder, "new/out/m.synctex", [`${old}/./m.tex`, `${old}/out/m.aux`], [
    "old/m.tex",
    "new/m.tex",
  ]);
  await assertLinked(await folder.open("new/out/m.pdf"), 1, folder.path("new/m.tex"));
});

Deno.test("a build outside its sources leads to them, not to a namesake", async () => {
  using folder = new Folder();
  lay(folder, "cache/out/m.synctex", [`${folder.root}/src/./m.tex`], ["src/m.tex", "cache/m.tex"]);
  await assertLinked(await folder.open("cache/out/m.pdf"), 1, folder.path("src/m.tex"));
});

const FOREIGN_BUILDS: [string, string[], string[]][] = [
  ["a container", ["/compile/./m.tex", "/compile/./ch/a.tex"], ["m.tex", "ch/a.tex"]],
  ["WSL", ["/mnt/q/work/./m.tex", "/mnt/q/work/./ch/a.tex"], ["m.tex", "ch/a.tex"]],
  ["an engine that records relative names", ["m.tex", "./ch/a.tex"], ["m.tex", "ch/a.tex"]],
  ["Windows", ["C:/Users\\me\\M.tex", "c:\\users\\me\\CH\\A.tex"], ["m.tex", "ch/a.tex"]],
  [
    "Windows in GBK",
    ["D:\\\xb1\xcf\xd2\xb5\\m.tex", "D:\\\xb1\xcf\xd2\xb5\\\xc2\xdb\xce\xc4.tex"],
    ["m.tex", "论文.tex"],
  ],
  ["Windows in Shift-JIS, with a backslash inside a character", [
    "C:/p/./m.tex",
    "C:/p/./\x95\x5c.tex",
  ], ["m.tex", "表.tex"]],
  ["Windows in Latin-1", ["C:/p/./m.tex", "C:/p/./Pr\xe4s.tex"], ["m.tex", "Präs.tex"]],
  ["Windows in Cyrillic", ["C:/p/./m.tex", "C:/p/./\xe3\xeb.tex"], ["m.tex", "гл.tex"]],
  ["a share", ["//Server/me/./M.tex", "\\\\server\\me\\ch\\a.tex"], ["m.tex", "ch/a.tex"]],
  ["macOS", ["/Users/me/./m.tex", "/Users/me/./u\xcc\x88.tex"], ["m.tex", "\u00fc.tex"]],
];

for (const [where, inputs, sources] of FOREIGN_BUILDS) {
  Deno.test(`a build from ${where} leads to the sources beside the PDF`, async () => {
    using folder = new Folder();
    lay(folder, "m.synctex", inputs, sources);
    const document = await folder.open("m.pdf");
    for (const [index, source] of sources.entries()) {
      await assertLinked(document, index + 1, folder.path(source));
    }
  });
}

Deno.test("a path map covers what cannot be inferred", async () => {
  using folder = new Folder();
  lay(folder, "out/m.synctex", ["/build/./m.tex", "Z:\\lib\\a.tex"], [
    "far/away/m.tex",
    "library/a.tex",
  ]);
  const document = await folder.open("out/m.pdf", {
    pathMap: { "/build": folder.path("far/away"), "z:/LIB": folder.path("library") },
  });
  await assertLinked(document, 1, folder.path("far/away/m.tex"));
  await assertLinked(document, 2, folder.path("library/a.tex"));
});

Deno.test("the newest SyncTeX file is used, and none is changed", async () => {
  using folder = new Folder();
  const lineFrom = async (output: string, options = {}) =>
    (await (await folder.open(output, options)).inverse(CLICK)).matches[0].line;
  folder.writeOld("a b.synctex", buildOf(1));
  Deno.utimeSync(folder.write('"a b".synctex.gz', buildOf(2)), 1.1e9, 1.1e9);
  folder.write("build/a b.synctex", buildOf(3));
  assert.deepEqual([
    await lineFrom("a b.pdf"),
    await lineFrom("a b.dvi", { directory: "build" }),
    await lineFrom("a b.synctex"),
  ], [2, 3, 1]);
  assert.deepEqual([...Deno.readDirSync(folder.root)].map(({ name }) => name).sort(), [
    '"a b".synctex.gz',
    "a b.synctex",
    "build",
  ]);
});

Deno.test("a PDF that is a link leads to its build folder", async () => {
  using folder = new Folder();
  folder.write("build/m.synctex", buildOf(3));
  Deno.symlinkSync(folder.write("build/m.pdf", ""), folder.path("final.pdf"));
  assert.equal((await (await folder.open("final.pdf")).inverse(CLICK)).matches[0].line, 3);
});

Deno.test("a missing SyncTeX file says what to do", async () => {
  using folder = new Folder();
  await assert.rejects(folder.open("m.pdf"), { code: "not-found", message: /check the path/ });
  folder.write("m.pdf", "");
  await assert.rejects(folder.open("m.pdf"), {
    code: "not-found",
    message: /Run TeX with -synctex=1/,
  });
  folder.write("m.synctex(busy)", "");
  await assert.rejects(folder.open("m.pdf"), { code: "not-found", message: /build is running/ });
});

Deno.test("a clean name keeps its drive or its share", () => {
  const cleaned = {
    "c:\\a\\.\\b": "C:/a/b",
    "\\\\?\\c:\\a": "C:/a",
    "\\\\server\\share\\a\\..\\b": "//server/share/b",
    "\\\\?\\UNC\\server\\share\\a": "//server/share/a",
    "//server/share/./a": "//server/share/a",
    "//./a/b": "/a/b",
  };
  assert.deepEqual(Object.keys(cleaned).map(cleanName), Object.values(cleaned));
});

Deno.test("a name that begins with a slash is on the working folder's drive", () => {
  const names = ["\\a", "/a", "..\\a", "C:\\a", "\\\\server\\share"];
  assert.deepEqual(
    names.map((name) => anchorName("D:\\work", name)),
    ["D:\\a", "D:/a", "D:\\work/..\\a", "C:\\a", "\\\\server\\share"],
  );
});

Deno.test("a link to the root is kept in answers", () => {
  const disk = { realPath: (path: string) => path.replace(/^\/link\/?/, "/") };
  assert.equal(respell(disk, "/a.tex", "/link"), "/link/a.tex");
});
