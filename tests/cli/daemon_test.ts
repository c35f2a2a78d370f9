import assert from "node:assert/strict";
import { createServer } from "node:net";
import { SyncTexClient } from "../../mod.ts";
import {
  CLI,
  Daemon,
  eventually,
  isListening,
  isolated,
  recordsOf,
  stoppingDaemon,
  syncline,
} from "../support/processes.ts";
import { Folder, ROOT } from "../support/project.ts";
import { output, run } from "../support/run.ts";
import { buildOf } from "../support/synthetic.ts";

const EDIT = ["edit", "-o", "1:150:95:main.pdf"];

Deno.test("output is the same with and without a daemon", async () => {
  using folder = new Folder().addFixture("xelatex");
  await using daemon = await Daemon.start(folder);
  const commands = [
    ["view", "-i", "34:12:paper.tex", "-o", "paper.pdf"],
    ["view", "-i", "1:0:2:parts/../parts/notice.tex", "-o", "./paper.pdf", "--json"],
    ["view", "-i", "1:0:absent.tex", "-o", "paper.pdf"],
    ["edit", "-o", "1:200:400:paper.pdf", "--json"],
    ["edit", "-o", "1:200:400:paper.pdf", "--no-refine", "--map", "/tmp=elsewhere"],
    ["edit", "-o", "9:1:1:paper.pdf"],
    ["edit", "-o", "1:1:1:absent.pdf"],
    ["info", "paper.pdf"],
  ];
  for (const args of commands) {
    assert.deepEqual(
      await syncline(folder, args),
      await syncline(folder, [...args, "--no-daemon"]),
    );
  }
  await using client = await daemon.connect();
  assert.deepEqual(
    (await client.call("status")).result.documents.map(({ loads }: { loads: number }) => loads),
    [1],
  );
});

Deno.test("through a daemon the command does not load the parser", async () => {
  using folder = new Folder();
  folder.write("main.synctex", buildOf(5));
  await using _daemon = await Daemon.start(folder);
  const scanner = `file://${ROOT}/src/format/scanner.ts`;
  const map = folder.write(
    "map.json",
    JSON.stringify({
      imports: {
        [scanner]: `file://${folder.write("trap.js", "export const Scanner = 0; Deno.exit(42);")}`,
      },
    }),
  );
  const edit = (...flags: string[]) =>
    run(
      Deno.execPath(),
      ["run", "-A", "--no-config", "--import-map", map, CLI, ...EDIT, ...flags],
      { cwd: folder.root, env: isolated(folder) },
    );
  assert.deepEqual([(await edit()).code, (await edit("--no-daemon")).code], [0, 42]);
});

Deno.test("a query's start does not pay for the large subcommands", async () => {
  const graph = JSON.parse(await output(Deno.execPath(), ["info", "--json", CLI]));
  const reached = new Set(graph.roots);
  for (const module of reached) {
    const found = graph.modules.find(({ specifier }: { specifier: string }) =>
      specifier === module
    );
    for (const { code } of found?.dependencies ?? []) if (code) reached.add(code.specifier);
  }
  assert(reached.has(`file://${ROOT}/src/cli/direct.ts`));
  const large = /^npm:|commands\/(preview|sharpen)|src\/daemon\//;
  assert.deepEqual([...reached].filter((module) => large.test(`${module}`)), []);
});

const UNSOUND: Record<string, (request: { id: number }) => string> = {
  "hangs": () => "",
  "speaks another protocol": ({ id }) =>
    `${JSON.stringify({ jsonrpc: "2.0", id, result: { protocol: 99, matches: [] } })}\n`,
  "is no daemon at all": () => "HTTP/1.1 400 Bad Request\n",
};

