import assert from "node:assert/strict";
import { SyncTexClient } from "../../mod.ts";
import { spellFor } from "../../src/daemon/audience.ts";
import { ClientTexts } from "../../src/daemon/client_texts.ts";
import { nodeHost } from "../../src/library/node_host.ts";
import { toOrigins } from "../../src/paths/origins.ts";
import { callerOf } from "../../src/protocol/params.ts";
import { Daemon } from "../support/processes.ts";
import { Folder } from "../support/project.ts";

const POINT = { page: 1, x: 210, y: 515 };

Deno.test("a text is a snapshot, and a new object only when it differs", () => {
  const texts = new ClientTexts(2 ** 20);
  texts.set({ input: "/link/a.tex", text: "one" }, "/real/a.tex");
  const first = texts.buffers;
  texts.set({ input: "/real/a.tex", text: "one" }, "/real/a.tex");
  assert.equal(texts.buffers.get("/real/a.tex"), first.get("/real/a.tex"));
  texts.set({ input: "/link/a.tex", text: "two" }, "/moved/a.tex");
  assert.deepEqual([...texts.buffers.keys()], ["/moved/a.tex"]);
  assert.equal(first.get("/real/a.tex")?.text, "one");
});

Deno.test("texts count against each connection's limit, by real path", async () => {
  using folder = new Folder();
  folder.write("real/a.tex", "");
  Deno.symlinkSync("real", folder.path("link"));
  await using daemon = await Daemon.start(folder, "--max-text-bytes", "1000000");
  await using client = await SyncTexClient.connect({ socket: daemon.socket });
  await using other = await SyncTexClient.connect({ socket: daemon.socket });
  const text = "\\emph{né}\n".repeat(60_000);
  await client.setText(folder.path("real/a.tex"), text);
  await client.setText(folder.path("link/a.tex"), `${text}.`);
  const overLimit = { code: "limit", message: /1000000 bytes.*--max-text-bytes/ };
  await assert.rejects(client.setText(folder.path("real/b.tex"), text), overLimit);
  await other.setText(folder.path("real/b.tex"), text);
  await client.setText(folder.path("real/a.tex"), null);
  await client.setText(folder.path("real/b.tex"), text);
  await assert.rejects(client.setText(folder.path("real/b.tex"), text + text), {
    code: "limit",
    message: /--max-text-bytes/,
  });
  assert.deepEqual([folder.read("real/a.tex"), [...Deno.readDirSync(folder.path("real"))].length], [
    "",
    1,
  ]);
});

Deno.test("the client cuts a text that is over the daemon's limit on a request", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using daemon = await Daemon.start(folder, "--max-request-bytes", "3000");
  await using client = await SyncTexClient.connect({ socket: daemon.socket });
  const input = folder.path("paper.tex");
  await client.setText(input, "%🌊\u0001\n".repeat(5000) + folder.read("paper.tex"));
  const { matches } = await client.inverse({ output: folder.path("paper.pdf"), ...POINT });
  assert.equal(matches[0].line, 5034);
});

Deno.test("a text counts only once its last piece has come", () => {
  const texts = new ClientTexts(2 ** 13);
  const send = (text: string, more?: boolean) => texts.set({ input: "/a", text, more }, "/a");
  send("one");
  send("tw", true);
  assert.equal(texts.buffers.get("/a")?.text, "one");
  send("o");
  assert.throws(() => send("x".repeat(2 ** 14), true), { code: "limit" });
  assert.throws(() => send("end"), { code: "limit" });
  assert.equal(texts.buffers.get("/a")?.text, "two");
});

Deno.test("wrong texts and origins are refused", async () => {
  using folder = new Folder();
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  const output = folder.path("main.pdf");
  const calls: [string, object][] = [
    ["setText", { input: "a.tex", text: "" }],
    ["setText", { input: "/a.tex" }],
    ["setText", { input: "/a.tex", text: ["line"] }],
    ["info", { output, origins: "a.tex=a.md" }],
    ["info", { output, origins: { "a.tex": 1 } }],
    ["subscribe", { output, origins: [["a.tex"]] }],
    ["subscribe", { output, origins: { "a.tex": "./a.tex" } }],
    ["subscribe", { output, refine: "no" }],
  ];
  for (const call of calls) {
    assert.equal((await client.call(...call)).error?.code, -32602, JSON.stringify(call));
  }
});

Deno.test("origins may be written in each way that a path map may", () => {
  const ways = [
    { "a.tex": "../a.md" },
    new Map([["/p/q/a.tex", "/p/a.md"]]),
    [{ generated: "./a.tex", original: "../a.md" }],
  ];
  for (const way of ways) assert.deepEqual(toOrigins(way, "/p/q"), [["/p/q/a.tex", "/p/a.md"]]);
});

Deno.test("both paths of a redirected match are spelled for the subscriber", () => {
  using folder = new Folder();
  folder.write("real/a.md", "");
  Deno.symlinkSync("real", folder.path("link"));
  const output = folder.path("link/a.pdf");
  const peer = { texts: new ClientTexts(0), notify() {} };
  const subscription = { peer, output, caller: callerOf(nodeHost.disk, { output }), refines: true };
  const matchIn = (where: string) => ({
    input: folder.path(`${where}/a.md`),
    line: 1,
    column: 2,
    precision: "word" as const,
    generated: { input: folder.path(`${where}/a.tex`), line: 3, column: 4 },
  });
  assert.deepEqual(spellFor(nodeHost.disk, subscription, matchIn("real")), matchIn("link"));
});
