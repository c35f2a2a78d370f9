import { resolve } from "node:path";
import { checkName, invalid } from "../index/query.ts";

/**
 * Files that a preprocessor wrote, and what it made each from: `{ "paper.tex": "paper.md" }`, or
 * the same as a list of pairs or of `{ generated, original }`.
 */
export type Origins =
  | Readonly<Record<string, string>>
  | Iterable<readonly [string, string] | { generated: string; original: string }>;

/** Checked origins: absolute paths, in the order given. One file may be made from several. */
export type OriginPairs = [generated: string, original: string][];

export function toOrigins(origins: Origins | undefined, cwd: string): OriginPairs {
  if (origins == null) return [];
  if (typeof origins !== "object") {
    throw invalid("origins", origins, 'an object like { "GENERATED": "ORIGINAL" }');
  }
  const entries = Symbol.iterator in origins ? [...origins] : Object.entries(origins);
  return entries.map((entry) => {
    const names = Array.isArray(entry) ? entry : [Object(entry).generated, Object(entry).original];
    const [generated, original] = [names[0], names[1]].map((name) => {
      checkName("file in origins", name);
      return resolve(cwd, name);
    });
    if (generated === original) {
      throw invalid("origins", names[0], "an original that is not the generated file itself");
    }
    return [generated, original];
  });
}
