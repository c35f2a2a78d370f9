import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { type Limits, SyncTexIndex } from "../../mod.ts";
import { buildOf, CLICK, multiplyingForms, page, row, synctex } from "../support/synthetic.ts";

function refuses(data: string | Uint8Array, name: string, limits: Partial<Limits> = {}) {
  return assert.rejects(SyncTexIndex.parse(data, { limits }), {
    code: "limit",
    message: new RegExp(name),
  });
}

Deno.test("the limit on bytes counts them after decompression", async () => {
  const text = buildOf(1);
  await SyncTexIndex.parse(gzipSync(text), { limits: { maxBytes: text.length } });
  await refuses(gzipSync(text), "maxBytes", { maxBytes: text.length - 1 });
});

Deno.test("the limit on a line holds for records, names and a line that never ends", async () => {
  const long = "1".repeat(2 ** 16);
  await refuses(synctex([page(`g${long}`)]), "maxLineBytes");
  await refuses(synctex([], { inputs: [long] }), "maxLineBytes");
  await refuses(`SyncTeX Version:1\n${long}${long}`, "maxLineBytes");
  await refuses(buildOf(1), "maxLineBytes", { maxLineBytes: 30 });
});

Deno.test("boxes nest 10,000 deep without recursion, and no deeper", async () => {
  const nested = (depth: number) =>
    synctex([`${"[1,1:0,0:9,9,0 ".repeat(depth - 1)}${row(5)}${" ]".repeat(depth - 1)}`]);
  const index = await SyncTexIndex.parse(nested(10_000));
  assert.equal(index.inverse(CLICK)[0].line, 5);
  assert.equal([...index.records(1)].at(-1)!.level, 10_000);
  await refuses(nested(10_001), "maxDepth");
});

Deno.test("the limit on records counts placed forms, before any is copied", async () => {
  await refuses(buildOf(1), "maxRecords", { maxRecords: 2 });
  await refuses(multiplyingForms(40, 10), "maxRecords");
  assert.equal(
    [...(await SyncTexIndex.parse(multiplyingForms(20_000, 1))).records(1)].length,
    40_003,
  );
});

Deno.test("one page has a limit of its own, with forms or without", async () => {
  await refuses(multiplyingForms(7, 10), "2000000 records on one page .maxPageRecords");
  const twoPages = synctex([page(row(1)), page(row(2))]);
  await SyncTexIndex.parse(twoPages, { limits: { maxPageRecords: 3 } });
  await refuses(twoPages, "maxPageRecords", { maxPageRecords: 2 });
});

Deno.test("a form that contains itself is an error", async () => {
  const before = "<1 (1,1:0,0:9,9,0 f2:0,0 ) > <2 (1,1:0,0:9,9,0 f1:0,0 ) >";
  await assert.rejects(SyncTexIndex.parse(synctex([page(row(1))], { before })), {
    code: "form-cycle",
  });
});

Deno.test("the limit on directives bounds pages and inputs", async () => {
  await refuses(synctex(Array(50).fill("")), "maxDirectives", { maxDirectives: 60 });
});

Deno.test("a limit must be a positive number", async () => {
  await assert.rejects(SyncTexIndex.parse(buildOf(1), { limits: { maxDepth: NaN } }), {
    code: "invalid-argument",
  });
});
