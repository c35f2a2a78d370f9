import { join } from "node:path";
import manifest from "../deno.json" with { type: "json" };
import { writeTarball } from "./archive.ts";
import { copyFiles, scratchFolder, writeJson } from "./files.ts";
import { DENO_VERSION } from "./platforms.ts";
import { copyProgram } from "./stage.ts";
import { ROOT } from "./tools.ts";

/** Writes the package for `npm install -g`. Deno is all that npm has to add. */
export async function writeNpmPackage(staged: string, file: string): Promise<void> {
  using scratch = scratchFolder();
  const folder = join(scratch.path, "package");
  copyFiles(staged, folder);
  copyProgram(join(ROOT, "packaging/launchers/syncline.mjs"), join(folder, "bin/syncline.mjs"));
  writeJson(join(folder, "package.json"), {
    name: "syncline",
    version: manifest.version,
    description: "SyncTeX to the word: between TeX sources and their PDF, in any editor and viewer",
    license: manifest.license,
    bin: { syncline: "bin/syncline.mjs" },
    engines: { node: ">=18" },
    dependencies: { deno: DENO_VERSION },
  });
  await writeTarball(file, "package", scratch.path);
}
