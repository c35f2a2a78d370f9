import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Kind, packagePath } from "../../packaging/packages.ts";
import type { Platform } from "../../packaging/platforms.ts";
import { ROOT } from "./project.ts";
import { output } from "./run.ts";

const SOURCES = ["src", "packaging", "cli.ts", "daemon.ts", "deno.json", "deno.lock"];

/** The path of a package of the working tree. It is built again only when a source is newer. */
export async function builtPackage(kind: Kind, platform: Platform = "linux-x64") {
  const path = packagePath(kind, platform);
  const sources = kind === "extension" ? [...SOURCES, "editors/vscode"] : SOURCES;
  if (changed(path) <= await lastChange(sources)) {
    const args = ["run", "-A", "packaging/main.ts", "--only", kind, platform];
    await output(Deno.execPath(), args, { cwd: ROOT });
  }
  return path;
}

async function lastChange(sources: string[]) {
  const unignored = ["--cached", "--others", "--exclude-standard"];
  const files = await output("git", ["ls-files", "-z", ...unignored, ...sources], { cwd: ROOT });
  // A file's removal shows in the date of its folder.
  const names = files.split("\0").filter(Boolean).flatMap((name) => [name, dirname(name)]);
  return Math.max(...names.filter((name) => name !== ".").map((name) => changed(join(ROOT, name))));
}

function changed(path: string) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
