// Previews in another program's process, as the language server has them.

import assert from "node:assert/strict";
import { PreviewServer } from "../../src/preview/server.ts";
import { eventually, stoppingDaemon, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";

async function firstState(url: string) {
  const events = (await fetch(`${url}events`)).body!.pipeThrough(new TextDecoderStream());
  for await (const event of events) return JSON.parse(/^data: (.*)/.exec(event)![1]);
}

Deno.test("two previews keep their marks apart, know of their pages, and close completely", async () => {
  using folder = new Folder().addFixture("pdflatex", "a").addFixture("xelatex", "b");
  await using _cleanUp = stoppingDaemon(folder);
  await syncline(folder, ["daemon", "start"]);
  const open = (name: string, port?: number) =>
    PreviewServer.open({
      document: { output: folder.path(`${name}/paper.pdf`) },
      socket: folder.path("syncline.sock"),
      port,
    });
  const [a, b] = [await open("a"), await open("b")];
  const port = Number(new URL(a.url).port);
  await assert.rejects(open("a", port), /is in use/);

  await syncline(folder, ["view", "--broadcast", "-i", "13:0:b/paper.tex", "-o", "b/paper.pdf"]);
  assert.equal(b.hasPages, false);
  await eventually("a later page has the mark", async () => (await firstState(b.url)).mark);
  assert.equal((await firstState(a.url)).mark, null);
  await eventually("its pages have gone", () => !b.hasPages);

  const events = (await fetch(`${a.url}events`)).body!;
  assert.equal(a.hasPages, true);
  await Promise.all([a.close(), b.close()]);
  await events.pipeTo(new WritableStream()).catch(() => {});
  await (await open("a", port)).close();
});
