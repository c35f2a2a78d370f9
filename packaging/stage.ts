import { cpSync } from "node:fs";
import { join } from "node:path";
import { copyDependencies, findDependencies } from "./dependencies.ts";
import { copyFiles, filesIn, scratchFolder, writeJson } from "./files.ts";
import { copyPackageLicenses, copyRuntimeLicenses } from "./licenses.ts";
import { DENO_VERSION, isWindows, type Platform } from "./platforms.ts";
import { npmFiles, ROOT, run, unpack } from "./tools.ts";
import { windowsLauncher } from "./windows_launcher.ts";

/** Fills a folder with what all packages share: the code, its dependencies and the licences. */
export async function stage(folder: string): Promise<void> {
  const lib = join(folder, "lib");
  await copyCode(lib);
  const dependencies = await findDependencies("cli.ts");
  copyDependencies(dependencies, join(lib, "node_modules"));
  copyPackageLicenses(dependencies, join(folder, "licenses"));
  await copyRuntimeLicenses(join(folder, "licenses"));

  // The launchers name this file. As a workspace's root, it ends Deno's search of the folders above.
  writeJson(join(lib, "deno.json"), { workspace: [], lock: false, nodeModulesDir: "manual" });
  writeJson(join(lib, "package.json"), {
    type: "module",
    dependencies: Object.fromEntries(dependencies.map(({ name, version }) => [name, version])),
  });
  for (const name of ["README.md", "LICENSE"]) Deno.renameSync(join(lib, name), join(folder, name));
  // The README's links lead to these, and the manual to the plugin.
  for (const name of ["docs", "editors/nvim", "editors/vscode/README.md"]) {
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
}

/** As JavaScript, the code needs no cache to start quickly, and may lie inside `node_modules`. */
async function copyCode(lib: string): Promise<void> {
  using scratch = scratchFolder();
  const tarball = join(scratch.path, "code.tgz");
  const plain = ["--allow-dirty", "--allow-slow-types", "--no-source-maps"];
  await run(Deno.execPath(), ["pack", ...plain, "--output", tarball]);
  await unpack(tarball, lib);
  for (const name of filesIn(lib)) if (name.endsWith(".js")) hideLazyImports(join(lib, name));
}

/**
 * At every start Deno reads all that a literal `import()` could reach. A clone needs that for its
 * permissions and its cache. A package does not, and so wins back the time that its launcher takes.
 */
function hideLazyImports(module: string): void {
  const code = Deno.readTextFileSync(module);
  Deno.writeTextFileSync(module, code.replace(/\bimport\(("\.[^"]*")\)/g, "import(String($1))"));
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
