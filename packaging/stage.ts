import { cpSync } from "node:fs";
import { join } from "node:path";
import manifest from "../deno.json" with { type: "json" };
import { copyDependency, findDependencies } from "./dependencies.ts";
import { copyFiles, scratchFolder, writeJson } from "./files.ts";
import { isWindows, type Platform } from "./platforms.ts";
import { npmFiles, ROOT, run, unpack } from "./tools.ts";
import { windowsLauncher } from "./windows_launcher.ts";

/** We ship the Deno that builds the packages, which is the one that has run the tests. */
export const DENO_VERSION: string = Deno.version.deno;

/** Fills a folder with what all packages share: the code, its dependencies and the licences. */
export async function stage(folder: string): Promise<void> {
  const lib = join(folder, "lib");
  await copyCode(lib);
  const dependencies = await findDependencies();
  for (const dependency of dependencies) copyDependency(dependency, join(lib, "node_modules"));

  // Deno looks for these from the script's folder upward, so it finds ours and never a user's.
  writeJson(join(lib, "deno.json"), { lock: false, nodeModulesDir: "manual" });
  writeJson(join(lib, "package.json"), {
    type: "module",
    dependencies: Object.fromEntries(dependencies.map(({ name, version }) => [name, version])),
  });
  for (const name of ["README.md", "LICENSE"]) Deno.renameSync(join(lib, name), join(folder, name));
}

/** As JavaScript, the code needs no cache to start quickly, and may lie inside `node_modules`. */
async function copyCode(lib: string): Promise<void> {
  using scratch = scratchFolder();
  const tarball = join(scratch.path, "code.tgz");
  const plain = ["--allow-dirty", "--allow-slow-types", "--no-source-maps"];
  await run(Deno.execPath(), ["pack", ...plain, "--output", tarball]);
  await unpack(tarball, lib);
  // That took only what is imported.
  for (const name of manifest.publish.include) {
    if (!Deno.statSync(join(ROOT, name)).isDirectory) continue;
    copyFiles(join(ROOT, name), join(lib, name), (file) => !file.endsWith(".ts"));
  }
}

/** Copies the staged folder, and adds a platform's Deno and the launcher that starts it. */
export async function copyCommand(staged: string, platform: Platform, to: string): Promise<void> {
  const name = `@deno/${platform}${platform.startsWith("linux") ? "-glibc" : ""}`;
  const [suffix, launcher] = isWindows(platform)
    ? [".exe", await windowsLauncher()]
    : ["", join(ROOT, "packaging/launchers/syncline")];
  copyFiles(staged, to);
  copyProgram(launcher, join(to, `bin/syncline${suffix}`));
  copyProgram(
    join(await npmFiles(name, DENO_VERSION), `deno${suffix}`),
    join(to, `lib/deno${suffix}`),
  );
}

export function copyProgram(from: string, to: string): void {
  cpSync(from, to);
  Deno.chmodSync(to, 0o755);
}
