import assert from "node:assert/strict";
import { CLI, isolated } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output } from "../support/run.ts";
import { buildOf } from "../support/synthetic.ts";

Deno.test("a terminal is told that an answer is stale", async () => {
  using folder = new Folder();
  folder.write("main.synctex", buildOf(5));
  Deno.utimeSync(folder.write("main.tex", ""), 4e9, 4e9);
  const command = '"$DENO" run -A "$CLI" edit -o 1:150:95:main.pdf';
  const shown = await output("script", ["-qec", command, "/dev/null"], {
    cwd: folder.root,
    env: isolated(folder, { DENO: Deno.execPath(), CLI, SHELL: "/bin/sh" }),
  });
  assert.match(shown, /out of date.*Line:5/s);
});
