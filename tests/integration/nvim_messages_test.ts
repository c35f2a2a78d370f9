// What the plugin sends, as a stand-in for the daemon sees it.

import assert from "node:assert/strict";
import { LineSplitter } from "../../src/protocol/line_splitter.ts";
import { eventually } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { editor, forwardFrom } from "./nvim_editor.ts";

const ANSWER = { matches: [{ page: 1, precision: "word" }], complete: true, stale: false };

class StandIn {
  // deno-lint-ignore no-explicit-any
  readonly requests: { method: string; params: any }[] = [];
  /** Searches are answered once this has resolved. */
  gate = Promise.resolve();
  #listener: Deno.Listener;
  #connections = new Set<Deno.Conn>();

  constructor(readonly socket: string, readonly status: object) {
    this.#listener = Deno.listen({ transport: "unix", path: socket });
    this.#accept();
  }

  sent(method: string) {
    return this.requests.filter((request) => request.method === method).map(({ params }) => params);
  }

  texts(count: number) {
    return eventually(`${count} texts have come`, () => {
      const texts = this.sent("setText").map(({ text }) => text);
      return texts.length >= count ? texts : undefined;
    });
  }

  hangUp() {
    for (const connection of this.#connections) connection[Symbol.dispose]();
  }

  async #accept() {
    for await (const connection of this.#listener) this.#serve(connection).catch(() => {});
  }

  async #serve(connection: Deno.Conn) {
    this.#connections.add(connection);
    const lines = new LineSplitter(Infinity);
    for await (const chunk of connection.readable) {
      for (const line of lines.push(chunk)) {
        const { id, method, params } = JSON.parse(new TextDecoder().decode(line as Uint8Array));
        this.requests.push({ method, params });
        const result = method === "status"
          ? { protocol: 1, documents: [], ...this.status }
          : ANSWER;
        const reply = new TextEncoder().encode(`${JSON.stringify({ id, result })}\n`);
        Promise.resolve(method === "forward" && this.gate).then(() => connection.write(reply))
          .catch(() => {});
      }
    }
  }

  [Symbol.dispose]() {
    this.#listener.close();
    this.hangUp();
  }
}

async function session(status: object = { features: ["setText"] }) {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(new Folder());
  folder.write("a.tex", "one\ntwo\nthree\nfour\n");
  const daemon = stack.use(new StandIn(folder.path("s"), status));
  const settings = `socket = "${daemon.socket}", viewer = function() end,
    pdf = function() return "${folder.path("a.pdf")}" end`;
  const nvim = stack.use(await editor(folder, "a", "a.tex", { settings }));
  await eventually("it subscribes", () => daemon.sent("subscribe").length > 0);
  return Object.assign(stack.move(), { daemon, nvim });
}

Deno.test("a subscription made before the connection is sent once, and once more for the next", async () => {
  await using running = await session();
  const { daemon, nvim } = running;
  await nvim.lua(forwardFrom("two"));
  await eventually("it searches", () => daemon.sent("forward").length > 0);
  assert.equal(daemon.sent("subscribe").length, 1);
  daemon.hangUp();
  await eventually("it subscribes again", () => daemon.sent("subscribe").length === 2);
});

Deno.test("a buffer is sent after a pause, before a search and to a new connection, and dropped", async () => {
  await using running = await session();
  const { daemon, nvim } = running;
  await nvim.type("ggcGtyped key by key<Esc>");
  assert.deepEqual(await daemon.texts(1), ["typed key by key\n"]);

  await nvim.lua(`vim.fn.setline(1, "at once"), ${forwardFrom("once")}`);
  await eventually("it searches", () => daemon.sent("forward").length > 0);
  assert.deepEqual(daemon.requests.slice(-2).map(({ method }) => method), ["setText", "forward"]);

  daemon.hangUp();
  await daemon.texts(3);
  await nvim.type(":write<CR>");
  await daemon.texts(4);
  await nvim.type("A more<Esc>");
  await daemon.texts(5);
  await nvim.type(":bdelete!<CR>");
  assert.deepEqual((await daemon.texts(6)).slice(1), [
    "at once\n",
    "at once\n",
    null,
    "at once more\n",
    null,
  ]);
});

Deno.test("a text that cannot be sent takes the earlier one with it, and the search says why", async () => {
  await using running = await session({ features: ["setText"], maxRequestBytes: 1000 });
  const { daemon, nvim } = running;
  const faults = { 'string.rep("x", 1000)': /max-request-bytes/, '"\\255"': /UTF-8/ };
  for (const [line, reason] of Object.entries(faults)) {
    daemon.requests.length = 0;
    await nvim.lua(`vim.fn.setline(1, "short"), rawset(_G, "warned", nil) and 0`);
    await daemon.texts(1);
    await nvim.lua(`vim.fn.setline(1, ${line}), ${forwardFrom("two")}`);
    assert.match(await eventually("it warns", () => nvim.lua("_G.warned")), reason);
    assert.deepEqual(await daemon.texts(2), ["short\ntwo\nthree\nfour\n", null]);
  }
});

Deno.test("an older daemon is sent no text, and still searches", async () => {
  await using running = await session({});
  const { daemon, nvim } = running;
  await nvim.lua(`vim.fn.setline(1, "edited"), ${forwardFrom("two")}`);
  assert.match(await eventually("it warns", () => nvim.lua("_G.warned")), /too old/);
  assert.deepEqual([daemon.sent("setText").length, daemon.sent("forward").length], [0, 1]);
});

Deno.test("following sends only the latest position, and nothing once it is off", async () => {
  await using running = await session();
  const { daemon, nvim } = running;
  const lines = () => daemon.sent("forward").map(({ line }) => line);
  const gate = Promise.withResolvers<void>();
  daemon.gate = gate.promise;
  await nvim.type(":SynclineFollow<CR>");
  await eventually("it searches", () => lines().length > 0);
  for (const key of "jjj") await nvim.type(key);
  gate.resolve();
  await eventually("it searches again", () => lines().length > 1);
  await nvim.type(":SynclineFollow off<CR>");
  for (const key of "kk") await nvim.type(key);
  await nvim.type(":SynclineForward<CR>");
  await eventually("it searches on request", () => lines().at(-1) === 2);
  assert.deepEqual(lines(), [1, 4, 2]);
});
