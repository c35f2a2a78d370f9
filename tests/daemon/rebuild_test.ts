import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { SyncTexClient } from "../../mod.ts";
import { sleep } from "../../src/time_slice.ts";
import { Daemon, eventually, type RawClient } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { buildOf, CLICK, page, row, synctex } from "../support/synthetic.ts";

async function click(client: RawClient, output: string) {
  const { result, error } = await client.call("inverse", { output, ...CLICK });
  return error ? error.data.code : `${result.matches[0].line}${result.stale ? " stale" : ""}`;
}

Deno.test("a request after a build gets that build, even if it was written in place at once", async () => {
  using folder = new Folder();
  await using daemon = await Daemon.start(folder);
  const client = await SyncTexClient.connect({ socket: daemon.socket });
  for (let line = 10; line < 60; line++) {
    folder.write("main.synctex", buildOf(line));
    assert.equal(
      (await client.inverse({ output: folder.path("main.pdf"), ...CLICK })).matches[0].line,
      line,
    );
  }
  await client.close();
});

Deno.test("the last good build answers, marked stale, until there is a new good one", async () => {
  using folder = new Folder();
  const output = folder.path("main.pdf");
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  const steps: [() => unknown, string][] = [
    [() => {}, "not-found"],
    [() => folder.write("main.synctex.gz", "rubbish"), "not-synctex"],
    [() => folder.write("main.synctex.gz", gzipSync(buildOf(1))), "1"],
    [() => folder.write("main.synctex(busy)", "SyncTeX Ver"), "1 stale"],
    [() => Deno.removeSync(folder.path("main.synctex.gz")), "1 stale"],
    [
      () => Deno.renameSync(folder.path("main.synctex(busy)"), folder.path("main.synctex.gz")),
      "1 stale",
    ],
    [() => folder.write("main.synctex.gz", buildOf(2).slice(0, 130)), "1 stale"],
    [() => folder.replace("main.synctex", buildOf(3)), "3"],
  ];
  for (const [step, expected] of steps) {
    step();
    assert.equal(await click(client, output), expected, String(step));
  }
});

Deno.test("subscribers get one rebuilt a build, also across the folder's deletion", async () => {
  using folder = new Folder();
  const output = folder.path("out/main.pdf");
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  await client.call("subscribe", { output });
  for (let pages = 1; pages <= 6; pages++) {
    if (pages % 3 === 0) {
      Deno.removeSync(folder.path("out"), { recursive: true });
      await sleep(150);
      assert.equal(await click(client, output), "5 stale");
    }
    folder.replace("out/main.synctex.gz", gzipSync(synctex(Array(pages).fill(page(row(5))))));
    // Whether a request or the watcher sees the build first, it is announced once.
    if (pages % 2 === 0) await click(client, output);
    await eventually(
      "the build is announced",
      () => client.notifications("rebuilt").length >= pages,
    );
  }
  folder.replace("out/main.synctex.gz", "");
  await sleep(300);
  assert.deepEqual(
    client.notifications("rebuilt"),
    [1, 2, 3, 4, 5, 6].map((pages) => ({ output, pages, complete: true })),
  );
  assert.equal((await client.call("status")).result.documents[0].loads, 6);
});

Deno.test("64 clients query through 100 rebuilds with no error and no mixed answer", async () => {
  using folder = new Folder();
  const output = folder.path("main.pdf");
  // Every row of build n lies n points from the left edge.
  const build = (n: number) =>
    gzipSync(synctex(Array(20).fill(page(row(5, 100, { x: n }), row(5, 300, { x: n })))));
  let finished = 1;
  folder.replace("main.synctex.gz", build(finished));
  await using daemon = await Daemon.start(folder);
  const clients = await Promise.all(
    Array.from({ length: 64 }, () => SyncTexClient.connect({ socket: daemon.socket })),
  );
  await clients[0].info(output);

  const querying = Promise.all(clients.map(async (client) => {
    let answers = 0;
    for (let known = 0; known < 101; answers++) {
      known = finished;
      const { matches, stale } = await client.forward({ output, input: "main.tex", line: 5 });
      assert.deepEqual([matches.length, new Set(matches.map(({ x }) => x)).size], [40, 1]);
      assert(stale || matches[0].x >= known, `build ${matches[0].x} answered after build ${known}`);
    }
    await client.close();
    return answers;
  }));
  while (finished < 101) {
    folder.write("main.synctex(busy)", build(finished + 1));
    Deno.removeSync(folder.path("main.synctex.gz"));
    await sleep(3);
    Deno.renameSync(folder.path("main.synctex(busy)"), folder.path("main.synctex.gz"));
    finished++;
    await sleep(30);
  }
  assert(Math.min(...await querying) > 1);
});

Deno.test(
  { name: "no file is held open between requests", ignore: Deno.build.os !== "linux" },
  async () => {
    using folder = new Folder().addFixture("pdflatex");
    await using daemon = await Daemon.start(folder);
    await using client = await daemon.connect();
    await client.call("subscribe", { output: folder.path("paper.pdf") });
    const { result } = await client.call("forward", {
      output: folder.path("paper.pdf"),
      input: "paper.tex",
      line: 12,
      column: 5,
    });
    assert.equal(result.matches[0].precision, "word");
    const descriptors = `/proc/${daemon.child.pid}/fd`;
    const open = [...Deno.readDirSync(descriptors)].map(({ name }) =>
      Deno.readLinkSync(`${descriptors}/${name}`)
    );
    assert.deepEqual(open.filter((path) => path.startsWith(folder.root)), []);
  },
);
