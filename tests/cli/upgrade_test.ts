import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { LastingClient } from "../../src/daemon/lasting_client.ts";
import { isOutdated, VERSION } from "../../src/version.ts";
import { eventually, isolated, stoppingDaemon, syncline } from "../support/processes.ts";
import { Folder, ROOT } from "../support/project.ts";
import { run } from "../support/run.ts";
import { buildOf } from "../support/synthetic.ts";

const EDIT = ["edit", "-o", "1:150:95:main.pdf", "--json"];

/** Installs Syncline under another version number, and returns its command. */
function install(folder: Folder, version: string) {
  for (const name of ["cli.ts", "daemon.ts", "src"]) {
    cpSync(join(ROOT, name), folder.path(`installed/${name}`), { recursive: true });
  }
  const file = "installed/src/version.ts";
  folder.write(file, folder.read(file).replace(VERSION, version));
  return async (...args: string[]) => {
    const all = ["run", "-A", folder.path("installed/cli.ts"), ...args, "--json"];
    const options = { cwd: folder.root, env: isolated(folder) };
    return JSON.parse((await run(Deno.execPath(), all, options)).stdout);
  };
}

async function daemon(folder: Folder, action: string) {
  return JSON.parse((await syncline(folder, ["daemon", action, "--json"])).stdout);
}

Deno.test("only a lower version is outdated", () => {
  const [major, minor, patch] = VERSION.split(".").map(Number);
  const later = [`${major}.${minor}.${patch + 1}`, `${major}.${minor + 10}.0`, `${major + 1}.0.0`];
  assert.deepEqual(["0.1.0", "0.1.99", "0.0.3-rc.1"].map(isOutdated), [true, true, true]);
  assert.deepEqual([VERSION, ...later, "", "unknown", undefined].filter(isOutdated), []);
});

Deno.test("a query bypasses an older daemon, and one that may start a daemon replaces it", async () => {
  using folder = new Folder();
  folder.write("main.synctex", buildOf(5));
  await using _cleanUp = stoppingDaemon(folder);
  const older = install(folder, "0.1.0");
  const { pid } = await older("daemon", "start");

  assert.match((await syncline(folder, EDIT)).stdout, /"line":5/);
  const bypassed = await daemon(folder, "status");
  assert.deepEqual([bypassed.pid, bypassed.documents], [pid, []]);

  const answers = await Promise.all([1, 2].map(() => syncline(folder, [...EDIT, "--daemon"])));
  for (const { stdout, stderr } of answers) assert.match(stderr + stdout, /^{.*"line":5/);
  const newer = await daemon(folder, "status");
  assert.deepEqual([newer.version, newer.documents.length], [VERSION, 1]);
  assert.equal((await older("daemon", "start")).pid, newer.pid);
});

Deno.test("a lasting client takes up with the later daemon that replaces its own", async () => {
  using folder = new Folder();
  await using _cleanUp = stoppingDaemon(folder);
  const socket = folder.path("syncline.sock");
  await daemon(folder, "start");
  let changes = 0;
  const lasting = await LastingClient.connect({ socket, onChange: () => changes++ });
  try {
    const { pid } = await install(folder, "99.0.0")("daemon", "start");
    await eventually("the client is back", () => changes >= 2 && !lasting.problem);
    const status = await lasting.client.status();
    assert.deepEqual([status.version, status.pid], ["99.0.0", pid]);
  } finally {
    await lasting.close();
  }
});

const CHANGES: Record<string, (folder: Folder) => void> = {
  "removed": (folder) => Deno.removeSync(folder.path("installed"), { recursive: true }),
  "replaced": (folder) => install(folder, "99.0.0"),
};

for (const [changed, change] of Object.entries(CHANGES)) {
  Deno.test(`a daemon whose installation was ${changed} leaves, and answers stay exact`, async () => {
    using folder = new Folder().addFixture("pdflatex");
    await using _cleanUp = stoppingDaemon(folder);
    await install(folder, VERSION)("daemon", "start");
    change(folder);
    const view = await syncline(folder, [
      "view",
      "-i",
      "12:5:paper.tex",
      "-o",
      "paper.pdf",
      "--json",
    ]);
    assert.equal(JSON.parse(view.stdout).matches[0].precision, "word");
    assert.equal((await daemon(folder, "status")).running, false);
  });
}

Deno.test("a daemon holds no pipe of the command that started it", async () => {
  using folder = new Folder();
  await using _cleanUp = stoppingDaemon(folder);
  const start = [Deno.execPath(), "run", "-A", join(ROOT, "cli.ts"), "daemon", "start"];
  let hasEnded = false;
  run("sh", ["-c", '"$@" 3>&1 7>&2', "sh", ...start], { env: isolated(folder) })
    .then(() => hasEnded = true);
  await eventually("the pipes are closed", () => hasEnded);
  assert.equal((await daemon(folder, "status")).running, true);
});
