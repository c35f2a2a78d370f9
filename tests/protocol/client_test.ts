import assert from "node:assert/strict";
import { relative } from "node:path";
import { type Notification, SyncTexClient, SyncTexError } from "../../mod.ts";
import { Daemon, eventually } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { buildOf, CLICK } from "../support/synthetic.ts";

Deno.test("the client answers as a document does, for relative paths too", async () => {
  using folder = new Folder().addFixture("lualatex");
  await using daemon = await Daemon.start(folder);
  await using client = await SyncTexClient.connect({ socket: daemon.socket });
  using document = await folder.open();
  const output = relative(Deno.cwd(), folder.path("paper.pdf"));
  const query = { input: relative(Deno.cwd(), folder.path("paper.tex")), line: 28, column: 20 };
  assert.deepEqual(await client.forward({ output, ...query }), await document.forward(query));
  assert.deepEqual(
    await client.inverse({ output, page: 1, x: 200, y: 400 }),
    await document.inverse({ page: 1, x: 200, y: 400 }),
  );
  assert.deepEqual(await client.info(output), document.info());
  await client.drop(output);
  assert.deepEqual((await client.status()).documents, []);
});

Deno.test("the client delivers notifications until it unsubscribes", async () => {
  using folder = new Folder();
  const output = folder.write("main.synctex", buildOf(5));
  await using daemon = await Daemon.start(folder);
  await using editor = await SyncTexClient.connect({ socket: daemon.socket });
  await using viewer = await SyncTexClient.connect({ socket: daemon.socket });
  const heard: Notification[] = [];
  await editor.subscribe(output, (notification) => heard.push(notification));
  folder.replace("main.synctex", buildOf(6));
  await viewer.inverse({ output, ...CLICK, broadcast: true });
  await eventually("both are heard", () => heard.length === 2);
  await editor.unsubscribe(output);
  await viewer.inverse({ output, ...CLICK, broadcast: true });
  await editor.status();
  assert.deepEqual(heard.map(({ method }) => method), ["rebuilt", "inverse"]);
});

Deno.test("the client's failures are SyncTexErrors", async () => {
  using folder = new Folder();
  await assert.rejects(SyncTexClient.connect({ socket: folder.path("absent") }), {
    code: "no-daemon",
    message: /daemon start/,
  });
  using _mute = Deno.listen({ transport: "unix", path: folder.path("mute") });
  await assert.rejects(SyncTexClient.connect({ socket: folder.path("mute"), timeout: 50 }), {
    code: "no-daemon",
  });

  await using daemon = await Daemon.start(folder);
  await using client = await SyncTexClient.connect({ socket: daemon.socket });
  const error = await client.info(folder.write("empty.synctex", "")).catch((error) => error);
  assert(error instanceof SyncTexError && error.code === "empty");
  await assert.rejects(client.forward({ output: "/a.pdf", input: "x".repeat(2 ** 20), line: 1 }), {
    code: "limit",
  });
});
