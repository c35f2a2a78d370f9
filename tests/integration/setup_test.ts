import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { withBlock } from "../../src/cli/setup/block.ts";
import { isSharpened, runsEnded } from "../support/background_runs.ts";
import { CLI, eventually, isolated, syncline } from "../support/processes.ts";
import { binary, Folder, ROOT } from "../support/project.ts";
import { output, run } from "../support/run.ts";

const MANUAL = Deno.readTextFileSync(`${ROOT}/docs/setup.md`);
const listing = (language: string) =>
  new RegExp(`^\`\`\`${language}\n(.*?)\`\`\``, "ms").exec(MANUAL)![1];

const source = (body: string) =>
  `\\documentclass{article}\n\\begin{document}\n${body}\n\\end{document}\n`;

/** Notes its arguments. Most tests are about latexmk's side, and need no more. */
const NOTING = `printf '%s|' "$@" >> "$CALLS"; echo >> "$CALLS"`;
const REAL = `HOME="${Deno.env.get("HOME")}" exec "${Deno.execPath()}" run -A "${CLI}" "$@"`;

/** A project with a latexmkrc, a home folder of its own, and `command` as `syncline`. */
class Project extends Folder {
  constructor(rc: string | undefined, command: string | null = NOTING) {
    super();
    this.write("paper.tex", source("Some words."));
    this.write("calls", "");
    if (rc !== undefined) this.write("latexmkrc", withBlock(rc));
    if (command) Deno.chmodSync(this.write("my bin/syncline", `#!/bin/sh\n${command}\n`), 0o755);
  }

  get options() {
    const env = {
      HOME: this.path("home"),
      XDG_CONFIG_HOME: this.path("home/.config"),
      PATH: `${this.path("my bin")}:/usr/bin:/bin`,
      CALLS: this.path("calls"),
    };
    return { cwd: this.root, env: isolated(this, env) };
  }

  latexmk(...args: string[]) {
    return run("latexmk", ["-interaction=nonstopmode", ...args], this.options);
  }

  async build(...args: string[]) {
    const { code, stdout, stderr } = await this.latexmk(...args);
    assert.equal(code, 0, stdout + stderr);
    return stdout + stderr;
  }

  /** The PDF of each call so far. */
  get sharpened() {
    return this.read("calls").split("\n").slice(0, -1).map((call) => call.split("|").at(-2));
  }
}

Deno.test("after setup, latexmk sharpens with every engine, name and folder", async (t) => {
  const cases = [
    ["paper", "paper", "-pdf"],
    ["my paper", "out dir/my paper", "-pdfxe", "-outdir=out dir"],
    [
      "é & (it's); #1",
      "out/é & (it's); #1",
      "-pdf",
      "-outdir=out",
      "-auxdir=aux",
      "-emulate-aux-dir",
    ],
    ["sub/paper", "sub/-job", "-pdflua", "-cd", "-jobname=-job"],
    ["paper", "paper", "-pdfdvi"],
    ["paper", "out/paper", "-pdfps", "-outdir=out"],
  ];
  for (const [name, job, ...flags] of cases) {
    await t.step(`${name} ${flags.join(" ")}`, async () => {
      using project = new Project(undefined, REAL);
      project.write(`${name}.tex`, source("Some words."));
      assert.equal((await syncline(project, ["setup"])).code, 0);
      await project.build(...flags, `${name}.tex`);
      await runsEnded(project);
      assert(isSharpened(project.path(`${job}.synctex.gz`)));
      assert.doesNotMatch(await project.build(...flags, `${name}.tex`), /Run number/);
      await runsEnded(project);
    });
  }
});

