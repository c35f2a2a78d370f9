import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { Daemon, eventually, requestLine } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { buildOf, CLICK, page, row, synctex } from "../support/synthetic.ts";

const book = (pages: number) =>
  gzipSync(synctex(Array(pages).fill(page(...Array(200).fill(row(5))))));

Deno.test("all clients and spellings share one load, first requests included", async () => {
  using folder = new Folder();
  folder.writeOld("real/main.tex", "");
  folder.write("real/main.synctex.gz", book(300));
  Deno.symlinkSync("real", folder.path("link"));
  await using daemon = await Daemon.start(folder);
  const spellings = [
    "real/main.pdf",
    "link/main.pdf",
    "real/../real/./main.dvi",
    "link/main.synctex.gz",
  ];
  const inputs = await Promise.all(spellings.map(async (spelling) => {
    await using client = await daemon.connect();
    return (await client.call("inverse", { output: `${folder.root}/${spelling}`, ...CLICK })).result
      .matches[0].input;
  }));
  assert.deepEqual(
    inputs,
    ["real", "link", "real", "link"].map((name) => folder.path(`${name}/main.tex`)),
  );

  await using client = await daemon.connect();
  await client.call("info", { output: folder.path("main.pdf"), directory: "link" });
  const { documents } = (await client.call("status")).result;
  assert.deepEqual([documents.length, documents[0].loads], [1, 1]);
});

Deno.test("another document answers while a large one loads", async () => {
  using folder = new Folder();
  folder.write("small.synctex", buildOf(5));
  folder.write("large.synctex.gz", book(4000));
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  await client.send(requestLine("large", "info", { output: folder.path("large.pdf") }));
  for (let turn = 0; turn < 8; turn++) {
    await client.call("inverse", { output: folder.path("small.pdf"), ...CLICK, refine: false });
  }
  await eventually("the large one has loaded", () => client.messages.length === 9);
  assert.equal(client.messages[8].id, "large");
});

Deno.test("the cache drops the least recently used document, and close drops one", async () => {
  using folder = new Folder();
  await using daemon = await Daemon.start(folder, "--cache-bytes", "150000");
  await using client = await daemon.connect();
  const cached = async () =>
    (await client.call("status")).result.documents.map(({ output }: { output: string }) =>
      output.at(-5)
    );
  for (const name of "abc") folder.write(`${name}.synctex`, buildOf(5));
  for (const name of "abac") await client.call("info", { output: folder.path(`${name}.pdf`) });
  assert.deepEqual(await cached(), ["a", "c"]);
  assert.deepEqual((await client.call("close", { output: folder.path("a.pdf") })).result, {
    closed: true,
  });
  assert.deepEqual(await cached(), ["c"]);
});

Deno.test("a pipelined unsubscribe undoes the subscribe before it", async () => {
  using folder = new Folder();
  const output = folder.write("main.synctex", buildOf(5));
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  await client.send(
    requestLine(1, "subscribe", { output }) + requestLine(2, "unsubscribe", { output }),
  );
  await eventually("both are answered", () => client.messages.length === 2);
  folder.replace("main.synctex", buildOf(6));
  await client.call("info", { output });
  assert.deepEqual(client.notifications("rebuilt"), []);
});

Deno.test("a broadcast goes to the document's other subscribers, in their spelling", async () => {
  using folder = new Folder();
  folder.writeOld("real/main.tex", "");
  folder.write("real/main.synctex", buildOf(5));
  folder.write("other.synctex", buildOf(5));
  Deno.symlinkSync("real", folder.path("link"));
  await using daemon = await Daemon.start(folder);
  await using viewer = await daemon.connect();
  await using editor = await daemon.connect();
  await using stranger = await daemon.connect();
  const [output, linked] = [folder.path("real/main.pdf"), folder.path("link/main.pdf")];
  await viewer.call("subscribe", { output });
  await editor.call("subscribe", { output: linked });
  await stranger.call("subscribe", { output: folder.path("other.pdf") });

  await viewer.call("inverse", { output, ...CLICK });
  await viewer.call("inverse", { output, ...CLICK, broadcast: true });
  const { result } = await editor.call("forward", {
    output: linked,
    input: "main.tex",
    line: 5,
    broadcast: true,
  });
  await editor.call("unsubscribe", { output: linked });
  await viewer.call("inverse", { output, ...CLICK, broadcast: true });
  for (const client of [editor, stranger]) await client.call("status");

  assert.deepEqual(
    editor.notifications("inverse").map(({ output, matches }) => [output, matches[0].input]),
    [[linked, folder.path("link/main.tex")]],
  );
  assert.deepEqual(viewer.notifications("forward"), [{ output, ...result }]);
  assert.deepEqual([
    viewer.notifications("inverse"),
    editor.notifications("forward"),
    stranger.notifications("inverse"),
  ], [[], [], []]);
});
