// Shows that the daemon's memory and descriptors stay flat over 1,000 rebuilds. Linux only.

import assert from "node:assert/strict";
import { SyncTexClient } from "../../mod.ts";
import { Daemon } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { printTable } from "../support/table.ts";
import { makeBook } from "./book.ts";
import { digits, median } from "./measure.ts";

const [REBUILDS, STRETCH] = [1000, 200];

using folder = new Folder();
const places = await makeBook(folder, 1);
const products = ["book.pdf", "book.synctex.gz"].map((name) =>
  [name, Deno.readFileSync(folder.path(name))] as const
);
const output = folder.path("book.pdf");
await using daemon = await Daemon.start(folder);
await using editor = await SyncTexClient.connect({ socket: daemon.socket });
let announced = 0;
await editor.subscribe(output, () => announced++);

const status = `/proc/${daemon.child.pid}`;
const stretches: { rebuilds: number; megabytes: number; descriptors: number }[] = [];
const resident: number[] = [];
for (let rebuilds = 1; rebuilds <= REBUILDS; rebuilds++) {
  for (const [name, bytes] of products) folder.replace(name, bytes);
  {
    await using client = await SyncTexClient.connect({ socket: daemon.socket });
    const { matches, stale } = await client.forward({
      output,
      ...places[rebuilds % places.length],
    });
    assert.deepEqual([matches[0].precision, stale], ["word", false]);
  }
  resident.push(
    Number(/VmRSS:\s*(\d+)/.exec(Deno.readTextFileSync(`${status}/status`))![1]) / 1024,
  );
  if (rebuilds % STRETCH !== 0) continue;
  await editor.status();
  stretches.push({
    rebuilds,
    megabytes: median(resident.splice(0)),
    descriptors: [...Deno.readDirSync(`${status}/fd`)].length,
  });
}

printTable([
  ["Rebuilds", "Median memory", "Descriptors"],
  ...stretches.map((
    { rebuilds, megabytes, descriptors },
  ) => [rebuilds, `${digits(megabytes)} MB`, descriptors]),
]);
// The first stretch is the heap finding its size. The last client's socket may still be closing.
const [settled, last] = [stretches[1], stretches.at(-1)!];
assert.equal(announced, REBUILDS);
assert(
  last.megabytes < 1.15 * settled.megabytes && last.descriptors <= settled.descriptors + 1,
  "the daemon grew",
);
