import assert from "node:assert/strict";
import fc from "fast-check";
import { expandTemplate } from "../../src/deno/platform/sh_command.ts";
import { Folder } from "../support/project.ts";
import { output } from "../support/run.ts";

const SETTINGS = [
  "%{input}",
  "'%{input}'",
  '"%{input}"',
  `"$(printf %s %{input})"`,
  `"$(printf %s '%{input}')"`,
  `""%{input}''`,
];

Deno.test("a value reaches the command as one argument, however its placeholder is quoted", async () => {
  using folder = new Folder();
  const piece = fc.constantFrom(..."'\"`\\$;&|*( )#a", "$(echo no)", "%{input}", "\nb");
  await fc.assert(
    fc.asyncProperty(fc.array(piece).map((pieces) => pieces.join("")), async (input) => {
      const { script, variables, shown } = expandTemplate(`printf '<%s>' ${SETTINGS.join(" ")}`, {
        input,
      });
      const expected = `<${input}>`.repeat(SETTINGS.length);
      assert.equal(
        await output("sh", ["-c", script], { env: variables, cwd: folder.root }),
        expected,
      );
      if (input !== "") {
        assert.equal(await output("sh", ["-c", shown], { cwd: folder.root }), expected);
      }
    }),
    { seed: 7, numRuns: 60 },
  );
});
