import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { Folder, ROOT } from "../support/project.ts";
import { output } from "../support/run.ts";
import { buildOf, CLICK } from "../support/synthetic.ts";

Deno.test("SyncTexIndex needs no permission, even for irregular gzip", async () => {
  using folder = new Folder();
  const script = folder.write(
    "script.ts",
    `
    import { SyncTexIndex } from ${JSON.stringify(`${ROOT}/mod.ts`)};
    const index = await SyncTexIndex.parse(Uint8Array.from([${[...gzipSync(buildOf(5)), 0, 0]}]));
    console.log(index.inverse(${
      JSON.stringify(CLICK)
    })[0].line, index.forward({ input: "main.tex", line: 5 }).length);
  `,
  );
  const printed = await output(Deno.execPath(), [
    "run",
    "--no-prompt",
    "--config",
    `${ROOT}/deno.json`,
    script,
  ], { env: { NO_COLOR: "1" } });
  assert.equal(printed, "5 1\n");
});
