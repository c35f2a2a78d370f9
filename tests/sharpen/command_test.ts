import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { SyncTexIndex } from "../../mod.ts";
import { Replacement } from "../../src/cli/sharpen/replacement.ts";
import { sharpenFile } from "../../src/cli/sharpen/sharpen_file.ts";
import { loadSubject } from "../../src/cli/sharpen/subject.ts";
import { nodeHost } from "../../src/library/node_host.ts";
import { callerOf } from "../../src/protocol/params.ts";
import { denoDisk } from "../../src/deno/disk.ts";
import { middleOf } from "../support/pdf_words.ts";
import { CLI, eventually, isolated, syncline } from "../support/processes.ts";
import { fixturePath, Folder, PAPERS, wordOf } from "../support/project.ts";

const FILE = "slides.synctex.gz";
const HITCH = middleOf(wordOf("beamer", "hitch"));

const slides = () => new Folder().addFixture("beamer");
const bytesOf = (folder: Folder, name = FILE) => Deno.readFileSync(folder.path(name));
const indexOf = (folder: Folder, name = FILE) => SyncTexIndex.parse(bytesOf(folder, name));
const namesIn = (folder: Folder) =>
  [...Deno.readDirSync(folder.root)].map(({ name }) => name).sort();

/** Every file's name, date and content. */
function snapshot(folder: Folder) {
  return namesIn(folder).map((name) => {
    const { isFile, mtime } = Deno.statSync(folder.path(name));
    return [name, mtime, isFile && bytesOf(folder, name)];
  });
}

/** Sharpens in this process, so that a test can act between two pages. */
function sharpen(
  folder: Folder,
  { columns = true, ...job } = {} as Record<string, unknown>,
  pdf = "slides.pdf",
) {
  const caller = callerOf(denoDisk, { output: folder.path(pdf) });
  const host = { ...nodeHost, disk: denoDisk };
  const load = () => loadSubject(host, caller, columns as boolean);
  return sharpenFile({
    target: caller.target,
    load,
    to: undefined,
    touch: true,
    onProgress() {},
    ...job,
  });
}

Deno.test("the command replaces the file, keeps its mode, and does so once", async () => {
  using folder = slides();
  Deno.chmodSync(folder.path(FILE), 0o640);
  const names = namesIn(folder);
  assert.deepEqual(await syncline(folder, ["sharpen", "slides.pdf"]), {
    code: 0,
    stdout: `Sharpened ${folder.path(FILE)} (5 pages)\n`,
    stderr: "",
  });
  assert.deepEqual([namesIn(folder), Deno.statSync(folder.path(FILE)).mode! & 0o777], [
    names,
    0o640,
  ]);
  assert.deepEqual((await SyncTexIndex.parse(gunzipSync(bytesOf(folder)))).inverse(HITCH), [
    { input: `${folder.root}/./slides.tex`, line: 7, column: 7, precision: "word" },
  ]);
  assert.equal((await syncline(folder, ["check", "slides.pdf"])).code, 0);

  const once = snapshot(folder);
  const { stdout } = await syncline(folder, ["sharpen", "--json", "slides.pdf"]);
  assert.deepEqual(JSON.parse(stdout), { file: folder.path(FILE), pages: 5, written: false });
  const update = await syncline(folder, ["update", "-o", "slides.pdf", "-x", "1in"]);
  assert.match(update.stderr, /it is sharpened/);
  assert.deepEqual(snapshot(folder), once);
});

Deno.test("the PDF keeps its bytes, and its date moves by a millisecond", async () => {
  using folder = slides();
  const before = Deno.statSync(folder.path("slides.pdf")).mtime!.getTime();
  await sharpen(folder);
  assert.equal(Deno.statSync(folder.path("slides.pdf")).mtime!.getTime(), before + 1);
  assert.deepEqual(bytesOf(folder, "slides.pdf"), Deno.readFileSync(fixturePath("beamer", ".pdf")));
});

Deno.test("--no-touch leaves the PDF alone", async () => {
  using folder = slides();
  const signature = () => denoDisk.stat(folder.path("slides.pdf"))!.signature;
  const before = signature();
  const { stdout } = await syncline(folder, ["sharpen", "--no-touch", "slides.pdf"]);
  assert.match(stdout, /^Sharpened/);
  assert.equal(signature(), before);
});

Deno.test("plain text stays plain, behind a link too", async () => {
  using folder = slides();
  folder.write("kept/text", gunzipSync(bytesOf(folder)));
  Deno.symlinkSync("kept/text", folder.path("slides.synctex"));
  await sharpen(folder);
  assert.match(folder.read("kept/text"), /^%Sharpened:\d+$/m);
});

Deno.test("--to leaves the build alone, and never takes one of its files", async () => {
  using folder = slides();
  using other = new Folder();
  const before = snapshot(folder);
  await syncline(folder, ["sharpen", "slides.pdf", "--to", other.path("a.synctex")]);
  await sharpen(folder, { to: other.path("a.gz") });
  assert.equal(gunzipSync(bytesOf(other, "a.gz")).toString(), other.read("a.synctex"));
  for (const to of [folder.path("slides.pdf"), folder.path("slides.tex"), other.root]) {
    await assert.rejects(sharpen(folder, { to }), { code: "invalid-argument" });
  }
  await assert.rejects(sharpen(folder, { to: other.path("no/folder") }), { code: "not-found" });
  assert.deepEqual(snapshot(folder), before);
});

