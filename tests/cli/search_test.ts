import assert from "node:assert/strict";
import { covers, middleOf } from "../support/pdf_words.ts";
import { CLI, recordsOf, syncline } from "../support/processes.ts";
import { Folder, wordOf } from "../support/project.ts";
import { output, run } from "../support/run.ts";
import { buildOf, page, row, synctex } from "../support/synthetic.ts";

const BANNER = "This is SyncTeX command line utility, version 1.5\n";

function simple() {
  const folder = new Folder();
  folder.writeOld("main.tex", "");
  folder.write("main.synctex", synctex([page(row(5), row(6, 200)), page(row(6), row(6, 300))]));
  return folder;
}

Deno.test("view prints the reference's format", async () => {
  using folder = simple();
  assert.deepEqual(
    await syncline(folder, ["view", "-h", "a/1:bc/d", "-o", "main.pdf", "-i", "5::main.tex"]),
    {
      code: 0,
      stderr: "",
      stdout:
        `${BANNER}SyncTeX result begin\nOutput:main.pdf\nPage:1\nx:100.000000\ny:100.000000\nh:100.000000\nv:100.000000\n` +
        "W:100.000000\nH:10.000000\nbefore:a\noffset:1\nmiddle:bc\nafter:d\nSyncTeX result end\n",
    },
  );
});

Deno.test("edit prints one record, and a line break in a value starts no field", async () => {
  using folder = simple();
  const { stdout } = await syncline(folder, [
    "edit",
    "-o",
    "0:150:95:main.pdf",
    "-h",
    "2:some\nLine:9",
  ]);
  assert.equal(
    stdout,
    `${BANNER}SyncTeX result begin\nOutput:main.pdf\nInput:${folder.root}/main.tex\nLine:5\nColumn:-1\nOffset:2\nContext:some Line:9\nSyncTeX result end\n`,
  );
});

Deno.test("view prints the best page only, which the hint chooses", async () => {
  using folder = simple();
  const pagesFor = async (position: string) =>
    recordsOf((await syncline(folder, ["view", "-i", position, "-o", "main.pdf"])).stdout).map((
      { Page },
    ) => Page);
  assert.deepEqual([await pagesFor("6:0:main.tex"), await pagesFor('6:-1:2:"main.tex"')], [["1"], [
    "2",
    "2",
  ]]);
});

Deno.test("columns go in from 1 and come out from 0", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const word = wordOf("pdflatex", "moon");
  const [source] = recordsOf(
    (await syncline(folder, ["edit", "-o", `1:${word.x + 1}:${middleOf(word).y}:paper.pdf`]))
      .stdout,
  );
  assert.deepEqual([source.Line, source.Column], ["12", "4"]);
  const { matches } = JSON.parse(
    (await syncline(folder, ["view", "--json", "-i", "12:5:paper.tex", "-o", "paper.pdf"])).stdout,
  );
  assert(covers(matches[0], word) && matches[0].precision === "word");
});

Deno.test("a flag or a variable makes columns go in from 0", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const view = async (column: string, flags: string[] = [], base = "") => {
    const args = ["view", "-i", `12:${column}:paper.tex`, "-o", "paper.pdf", ...flags];
    return recordsOf((await syncline(folder, args, { SYNCLINE_COLUMN_BASE: base })).stdout);
  };
  const [line, first, second] = [await view("0"), await view("1"), await view("5")];
  assert.equal(new Set([line, first, second].map((records) => JSON.stringify(records))).size, 3);
  assert.deepEqual(await view("4", [], "0"), second);
  assert.deepEqual(await view("0", ["--column-base=0"]), first);
  assert.deepEqual([await view("-1", [], "0"), await view("", [], "0")], [line, line]);
  assert.deepEqual(await view("0", ["--column-base", "1"], "0"), line);
});

Deno.test("no match exits 0 and says why", async () => {
  using folder = simple();
  const unknown = await syncline(folder, ["view", "-i", "1:0:other.tex", "-o", "main.pdf"]);
  assert.deepEqual([unknown.code, unknown.stdout], [
    0,
    `${BANNER}SyncTeX Warning: No tag for other.tex\n`,
  ]);
  assert.match(unknown.stderr, /does not exist/);
  const pastEnd = await syncline(folder, ["edit", "-o", "9:1:1:main.pdf", "-x", "exit 3"]);
  assert.deepEqual([pastEnd.code, pastEnd.stdout], [0, BANNER]);
  assert.match(pastEnd.stderr, /no page 9; the last is 2/);
});

