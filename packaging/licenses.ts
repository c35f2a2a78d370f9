import { cpSync } from "node:fs";
import { join } from "node:path";
import type { Dependency } from "./dependencies.ts";
import { copyFiles, filesIn } from "./files.ts";
import { DENO_VERSION } from "./platforms.ts";
import { npmFiles, ROOT } from "./tools.ts";

/** Copies Deno's licence, and those of the libraries that are compiled into what we ship. */
export async function copyRuntimeLicenses(to: string): Promise<void> {
  cpSync(join(await npmFiles("deno", DENO_VERSION), "LICENSE"), join(to, "deno.txt"));
  copyFiles(join(ROOT, "packaging/licenses"), to);
}

export function copyPackageLicenses(dependencies: Dependency[], to: string): void {
  for (const { name, localPath } of dependencies) {
    if (!filesIn(localPath).some(isLicense)) {
      throw new Error(`Cannot ship "${name}": expected a licence among its files`);
    }
    copyFiles(localPath, join(to, name), isLicense);
  }
}

function isLicense(file: string): boolean {
  return /(?:^|\/)(?:licen[cs]e|notice|thirdpartynotices)[^/]*$/i.test(file);
}
