// LaTeX Workshop's setting `latex.outDir`, as a pattern for the language server's `buildFolders`.

import { tmpdir } from "node:os";
import process from "node:process";

/** Only the server knows the main file, so a placeholder that depends on it becomes a wildcard. */
export function workshopFolder(outDir: string, workspaceFolder: string | undefined): string {
  const meanings: Record<string, string> = {
    DIR: ".",
    DOC: "./*",
    DOC_EXT: "./*",
    WORKSPACE_FOLDER: workspaceFolder ?? ".",
    // Workshop runs in this process, and its temporary folder is named after that.
    TMPDIR: `${tmpdir()}/tmp-${process.pid}-*`,
  };
  return outDir.replace(
    /%([A-Z_]+?)(?:_W32)?%/g,
    (_, name: string) => meanings[name] ?? (name.startsWith("RELATIVE_") ? "**" : "*"),
  );
}
