import assert from "node:assert/strict";
import { Daemon, eventually, type RawClient } from "../support/processes.ts";
import { Folder } from "../support/project.ts";

const POINT = { page: 1, x: 210, y: 515 };
const CARET = { input: "paper.tex", line: 13, column: 34 };

async function subscribers() {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(new Folder()).addFixture("pdflatex");
  const daemon = stack.use(await Daemon.start(folder));
  const output = folder.path("paper.pdf");
  const clients: RawClient[] = [];
  for (const role of ["viewer", "editor", "editor", undefined]) {
    clients.push(stack.use(await daemon.connect()));
    await clients.at(-1)!.call("subscribe", { output, role });
  }
  /** What the viewer, the two editors and the subscriber without a role hear of a request. */
  async function heard(sender: RawClient, method: string, params: object) {
    for (const client of clients) client.messages.length = 0;
    assert.equal((await sender.call(method, { output, ...params })).error, undefined);
    for (const client of clients) await client.call("status");
    return clients.map(({ messages }) => messages.flatMap(({ method }) => method ?? []).join());
  }
  return Object.assign(stack.move(), { folder, clients, heard });
}

Deno.test("scrolling reaches only the other role, and a click only the editor used last", async () => {
  await using running = await subscribers();
  const { clients: [viewer, a, b], heard } = running;
  const click = { ...POINT, broadcast: true };
  assert.deepEqual(await heard(viewer, "inverse", click), ["", "", "inverse", "inverse"]);
  await a.call("focus");
  await b.call("focus", { ago: 60_000 });
  assert.deepEqual(await heard(viewer, "inverse", click), ["", "inverse", "", "inverse"]);
  assert.deepEqual(await heard(viewer, "scrollInverse", POINT), ["", "scrollInverse", "", ""]);
  assert.deepEqual(await heard(a, "scrollForward", CARET), ["scrollForward", "", "", ""]);
});

Deno.test("a search is a use, and only the editor used last renews its mark", async () => {
  await using running = await subscribers();
  const { clients: [viewer, a, b, plain], heard } = running;
  const search = { ...CARET, broadcast: true };
  await heard(a, "forward", search);
  const keys = (client: RawClient) => Object.keys(client.notifications("forward")[0]);
  assert.deepEqual(keys(plain), ["output", "matches", "complete", "stale"]);
  assert.deepEqual(keys(viewer), [...keys(plain), "build"]);
  assert.deepEqual(await heard(b, "forward", { ...search, passive: true }), ["", "", "", ""]);
  assert.equal((await heard(a, "forward", { ...search, passive: true }))[0], "forward");
});

Deno.test("editors alone hear of a PDF that comes after its records", async () => {
  await using running = await subscribers();
  const { folder, clients } = running;
  const counts = () => clients.map((client) => client.notifications("pdfWritten").length);
  folder.replace("paper.pdf", Deno.readFileSync(folder.path("paper.pdf")));
  await eventually("the editors hear", () => counts()[1] && counts()[2]);
  for (const client of clients) await client.call("status");
  assert.deepEqual(counts(), [0, 1, 1, 0]);
});
