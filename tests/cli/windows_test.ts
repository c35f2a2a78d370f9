// Windows as far as it can be staged here: the name of the system, no sockets and no `sh`.

import assert from "node:assert/strict";
import { CLI, DAEMON, isolated, requestLine } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, run } from "../support/run.ts";

const VIEW = ["view", "-i", "12:5:paper.tex", "-o", "paper.pdf"];

function denoOnWindows(folder: Folder) {
  const stage = folder.write(
    "windows.js",
    `Object.defineProperty(Deno, "build", { value: { ...Deno.build, os: "windows" } });
    Deno.connect = Deno.listen = Deno.umask = () => Deno.exit(42);
    Deno.uid = () => null;`,
  );
  return ["run", "-A", "--preload", stage];
}

function optionsOnWindows(folder: Folder) {
  return {
    cwd: folder.root,
    env: isolated(folder, { SYNCLINE_DAEMON: "auto", PATH: folder.root }),
  };
}

function onWindows(folder: Folder, ...args: string[]) {
  return run(Deno.execPath(), [...denoOnWindows(folder), ...args], optionsOnWindows(folder));
}

Deno.test("on Windows a query answers to the word, and tries no daemon", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const { stdout, stderr } = await onWindows(folder, CLI, ...VIEW, "--json");
  assert.deepEqual([JSON.parse(stdout).matches[0].precision, stderr], ["word", ""]);
  const asked = await onWindows(folder, CLI, ...VIEW, "--json", "--daemon");
  assert.equal(asked.stdout, stdout);
  assert.match(asked.stderr, /^.*Windows.*--stdio\n$/);
});

Deno.test("on Windows sharpen works, and watches", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const once = await onWindows(folder, CLI, "sharpen", "paper.pdf", "--to", "sharp.synctex");
  assert.deepEqual([once.code, once.stderr], [0, ""]);

  await using watcher = new Deno.Command(Deno.execPath(), {
    args: [...denoOnWindows(folder), CLI, "sharpen", "paper.pdf", "--watch"],
    ...optionsOnWindows(folder),
    stdout: "piped",
  }).spawn();
  const lines = watcher.stdout.pipeThrough(new TextDecoderStream()).getReader();
  assert.match((await lines.read()).value ?? "", /^Sharpened/);
  await lines.cancel();
});

Deno.test("on Windows what needs a socket or sh says so, and what to do instead", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const failures: [string[], number, RegExp][] = [
    [[CLI, "daemon", "start"], 255, /no Unix sockets.*--stdio/],
    [[CLI, "preview", "paper.pdf", "--no-open"], 255, /no Unix sockets/],
    [[DAEMON], 1, /no Unix sockets.*--stdio/],
    [[CLI, ...VIEW, "-x", "viewer %{page}"], 255, /-x needs "sh".*leave out -x/],
  ];
  for (const [args, status, message] of failures) {
    const { code, stderr } = await onWindows(folder, ...args);
    assert.equal(code, status);
    assert.match(stderr, message);
  }
});

Deno.test("on Windows --stdio works", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const query = { output: folder.path("paper.pdf"), input: "paper.tex", line: 12, column: 5 };
  const daemon = [Deno.execPath(), ...denoOnWindows(folder), DAEMON, "--stdio"];
  assert.match(
    await output("sh", [
      "-c",
      'printf %s "$0" | "$@"',
      requestLine(1, "forward", query),
      ...daemon,
    ]),
    /"precision":"word"/,
  );
});
