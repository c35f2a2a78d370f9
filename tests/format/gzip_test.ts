import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { SyncTexIndex } from "../../mod.ts";
import { concat } from "../../src/format/bytes.ts";
import { binary } from "../support/project.ts";
import { page, row, synctex } from "../support/synthetic.ts";

const TEXT = synctex(Array.from({ length: 4000 }, (_, index) => page(row(index + 1, index % 700))));
const parse = SyncTexIndex.parse;

Deno.test("gzip is detected by content, in every container", async () => {
  const bytes = new Uint8Array(gzipSync(TEXT));
  for (const data of [bytes, bytes.buffer, gzipSync(TEXT), new Blob([bytes]).stream()]) {
    assert.equal((await parse(data)).pages.length, 4000);
  }
});

Deno.test("several gzip members are one file, wherever they divide", async () => {
  const parts = [TEXT.slice(0, 150_001), "", TEXT.slice(150_001), "Magnification:2\n"];
  const index = await parse(ReadableStream.from(parts.map((part) => gzipSync(part))));
  assert.deepEqual([index.pages.length, index.header.postScriptum], [4000, { magnification: 2 }]);
  assert(index.problems.every(({ severity }) => severity === "note"));
});

Deno.test("bytes after the gzip data are ignored, with a warning", async () => {
  const index = await parse(concat([gzipSync(TEXT), binary("Magnification:2\n!16\n")]));
  assert.deepEqual([index.pages.length, index.complete, index.header.postScriptum], [
    4000,
    true,
    {},
  ]);
  assert.match(index.problems[0].message, /20 bytes after the gzip data/);
});

Deno.test("a member's optional header fields are stepped over", async () => {
  const member = gzipSync(TEXT);
  const header = concat([member.subarray(0, 10), binary("\x02\x00ab" + "name\0" + "comment\0")])
    .with(3, 4 | 8 | 16);
  assert.equal(
    (await parse(concat([header, member.subarray(10), binary("junk")]))).pages.length,
    4000,
  );
});

Deno.test("cut gzip data gives the pages before the cut", async () => {
  const bytes = gzipSync(TEXT);
  const index = await parse(bytes.subarray(0, bytes.length >> 1));
  assert(
    !index.complete && index.pages.length > 1500 && index.pages.length < 2500,
    `${index.pages.length} pages`,
  );
});

Deno.test("damaged gzip data is refused", async () => {
  const bytes = new Uint8Array(gzipSync(TEXT));
  await assert.rejects(parse(bytes.with(-6, bytes.at(-6)! ^ 1)), {
    code: "corrupt",
    message: /checksum/,
  });
});

Deno.test("a stream's own failure is passed on", async () => {
  async function* failing() {
    yield gzipSync(TEXT).subarray(0, 5000);
    throw new Error("disk on fire");
  }
  await assert.rejects(parse(failing()), /disk on fire/);
});
