// When the daemon reads a build's sources, which it must do before they are edited.

import assert from "node:assert/strict";
import { ClientTexts } from "../../src/daemon/client_texts.ts";
import { Service } from "../../src/daemon/service.ts";
import { Sharpening } from "../../src/daemon/sharpening.ts";
import { nodeHost } from "../../src/library/node_host.ts";
import { eventually } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { buildOf, CLICK } from "../support/synthetic.ts";

/** A service and one client, with a count of the times that the source was opened. */
function observed(folder: Folder) {
  const source = folder.writeOld("main.tex", "text");
  const counts = { reads: 0, rebuilds: 0 };
  const open = (
    path: string,
  ) => (counts.reads += Number(path === source), nodeHost.disk.open(path));
  const service = new Service(
    { ...nodeHost, disk: { ...nodeHost.disk, open } },
    { cacheBytes: 2 ** 30, maxRequestBytes: 2 ** 20, onShutdown() {} },
  );
  const peer = {
    texts: new ClientTexts(0),
    sharpening: new Sharpening(),
    notify: () => void counts.rebuilds++,
  };
  const output = folder.write("main.synctex", buildOf(5));
  return { ...service, counts, peer, output, [Symbol.dispose]: () => service.disconnect(peer) };
}

for (const method of ["info", "subscribe"] as const) {
  Deno.test(`${method} keeps the sources, once`, async () => {
    using folder = new Folder();
    using daemon = observed(folder);
    const { handlers, counts, peer, output } = daemon;
    await handlers[method]({ output }, peer);
    await handlers[method]({ output }, peer);
    assert.equal(counts.reads, 1);
  });
}

for (const refine of [true, false]) {
  Deno.test(`with refine ${refine}, a subscriber's sources are ${refine ? "kept for each build" : "never opened"}`, async () => {
    using folder = new Folder();
    using daemon = observed(folder);
    const { handlers, counts, peer, output } = daemon;
    await handlers.subscribe({ output, refine }, peer);
    folder.replace("main.synctex", buildOf(6));
    await eventually("the watcher has loaded a build", () => counts.rebuilds === 1);
    folder.replace("main.synctex", buildOf(7));
    await handlers.inverse({ output, ...CLICK, refine: false }, peer);
    assert.deepEqual(counts, { reads: refine ? 3 : 0, rebuilds: 2 });
  });
}
