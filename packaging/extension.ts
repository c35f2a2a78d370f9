import { join } from "node:path";
import { buildExtension } from "../editors/vscode/build.ts";
import { findDependencies } from "./dependencies.ts";
import { scratchFolder } from "./files.ts";
import { copyPackageLicenses } from "./licenses.ts";
import type { Platform } from "./platforms.ts";
import { copyCommand } from "./stage.ts";
import { cached, run } from "./tools.ts";

/** The last that runs on Node 20. It comes through npm, so that no clone has to download it. */
const VSCE = "@vscode/vsce@3.9.2";

/** Writes the VS Code extension, with the platform's command inside. */
export async function writeExtension(
  staged: string,
  file: string,
  platform: Platform,
): Promise<void> {
  using extension = scratchFolder();
  await buildExtension(extension.path);
  await copyCommand(staged, platform, join(extension.path, "syncline"));
  const bundled = await findDependencies("editors/vscode/src/extension.ts");
  copyPackageLicenses(bundled, join(extension.path, "licenses"));

  const tools = await cached(
    VSCE,
    (folder) => run("npm", ["install", "--ignore-scripts", "--prefix", folder, VSCE]),
  );
  await run("node", [
    ...[join(tools, "node_modules/@vscode/vsce/vsce"), "package"],
    ...["--target", platform, "--out", file, "--no-dependencies", "--allow-missing-repository"],
    // Its search for secrets would read all of Deno as text.
    ...["--allow-package-all-secrets", "--allow-package-env-file"],
  ], extension.path);
}
