import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { SyncTexError, SyncTexIndex } from "../../mod.ts";
import { fixturePath } from "../support/project.ts";

const SAMPLES = ["forms", "luatex-forms", "lualatex"].flatMap((name) => {
  const compressed = Deno.readFileSync(fixturePath(name, ".synctex.gz"));
  return [compressed, new Uint8Array(gunzipSync(compressed))];
});
const sample = fc.nat(SAMPLES.length - 1).map((index) => SAMPLES[index]);
const position = fc.nat(2 ** 20);
const SEED = 20080619;

function snapshot(index: SyncTexIndex) {
  const { header, inputs, complete, problems, pages } = index;
  return JSON.stringify([
    header,
    inputs,
    complete,
    problems,
    pages.map((page) => [...index.records(page)]),
  ]);
}

/** Passes if the data is refused with our error, or if every answer from it is well formed. */
async function survives(data: Uint8Array) {
  const index = await SyncTexIndex.parse(data).catch((error) =>
    assert(error instanceof SyncTexError, error)
  );
  for (const page of index?.pages ?? []) {
    for (const { input, line } of index!.inverse({ page, x: 200, y: 300 })) {
      assert(line >= 1);
      if (input.includes("\0")) continue;
      for (const { x, y, width, height } of index!.forward({ input, line: line + 1 })) {
        assert(Number.isFinite(x + y + width + height) && width >= 0 && height >= 0);
      }
    }
  }
}

Deno.test("any split into chunks gives the same index", async () => {
  const whole = new Map(
    await Promise.all(
      SAMPLES.map(async (data) => [data, snapshot(await SyncTexIndex.parse(data))] as const),
    ),
  );
  await fc.assert(
    fc.asyncProperty(
      sample,
      fc.array(position, { maxLength: 200, size: "max" }),
      async (data, positions) => {
        const cuts = [
          0,
          1,
          ...positions.map((at) => at % data.length).sort((a, b) => a - b).filter(Boolean),
          data.length,
        ];
        const chunks = cuts.slice(1).map((end, index) => data.subarray(cuts[index], end));
        assert.equal(
          snapshot(await SyncTexIndex.parse(ReadableStream.from(chunks))),
          whole.get(data),
        );
      },
    ),
    { seed: SEED, numRuns: 80 },
  );
});

Deno.test("a file cut anywhere gives an answer or a SyncTexError", async () => {
  await fc.assert(
    fc.asyncProperty(sample, position, (data, at) => survives(data.subarray(0, at % data.length))),
    { seed: SEED, numRuns: 200 },
  );
});

Deno.test("a mutated file gives an answer or a SyncTexError", async () => {
  const byte = fc.oneof(
    fc.nat(255),
    fc.constantFrom(..."\n()[]{}<>f-9,:=").map((text) => text.charCodeAt(0)),
  );
  await fc.assert(
    fc.asyncProperty(
      sample,
      fc.array(fc.tuple(position, byte), { maxLength: 40, size: "max" }),
      (data, changes) => {
        const mutated = data.slice();
        for (const [at, value] of changes) mutated[at % data.length] = value;
        return survives(mutated);
      },
    ),
    { seed: SEED, numRuns: 400 },
  );
});
