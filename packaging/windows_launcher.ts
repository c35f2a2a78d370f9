import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, run } from "./tools.ts";

const SOURCE = join(ROOT, "packaging/launchers/syncline.c");
const PROGRAM = join(ROOT, "packaging/launchers/syncline.exe");

/**
 * The path of `syncline.exe`. It is committed, so that only a change to its source needs MinGW.
 * Windows on ARM runs the same few instructions by emulation, and then its own Deno.
 */
export async function windowsLauncher(): Promise<string> {
  if (!isLauncherCurrent()) {
    await run("x86_64-w64-mingw32-gcc", [
      ...["-Os", "-s", "-Wall", "-Wextra", "-Werror", `-DSOURCE_DIGEST="${sourceDigest()}"`],
      ...["-nostdlib", "-Wl,--entry=launch,--no-insert-timestamp"],
      ...["-o", PROGRAM, SOURCE, "-lkernel32"],
    ]);
  }
  return PROGRAM;
}

export function isLauncherCurrent(): boolean {
  return existsSync(PROGRAM) && readFileSync(PROGRAM).includes(sourceDigest());
}

function sourceDigest(): string {
  // Git may change the line ends.
  const source = readFileSync(SOURCE, "utf8").replaceAll("\r", "");
  return createHash("sha256").update(source).digest("hex");
}
