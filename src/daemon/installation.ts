import { denoDisk } from "../deno/disk.ts";
import { regularFile } from "../paths/disk.ts";
import { VERSION_FILE } from "../version.ts";

/**
 * Returns a test of whether Syncline has been removed or upgraded in place since this call. A daemon
 * loads much of its code on first use, and would then go without it, or mix two versions.
 */
export function watchInstallation(): () => boolean {
  const signature = (): string | undefined =>
    VERSION_FILE && regularFile(denoDisk, VERSION_FILE)?.signature;
  const atStart = signature();
  return () => signature() !== atStart;
}
