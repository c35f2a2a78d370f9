import assert from "node:assert/strict";
import { gunzipSync, gzipSync } from "node:zlib";
import { SyncTexIndex } from "../../mod.ts";
import { slices } from "../../src/format/bytes.ts";
import { fixturePath } from "../support/project.ts";
import { RESAVED } from "./resaved.ts";

const TEXT = gunzipSync(Deno.readFileSync(fixturePath("forms", ".synctex.gz"))).toString();

function summary(index: SyncTexIndex) {
  const { header, inputs, complete, problems, pages } = index;
  return [header, inputs, complete, problems, pages.map((page) => [...index.records(page)])];
}

for (const [form, resave] of Object.entries(RESAVED)) {
  Deno.test(`a file that was saved again reads as before: ${form}`, async () => {
    const expected = summary(await SyncTexIndex.parse(TEXT));
    const bytes = resave(TEXT);
    for (const data of [bytes, gzipSync(bytes), ReadableStream.from(slices(bytes, 3))]) {
      assert.deepEqual(summary(await SyncTexIndex.parse(data)), expected);
    }
    const { inputs } = await SyncTexIndex.parse(resave(TEXT.replace("forms.tex", "𝔘ber论文.tex")));
    assert.match(inputs[0].name, /\/𝔘ber论文\.tex$/);
  });
}

Deno.test("other text in UTF-16 is not SyncTeX, and the error quotes it", async () => {
  await assert.rejects(SyncTexIndex.parse(RESAVED["UTF-16BE"]("Dear all\n")), {
    code: "not-synctex",
    message: /"Dear all"/,
  });
});