for (const [fault, replyTo] of Object.entries(UNSOUND)) {
  Deno.test(`the command answers by itself if the daemon ${fault}`, async () => {
    using folder = new Folder();
    folder.write("main.synctex", buildOf(5));
    using listener = Deno.listen({ transport: "unix", path: folder.path("syncline.sock") });
    const answer = syncline(folder, EDIT);
    using socket = await listener.accept();
    const buffer = new Uint8Array(4096);
    const request = JSON.parse(
      new TextDecoder().decode(buffer.subarray(0, (await socket.read(buffer))!)),
    );
    await socket.write(new TextEncoder().encode(replyTo(request)));
    assert.deepEqual(await answer, await syncline(folder, [...EDIT, "--no-daemon"]));
  });
}

Deno.test("a daemon that would ignore origins is not asked about them", async () => {
  using folder = new Folder();
  const file = folder.write("main.synctex", buildOf(5));
  const socket = folder.path("syncline.sock");
  // The first release, whose every answer here is line 99.
  const result = { protocol: 1, matches: [{ input: "", line: 99 }], complete: true };
  await using _daemon = createServer((client) =>
    client.on("error", () => {}).on("data", (line) => {
      client.write(`${JSON.stringify({ jsonrpc: "2.0", id: JSON.parse(`${line}`).id, result })}\n`);
    })
  ).listen(socket);
  const lineWith = async (...flags: string[]) =>
    recordsOf((await syncline(folder, [...EDIT, ...flags])).stdout)[0].Line;
  assert.deepEqual([await lineWith(), await lineWith("--origin", "main.tex=main.md")], ["99", "5"]);

  await using client = await SyncTexClient.connect({ socket });
  await assert.rejects(client.info({ output: file, origins: { "main.tex": "main.md" } }), {
    code: "protocol",
    message: /too old to know "origins"/,
  });
});

Deno.test("daemon start, status and stop, with a kill -9 between", async () => {
  using folder = new Folder();
  folder.write("main.synctex", buildOf(5));
  await using _cleanUp = stoppingDaemon(folder);
  const daemon = async (action: string) => {
    const { code, stdout } = await syncline(folder, ["daemon", action, "--json"]);
    return { code, ...JSON.parse(stdout) };
  };
  assert.deepEqual(await daemon("status"), {
    code: 1,
    socket: folder.path("syncline.sock"),
    running: false,
  });
  const { pid } = await daemon("start");
  assert.equal((await daemon("start")).pid, pid);

  Deno.kill(pid, "SIGKILL");
  await eventually(
    "the daemon is dead",
    async () => !await isListening(folder.path("syncline.sock")),
  );
  assert.match((await syncline(folder, EDIT)).stdout, /^Line:5$/m);
  assert.notEqual((await daemon("start")).pid, pid);
  assert.deepEqual([(await daemon("stop")).code, (await daemon("status")).code], [0, 1]);
});

Deno.test("a daemon started on demand answers to the word, and exits when idle", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using _cleanUp = stoppingDaemon(folder);
  const env = { SYNCLINE_DAEMON: "auto", SYNCLINE_IDLE_TIMEOUT: "2" };
  const { stdout, stderr } = await syncline(folder, [
    "view",
    "-i",
    "12:5:paper.tex",
    "-o",
    "paper.pdf",
    "--json",
  ], env);
  assert.deepEqual([JSON.parse(stdout).matches[0].precision, stderr], ["word", ""]);
  const hasSocket = () =>
    [...Deno.readDirSync(folder.root)].some(({ name }) => name === "syncline.sock");
  assert(hasSocket());
  await eventually("the daemon has left", () => !hasSocket());
});

Deno.test("--broadcast reaches subscribers", async () => {
  using folder = new Folder();
  folder.write("main.synctex", buildOf(5));
  await using daemon = await Daemon.start(folder);
  await using editor = await daemon.connect();
  await editor.call("subscribe", { output: folder.path("main.pdf") });
  await syncline(folder, [...EDIT, "--broadcast"]);
  assert.equal(
    (await eventually("the click arrives", () => editor.notifications("inverse")[0])).matches[0]
      .line,
    5,
  );
});
