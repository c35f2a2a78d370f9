import { dirname, isAbsolute } from "node:path";
import type { Caller } from "../document/caller.ts";
import { checkName, invalid } from "../index/query.ts";
import type { Disk } from "../paths/disk.ts";
import { Target } from "../paths/locate.ts";
import { toOrigins } from "../paths/origins.ts";
import { toMappings } from "../paths/path_map.ts";
import type { DocumentParams, FindParams, SubscribeParams, TextParams } from "./messages.ts";

export const COLUMN_ENCODINGS = ["utf-8", "utf-16", "utf-32"] as const;

/** Checks the parameters that name a document. */
export function callerOf(disk: Disk, params: DocumentParams): Caller {
  const { output, directory, pathMap, origins, cwd, refine } = params;
  checkAbsolute("output", output);
  if (cwd != null) checkAbsolute("cwd", cwd);
  if (directory != null) checkName("directory", directory);
  checkSwitch("refine", refine);
  return {
    target: new Target(disk, output, directory ?? undefined),
    mappings: toMappings(pathMap, cwd ?? dirname(output)),
    origins: toOrigins(origins, cwd ?? dirname(output)),
    cwd: cwd ?? undefined,
  };
}

export function checkFindParams({ input, folders, output }: FindParams): void {
  checkAbsolute("input", input);
  if (output != null) checkAbsolute("output", output);
  if (folders != null && !Array.isArray(folders)) throw invalid("folders", folders, "a list");
  for (const folder of folders ?? []) checkName("folder", folder);
}

export function checkSubscribeParams({ role, columnEncoding }: SubscribeParams): void {
  if (role != null && role !== "editor" && role !== "viewer") {
    throw invalid("role", role, '"editor" or "viewer"');
  }
  if (columnEncoding != null && !COLUMN_ENCODINGS.includes(columnEncoding)) {
    throw invalid("columnEncoding", columnEncoding, `one of ${COLUMN_ENCODINGS.join(", ")}`);
  }
}

export function checkTextParams({ input, text, more }: TextParams): void {
  checkAbsolute("input", input);
  checkSwitch("more", more);
  if (text !== null && typeof text !== "string") throw invalid("text", text, "a string or null");
}

export function checkSwitch(name: string, value: unknown): void {
  if (value != null && typeof value !== "boolean") throw invalid(name, value, "true or false");
}

function checkAbsolute(name: string, path: unknown): void {
  checkName(name, path);
  if (!isAbsolute(path)) throw invalid(name, path, "an absolute path");
}
