import assert from "node:assert/strict";
import { tmpdir } from "node:os";
import { workshopFolder } from "../../editors/vscode/src/workshop.ts";

Deno.test("LaTeX Workshop's output folder becomes a pattern for the language server", () => {
  const patterns = {
    "%DIR%": ".",
    "out": "out",
    "%DIR_W32%\\out": ".\\out",
    "%DIR%/build/%DOCFILE%": "./build/*",
    "%DOC%-files": "./*-files",
    "%WORKSPACE_FOLDER%/out/%RELATIVE_DIR%": "/a $& b/out/**",
    "%TMPDIR%/%RELATIVE_DOC%": `${tmpdir()}/tmp-${Deno.pid}-*/**`,
    "100%/50%": "100%/50%",
  };
  for (const [outDir, pattern] of Object.entries(patterns)) {
    assert.equal(workshopFolder(outDir, "/a $& b"), pattern);
  }
});
