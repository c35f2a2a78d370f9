import { dirname, isAbsolute } from "node:path";
import type { Caller } from "../document/answerer.ts";
import { checkName, invalid } from "../index/query.ts";
import type { Disk } from "../paths/disk.ts";
import { Target } from "../paths/locate.ts";
import { toMappings } from "../paths/path_map.ts";
import type { DocumentParams } from "./messages.ts";

/** Checks the parameters that name a document. */
export function callerOf(disk: Disk, { output, directory, pathMap, cwd }: DocumentParams): Caller {
  checkAbsolute("output", output);
  if (cwd != null) checkAbsolute("cwd", cwd);
  if (directory != null) checkName("directory", directory);
  return {
    target: new Target(disk, output, directory ?? undefined),
    mappings: toMappings(pathMap, cwd ?? dirname(output)),
    cwd: cwd ?? undefined,
  };
}

function checkAbsolute(name: string, path: unknown): void {
  checkName(name, path);
  if (!isAbsolute(path)) throw invalid(name, path, "an absolute path");
}