Deno.test("a sharpened file is written again for other options or another place", async () => {
  using folder = slides();
  using copy = new Folder();
  await sharpen(folder);
  await sharpen(folder, { columns: false });
  assert.equal((await indexOf(folder)).inverse(HITCH)[0].column, null);
  cpSync(folder.root, copy.root, { recursive: true, preserveTimestamps: true });
  await sharpen(copy, { columns: false });
  const [{ input, line }] = (await indexOf(copy)).inverse(HITCH);
  assert.deepEqual([input, line], [`${copy.root}/./slides.tex`, 7]);
});

Deno.test("every engine's coordinates become plain ones", async () => {
  const cases = [
    ...PAPERS.map((name) => [name, "paper", "however"]),
    ...["mag-pdftex", "mag-xetex", "mag-dviluatex"].map((name) => [name, "magnified", ""]),
    ["forms", "forms", ""],
  ];
  for (const [name, job, text] of cases) {
    using folder = new Folder().addFixture(name);
    const click = middleOf(wordOf(name, text));
    using document = await folder.open(`${job}.pdf`);
    const [{ line }] = (await document.inverse(click)).matches;
    await sharpen(folder, {}, `${job}.pdf`);
    const index = await indexOf(folder, `${job}.synctex.gz`);
    const { magnification, xOffset, yOffset } = index.header;
    assert.deepEqual([magnification, xOffset, yOffset, index.problems], [1000, 0, 0, []], name);
    assert.equal(index.inverse(click)[0].line, line, name);
  }
});

const REFUSALS: [cause: RegExp, spoil: (folder: Folder) => void][] = [
  [/cut off/, (folder) => folder.rewriteGzip(FILE, (text) => text.slice(0, -200))],
  [/under way/, (folder) => folder.write("slides.synctex(busy)", "")],
  [/is missing/, (folder) => Deno.removeSync(folder.path("slides.pdf"))],
  [/PDF/, (folder) => folder.writeOld("slides.pdf", "%PDF-1.5\n")],
  [/build/, (folder) => cpSync(fixturePath("pdflatex", ".pdf"), folder.path("slides.pdf"))],
  [/older than the XDV/, (folder) => {
    folder.rewriteGzip(FILE, (text) => text.replace("Output:pdf", "Output:xdv"));
    folder.write("slides.xdv", "");
  }],
  [
    /format 99/,
    (folder) =>
      folder.rewriteGzip(FILE, (text) => text.replace("Content:", "%Sharpened:99\nContent:")),
  ],
];

Deno.test("a build that is not whole is refused by its cause, and nothing changes", async () => {
  for (const [cause, spoil] of REFUSALS) {
    using folder = slides();
    spoil(folder);
    const before = snapshot(folder);
    await assert.rejects(sharpen(folder), { name: "SyncTexError", message: cause });
    assert.deepEqual(snapshot(folder), before, String(cause));
  }
});

Deno.test("a build that finishes meanwhile wins", async () => {
  using folder = slides();
  const [names, newer] = [namesIn(folder), bytesOf(folder)];
  const onProgress = () => folder.replace(FILE, newer);
  await assert.rejects(sharpen(folder, { onProgress }), { code: "other-build" });
  assert.deepEqual([namesIn(folder), bytesOf(folder)], [names, newer]);
});

Deno.test("a killed run's draft is removed, and two runs take turns", async () => {
  using folder = slides();
  const names = namesIn(folder);
  folder.write(`.${FILE}.tmp`, "half a file");
  const outcomes = await Promise.all([sharpen(folder), sharpen(folder)]);
  assert.deepEqual(outcomes.map(({ written }) => written).sort(), [false, true]);
  assert.deepEqual([namesIn(folder), (await indexOf(folder)).problems], [names, []]);
});

Deno.test("a failure while writing leaves the old file and no draft", async () => {
  using folder = slides();
  const before = snapshot(folder);
  await assert.rejects(async () => {
    using replacement = await Replacement.begin(folder.path(FILE));
    await replacement.write(
      new ReadableStream({ pull: (into) => into.error(new Error("full")) }),
      true,
    );
  }, /full/);
  assert.deepEqual(snapshot(folder), before);
});

Deno.test("--watch waits for a first build, and outlives a failed one", async () => {
  using folder = slides();
  const build = bytesOf(folder);
  Deno.removeSync(folder.path(FILE));
  await using watcher = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", CLI, "sharpen", "--watch", "--json", "--no-daemon", "slides.pdf"],
    cwd: folder.root,
    env: isolated(folder),
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    watcher[name].pipeThrough(new TextDecoderStream())
      .pipeTo(new WritableStream({ write: (text) => void (printed[name] += text) }));
  }
  const lines = () => printed.stdout.split("\n").slice(0, -1).map((line) => JSON.parse(line));
  await eventually("it waits", () => printed.stderr.includes("waiting for a build"));
  for (const [turn, data] of [build, build.subarray(0, 2000), build].entries()) {
    folder.replace(FILE, data);
    await eventually(`build ${turn} is seen`, () => lines().length > turn);
  }
  assert.deepEqual(lines().map(({ written, error }) => written ?? error.code), [
    true,
    "incomplete",
    true,
  ]);
  assert.equal((await indexOf(folder)).inverse(HITCH)[0].line, 7);
});
