import { resolve } from "node:path";
import { cleanName, foldName, isWindowsName } from "../index/names.ts";
import { checkName, invalid } from "../index/query.ts";

/**
 * Folders as the build saw them, and where they are on this disk:
 * `{ "/compile": "/home/me/paper" }`, or the same as a list of pairs or of `{ from, to }`.
 */
export type PathMap =
  | Readonly<Record<string, string>>
  | Iterable<readonly [string, string] | { from: string; to: string }>;

/** A checked path map: clean names, absolute targets, the most specific folder first. */
export type Mappings = [from: string, to: string][];

export function toMappings(pathMap: PathMap | undefined, cwd: string): Mappings {
  if (pathMap == null) return [];
  if (typeof pathMap !== "object") {
    throw invalid("pathMap", pathMap, 'an object like { "FROM": "TO" }');
  }
  const entries = Symbol.iterator in pathMap ? [...pathMap] : Object.entries(pathMap);
  return entries.map((entry): [string, string] => {
    const [from, to] = Array.isArray(entry) ? entry : [Object(entry).from, Object(entry).to];
    checkName("folder in pathMap", from);
    checkName("folder in pathMap", to);
    return [cleanName(from), resolve(cwd, to)];
  }).sort(([a], [b]) => b.length - a.length);
}

export function applyMappings(mappings: Mappings, name: string): string | undefined {
  for (const [from, to] of mappings) {
    const rest = relativeName(from, name);
    if (!leavesFolder(rest)) return resolve(to, rest);
  }
  return undefined;
}

/** The way from one clean recorded name to another. On Windows letter case does not count. */
export function relativeName(folder: string, name: string): string {
  const [from, to] = [folder, name].map((path) => path.split("/").filter(Boolean));
  const fold = isWindowsName(folder) ? foldName : (part: string): string => part.normalize("NFC");
  let shared = 0;
  while (shared < Math.min(from.length, to.length) && fold(from[shared]) === fold(to[shared])) {
    shared++;
  }
  return [...from.slice(shared).map(() => ".."), ...to.slice(shared)].join("/");
}

export function leavesFolder(relative: string): boolean {
  return relative === ".." || relative.startsWith("../");
}
