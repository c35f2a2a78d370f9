import { join } from "node:path";
import { VERSION } from "../src/version.ts";
import { isWindows, type Platform } from "./platforms.ts";
import { ROOT } from "./tools.ts";

export const KINDS = ["archive", "npm", "extension"] as const;
export type Kind = typeof KINDS[number];

export const DIST: string = join(ROOT, "dist");

export function packagePath(kind: Kind, platform: Platform): string {
  const ending = {
    archive: `-${platform}.${isWindows(platform) ? "zip" : "tar.gz"}`,
    npm: ".tgz",
    extension: `-${platform}.vsix`,
  }[kind];
  return join(DIST, `syncline-${VERSION}${ending}`);
}
