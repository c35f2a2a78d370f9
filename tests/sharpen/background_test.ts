import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { SyncTexIndex } from "../../mod.ts";
import { backgroundRuns, isSharpened, runsEnded } from "../support/background_runs.ts";
import { CLI, Daemon, eventually, isolated, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { run } from "../support/run.ts";

const FILE = "talk/slides.synctex.gz";
const PDF = "talk/slides.pdf";

function project() {
  const folder = new Folder().addFixture("beamer", "talk");
  return {
    folder,
    start: (...flags: string[]) => syncline(folder, ["sharpen", "--background", PDF, ...flags]),
    names: () => [...Deno.readDirSync(folder.path("talk"))].map(({ name }) => name).sort(),
    async warnings(...flags: string[]) {
      const { stdout } = await syncline(folder, ["info", "--json", PDF, ...flags]);
      return JSON.parse(stdout).warnings.join("\n");
    },
    async [Symbol.asyncDispose]() {
      await runsEnded(folder);
      folder[Symbol.dispose]();
    },
  };
}

/** Takes the lock on the draft, so that a run stops just before it writes. */
function holdUp(folder: Folder) {
  const draft = Deno.openSync(folder.write("talk/.slides.synctex.gz.tmp", ""), { write: true });
  draft.lockSync(true);
  return draft;
}

function hasBegun(folder: Folder) {
  return eventually(
    "a run has its turn",
    () => [...Deno.readDirSync(folder.path("syncline-runs"))].some((f) => /begun$/.test(f.name)),
  );
}

Deno.test("--background lets go of every pipe before the work is done, and leaves no litter", async () => {
  await using talk = project();
  const { folder } = talk;
  const names = talk.names();
  {
    using _draft = holdUp(folder);
    const command = [Deno.execPath(), "run", "-A", CLI, "sharpen", "--background", PDF];
    const options = { cwd: folder.root, env: isolated(folder) };
    assert.deepEqual(await run("sh", ["-c", '"$@" 3>&1 9>&2', "sh", ...command], options), {
      code: 0,
      stdout: `Sharpening ${PDF} in the background\n`,
      stderr: "",
    });
    assert(!isSharpened(folder.path(FILE)));
  }
  await runsEnded(folder);
  assert(isSharpened(folder.path(FILE)));
  assert.deepEqual([talk.names(), await talk.warnings()], [names, ""]);
});

Deno.test("of a burst, one run works and one waits, with the last options", async () => {
  await using talk = project();
  const { folder } = talk;
  {
    using _draft = holdUp(folder);
    await talk.start();
    await hasBegun(folder);
    await Promise.all(Array.from({ length: 6 }, () => talk.start()));
    await talk.start("--no-columns");
    await eventually("the others give way", async () => (await backgroundRuns(folder)).length == 2);
    assert.equal(await talk.warnings(), "");
  }
  await runsEnded(folder);
  assert.match(gunzipSync(Deno.readFileSync(folder.path(FILE))).toString(), /^%Columns:0$/m);
});

Deno.test("a newer build supersedes a run, which is no failure", async () => {
  await using talk = project();
  const { folder } = talk;
  folder.write("talk/slides.synctex(busy)", "");
  await talk.start();
  await runsEnded(folder);
  assert(!isSharpened(folder.path(FILE)));
  Deno.removeSync(folder.path("talk/slides.synctex(busy)"));
  {
    using _draft = holdUp(folder);
    assert.equal((await talk.start()).stderr, "");
    await hasBegun(folder);
    folder.rewriteGzip(FILE, (text) => text.replace("Output:", "Input:999:/newer.tex\nOutput:"));
    await talk.start();
  }
  await runsEnded(folder);
  const { inputs } = await SyncTexIndex.parse(Deno.readFileSync(folder.path(FILE)));
  assert(isSharpened(folder.path(FILE)));
  assert.match(JSON.stringify(inputs), /newer\.tex/);
  assert.equal(await talk.warnings(), "");
});

Deno.test("a failure is shown by info and by the next run, until a success", async () => {
  await using talk = project();
  const { folder } = talk;
  const failure = /background sharpening of \d{4}-.* failed\. Cannot sharpen .* is missing/;
  for (const flags of [["--background"], []]) {
    Deno.removeSync(folder.path(PDF));
    assert.deepEqual(JSON.parse((await talk.start("--json")).stdout), { background: true });
    await runsEnded(folder);
    assert.match(await talk.warnings("--no-daemon"), failure);
    {
      await using _daemon = await Daemon.start(folder);
      assert.match((await syncline(folder, ["info", FILE])).stdout, failure);
    }
    folder.addFixture("beamer", "talk");
    const next = await syncline(folder, ["sharpen", PDF, ...flags]);
    assert.equal(next.code, 0);
    assert.match(next.stderr, failure);
    await runsEnded(folder);
    assert.equal(await talk.warnings(), "");
    folder.addFixture("beamer", "talk");
  }
});

Deno.test("a failure is shown even if info has no build to describe", async () => {
  await using talk = project();
  Deno.removeSync(talk.folder.path(FILE));
  await talk.start();
  await runsEnded(talk.folder);
  const { code, stderr } = await syncline(talk.folder, ["info", PDF]);
  assert.equal(code, 255);
  assert.match(stderr, /background sharpening .* failed\. No SyncTeX/);
});

Deno.test("a killed run counts as failed, and is in nobody's way", async () => {
  await using talk = project();
  const { folder } = talk;
  const names = talk.names();
  {
    using _draft = holdUp(folder);
    await talk.start();
    await hasBegun(folder);
    Deno.kill((await backgroundRuns(folder))[0], "SIGKILL");
    await runsEnded(folder);
  }
  assert.match(await talk.warnings(), /killed/);
  assert.match(JSON.parse((await talk.start("--json")).stdout).lastFailure.message, /killed/);
  await runsEnded(folder);
  assert(isSharpened(folder.path(FILE)));
  assert.deepEqual([talk.names(), await talk.warnings()], [names, ""]);
});

Deno.test("runs with other destinations are all done, with the daemon that was named", async () => {
  await using talk = project();
  const { folder } = talk;
  await using daemon = await new Daemon(folder.path("own.sock")).ready();
  await Promise.all(["a.gz", "b.gz"].map((to) => talk.start("--to", to, "--socket", "own.sock")));
  await runsEnded(folder);
  assert.deepEqual(["a.gz", "b.gz", FILE].map((name) => isSharpened(folder.path(name))), [
    true,
    true,
    false,
  ]);
  await using client = await daemon.connect();
  assert.equal((await client.call("status")).result.documents.length, 1);
});

Deno.test("--background and --watch exclude each other", async () => {
  await using talk = project();
  assert.match((await talk.start("--watch")).stderr, /not both/);
});
