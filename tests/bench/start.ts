// How long the command takes from a clone, from the Linux archive and from npm's package.

import assert from "node:assert/strict";
import { VERSION } from "../../src/version.ts";
import { builtPackage } from "../support/packages.ts";
import { CLI, isolated, stoppingDaemon, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output } from "../support/run.ts";
import { printTable } from "../support/table.ts";
import { digits, median, timed } from "./measure.ts";

const RUNS = Number(Deno.args[0] ?? 21);
const EDIT = ["edit", "-o", "1:210:515:paper.pdf"];

using folder = new Folder().addFixture("pdflatex");
await output("tar", ["-xzf", await builtPackage("archive"), "-C", folder.root]);
await output("npm", ["install", "-g", "--prefix", folder.path("npm"), await builtPackage("npm")]);

const COMMANDS = {
  "A clone": [Deno.execPath(), "run", "-A", CLI],
  "The archive": [folder.path(`syncline-${VERSION}-linux-x64/bin/syncline`)],
  "The npm package": [folder.path("npm/bin/syncline")],
};

/** The commands take turns, so that noise falls on all alike. The first turn fills Deno's cache. */
async function row(name: string, args: string[], expected: RegExp) {
  const times = Object.values(COMMANDS).map((): number[] => []);
  const options = { cwd: folder.root, env: isolated(folder) };
  for (let turn = 0; turn <= RUNS; turn++) {
    for (const [at, [program, ...start]] of Object.values(COMMANDS).entries()) {
      const { value, ms } = await timed(() => output(program, [...start, ...args], options));
      assert.match(value, expected);
      if (turn > 0) times[at].push(ms);
    }
  }
  return [name, ...times.map((ms) => `${digits(median(ms))} ms`)];
}

await using _daemon = stoppingDaemon(folder);
await syncline(folder, ["daemon", "start"]);
printTable([
  ["", ...Object.keys(COMMANDS)],
  await row("`--version`", ["--version"], /^syncline /),
  await row("`edit`, with a daemon", EDIT, /^Line:34$/m),
  await row("`edit`, by itself", [...EDIT, "--no-daemon"], /^Line:34$/m),
]);
