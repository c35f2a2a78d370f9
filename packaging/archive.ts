import { join } from "node:path";
import { VERSION } from "../src/version.ts";
import { scratchFolder } from "./files.ts";
import { isWindows, type Platform } from "./platforms.ts";
import { copyCommand } from "./stage.ts";
import { run } from "./tools.ts";

/** Writes the archive: one folder, which works wherever it is unpacked. */
export async function writeArchive(
  staged: string,
  file: string,
  platform: Platform,
): Promise<void> {
  using scratch = scratchFolder();
  const name = `syncline-${VERSION}-${platform}`;
  await copyCommand(staged, platform, join(scratch.path, name));
  if (isWindows(platform)) await run("zip", ["-qrX", file, name], scratch.path);
  else await writeTarball(file, name, scratch.path);
}

export async function writeTarball(file: string, folder: string, parent: string): Promise<void> {
  // Unpacked by root, the files would otherwise belong to whoever has the builder's number.
  await run("tar", ["-czf", file, "--owner=0", "--group=0", "--numeric-owner", folder], parent);
}