Deno.test("bad files and arguments exit 255 with the cause and the remedy", async () => {
  using folder = simple();
  folder.write("empty.synctex", "");
  const failures: [string[], RegExp][] = [
    [["view", "-i", "1:0:a.tex", "-o", "absent.pdf"], /No SyncTeX available.*-synctex=1/],
    [["edit", "-o", "1:1:1:empty.pdf"], /is empty.*Run TeX again/],
    [["view", "-o", "main.pdf"], /Missing -i required argument/],
    [["view", "-i", "main.tex", "-o", "main.pdf"], /Bad -i argument.*LINE:COLUMN:FILE/],
    [["view", "-i", "5:0:main.tex", "-o", "main.pdf", "-h", "a/9:b/c"], /Bad hint/],
    [["edit", "-o", "1:x:1:main.pdf"], /Bad -o argument/],
    [["edit", "-o", "1:1:1:main.pdf", "--map", "nowhere"], /expected FROM=TO/],
    [["edit", "-o", "1:1:1:main.pdf", "--origin", "a.md"], /expected GENERATED=ORIGINAL/],
    [["view", "-i", "5:0:main.tex", "-o", "main.pdf", "--column-base", "2"], /expected 0 or 1/],
    [["edit", "--frobnicate"], /Unknown option.*syncline edit --help/],
    [["frobnicate"], /Unknown command/],
  ];
  for (const [args, message] of failures) {
    const { code, stderr } = await syncline(folder, args);
    assert.equal(code, 255, args.join(" "));
    assert.match(stderr, message);
  }
  assert.equal(
    JSON.parse((await syncline(folder, ["info", "--json", "empty.pdf"])).stdout).error.code,
    "empty",
  );
  const denied = await syncline(folder, ["info", "main.pdf"], {}, []);
  assert(denied.code === 255 && denied.stderr.includes("--allow-read"), denied.stderr);
});

Deno.test("-d, its variable and --map say where files are", async () => {
  using folder = new Folder();
  folder.write("out/main.synctex", buildOf(5));
  const inputFor = async (args: string[], env = {}) =>
    recordsOf((await syncline(folder, ["edit", "-o", "1:150:95:main.pdf", ...args], env)).stdout)[0]
      .Input;
  assert.equal(await inputFor(["-d"], { SYNCTEX_BUILD_DIRECTORY: "out" }), folder.path("main.tex"));
  assert.equal(await inputFor(["--map", "/build=src", "-d", "out"]), folder.path("src/main.tex"));
});

Deno.test("-x runs a command after the banner, and its status is ours", async () => {
  using folder = simple();
  const view = ["view", "-i", "5:0:main.tex", "-o", "main.pdf"];
  const { code, stdout } = await syncline(folder, [
    ...view,
    "-x",
    "echo %{page} %{page+1} %{width} 5% %{what}; exit 3",
  ]);
  assert.deepEqual([code, stdout], [
    3,
    `${BANNER}SyncTeX: Executing\necho 0 1 100.000000 5% %{what}; exit 3\n0 1 100.000000 5% %{what}\n`,
  ]);
  assert.equal((await syncline(folder, [...view, "-x"], { SYNCTEX_VIEWER: "exit 4" })).code, 4);
  assert.equal((await syncline(folder, view, { SYNCTEX_VIEWER: "exit 4" })).code, 0);
  const edited = await syncline(folder, ["edit", "-x", "-", "-o", "1:150:95:main.pdf"], {
    SYNCTEX_EDITOR: "echo %{line+1},%{offset},%{context}.",
  });
  assert(edited.stdout.endsWith("\n5,0,.\n"), edited.stdout);
});

Deno.test("a one-off query that strays from the pages it kept is still right", async () => {
  using folder = new Folder();
  folder.write(
    "main.synctex",
    synctex(Array.from({ length: 30 }, (_, index) => page(row(2000 * (index + 1))))),
  );
  const { stdout } = await syncline(folder, ["view", "-i", "39000:0:main.tex", "-o", "main.pdf"]);
  assert.equal(recordsOf(stdout)[0].Page, "20");
});

Deno.test("--help has examples for every command, and --version is the package's", async () => {
  using folder = new Folder();
  const commands = /one of (.*?)\./.exec((await syncline(folder, ["absent"])).stderr)![1];
  const overview = (await syncline(folder, ["--help"])).stdout;
  for (const command of commands.split(", ")) {
    assert.match(overview, new RegExp(`^  ${command} `, "m"));
    assert.match(
      (await syncline(folder, [command, "--help"])).stdout,
      new RegExp(`Examples?:\n  syncline ${command}`),
    );
  }
  const { version } = JSON.parse(
    Deno.readTextFileSync(new URL("../../deno.json", import.meta.url)),
  );
  assert.equal((await syncline(folder, ["--version"])).stdout, `syncline ${version}\n`);
});

Deno.test("without permission to read its own code, the command answers from the records", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const args = ["edit", "--json", "--no-daemon", "-o", `1:210:515:${folder.path("paper.pdf")}`];
  const { code, stdout } = await run(Deno.execPath(), [
    "run",
    "--no-prompt",
    `--allow-read=${folder.root}`,
    CLI,
    ...args,
  ]);
  assert.deepEqual([code, JSON.parse(stdout).matches[0].precision], [0, "line"]);
});

Deno.test("answers are to the word in a working folder whose name is outside Latin-1", async () => {
  using folder = new Folder().addFixture("pdflatex", "论文");
  const view = [CLI, "view", "-i", "12:5:paper.tex", "-o", "paper.pdf", "--json", "--no-daemon"];
  const printed = await output(Deno.execPath(), ["run", "-A", ...view], {
    cwd: folder.path("论文"),
  });
  assert.equal(JSON.parse(printed).matches[0].precision, "word");
});