Deno.test("the author's commands and options stay, wherever they are set", async () => {
  using project = new Project(`use strict;
    our $pdflatex = 'pdflatex -shell-escape -synctex=-1 %O %S';
    our $success_cmd = 'internal done';
    our @syncline_options = ('--no-touch');
    sub done { system 'echo own\\| >> calls' }
    add_hook('after_xlatex', sub { print "hooked\\n" })\n__END__\nnotes`);
  const log = await project.build("-pdf", "paper");
  assert.match(log, /Running 'pdflatex -shell-escape -synctex=-1 +-interaction/);
  assert.match(log, /^hooked$/m);
  assert(existsSync(project.path("paper.synctex")));
  assert.equal(project.read("calls"), "own|\nsharpen|--background|--no-touch|--|./paper.pdf|\n");
  assert.match(
    await project.build("-pdf", "-e", "$success_cmd = 'echo later'", "paper"),
    /^later$/m,
  );
  assert.deepEqual(project.sharpened, ["own", "./paper.pdf", "./paper.pdf"]);
});

Deno.test("a user's block and a project's act once, before or after the settings", async () => {
  using project = new Project(undefined);
  project.write(
    "latexmkrc",
    binary(withBlock("\xef\xbb\xbf$latex = 'pdftex -progname=latex %O %S';\r\n$pdf_mode = 3")),
  );
  project.write("home/.latexmkrc", withBlock(undefined));
  assert.match(await project.build("paper"), /Running 'pdftex -progname=latex -synctex=1 +-inter/);
  assert.deepEqual(project.sharpened, ["./paper.pdf"]);
});

Deno.test("without Syncline, latexmk does and says what it did before", async () => {
  for (const body of ["Some words.", "\\undefined"]) {
    const results = [];
    for (const rc of ["$pdf_mode = 1;", withBlock("$pdf_mode = 1;")]) {
      using project = new Project(undefined, null);
      project.write("latexmkrc", rc);
      project.write("paper.tex", source(body));
      const { code, stdout, stderr } = await project.latexmk("paper");
      const names = [...Deno.readDirSync(project.root)].map(({ name }) => name).sort();
      // The PDF's size varies with its date.
      results.push([code, stdout.replace(/\d+ bytes/g, ""), stderr, names]);
    }
    assert.deepEqual(results[1], results[0]);
  }
});

Deno.test("the exit status is latexmk's own, and a PDF with errors is sharpened too", async () => {
  using project = new Project("$pdf_mode = 1;", `${NOTING}; exit 3`);
  await project.build("paper");
  project.write("paper.tex", source("Some \\undefined words."));
  assert.equal((await project.latexmk("paper")).code, 12);
  assert.deepEqual(project.sharpened, ["./paper.pdf", "./paper.pdf"]);
});

Deno.test("nothing is sharpened without a new PDF and its SyncTeX file", async () => {
  using project = new Project("");
  await project.build("-pdf", "-synctex=0", "paper");
  await project.build("-dvi", "-pdf-", "-g", "paper");
  await project.build("-pdf", "-c", "paper");
  project.write("paper.tex", source("Some \\undefined words."));
  assert.equal((await project.latexmk("-pdfdvi", "paper")).code, 12);
  assert.deepEqual(project.sharpened, []);
});

Deno.test("the copy in $out2_dir is sharpened too", async () => {
  // A latexmk before 4.85 makes no such copy, so the command stands in for it.
  using project = new Project(
    `$out_dir = 'build'; $out2_dir = 'for readers';
    $success_cmd = 'mkdir -p "for readers"; cp build/*.pdf build/*.synctex.gz "for readers"';`,
    REAL,
  );
  await project.build("-pdf", "paper");
  await runsEnded(project);
  for (const folder of ["build", "for readers"]) {
    assert(isSharpened(project.path(`${folder}/paper.synctex.gz`)), folder);
  }
});

Deno.test("on Windows the PDF's name has one pair of quotes", async () => {
  using project = new Project(
    "$success_cmd = 'internal emigrate'; sub emigrate { $^O = 'MSWin32' }",
  );
  await project.build("-pdf", "-outdir=out dir", "paper");
  assert.deepEqual(project.sharpened, ['"out dir/paper.pdf"']);
});

Deno.test("-pvc sharpens each build, beside $warning_cmd and vimtex's command", async () => {
  using project = new Project(
    "$sleep_time = 1; $success_cmd = 'echo own >> told'; $warning_cmd = 'echo warned >> told';",
    `${NOTING}; ${REAL}`,
  );
  const vimtex =
    `$success_cmd = ($success_cmd ? $success_cmd . " ; " : "") . "echo vimtex >> told"`;
  {
    await using _latexmk = new Deno.Command("latexmk", {
      args: ["-pdf", "-pvc", "-view=none", "-interaction=nonstopmode", "-e", vimtex, "paper"],
      ...project.options,
      stdin: "null",
      stdout: "null",
      stderr: "null",
    }).spawn();
    for (const builds of [1, 2]) {
      if (builds === 2) project.write("paper.tex", source("Other words, and \\ref{missing}."));
      await eventually(`build ${builds} ends`, () => project.sharpened.length === builds);
      await eventually("it is sharpened", () => isSharpened(project.path("paper.synctex.gz")));
    }
  }
  await runsEnded(project);
  assert.equal(project.read("told"), "own\nvimtex\nwarned\n");
});

Deno.test("the manual's Makefile rebuilds for an edit, and only then", async () => {
  using project = new Project(undefined, REAL);
  project.write("Makefile", listing("make"));
  await output("make", [], project.options);
  await runsEnded(project);
  assert(isSharpened(project.path("paper.synctex.gz")));
  assert.equal((await run("make", ["--question"], project.options)).code, 0);
  project.write("paper.tex", source("Other words."));
  assert.equal((await run("make", ["--question"], project.options)).code, 1);
});

Deno.test("the manual's recipe for LaTeX Workshop sharpens, and ends at a TeX error", async () => {
  using project = new Project(undefined, REAL);
  Deno.mkdirSync(project.path("out dir"));
  const [tex, sharpen] = JSON.parse(listing("json"))["latex-workshop.latex.tools"];
  const values = { OUTDIR: project.path("out dir"), DOC: project.path("paper"), DOCFILE: "paper" };
  async function statusOf({ command, args }) {
    await using tool = new Deno.Command(command, {
      args: args.map((arg) => arg.replace(/%(\w+)%/g, (_, name) => values[name])),
      ...project.options,
      stdin: "piped",
      stdout: "null",
      signal: AbortSignal.timeout(60_000),
    }).spawn();
    const { code } = await tool.status;
    await tool.stdin.close();
    return code;
  }
  assert.deepEqual([await statusOf(tex), await statusOf(sharpen)], [0, 0]);
  await runsEnded(project);
  assert(isSharpened(project.path("out dir/paper.synctex.gz")));
  project.write("paper.tex", source("\\undefined"));
  assert.equal(await statusOf(tex), 1);
});
