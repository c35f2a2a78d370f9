import assert from "node:assert/strict";
import { assetNames, readAsset } from "../../src/preview/assets.ts";
import { ROOT } from "../support/project.ts";

Deno.test("each file of the page is served under its own name, and a module without its types", async () => {
  const folder = `${ROOT}/src/preview/page`;
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).sort();
  assert.deepEqual(assetNames().filter((name) => !name.startsWith("pdfjs/")), names);
  for (const name of names) {
    const source = Deno.readTextFileSync(`${folder}/${name}`);
    const served = String((await readAsset(`/${name}`))!.body);
    // Types give way to blanks, so that a browser's errors name the right line and column.
    assert.equal(served.length, source.length, name);
    assert.doesNotMatch(served, /^import type/m, name);
  }
});

Deno.test("the files of PDF.js that are listed can be read", async () => {
  const names = assetNames();
  assert(names.includes("pdfjs/legacy/build/pdf.worker.mjs"));
  for (const name of names) assert(await readAsset(`/${name}`), name);
});
