import { cpSync, readdirSync } from "node:fs";
import { join, relative } from "node:path";

/** Every file below a folder, named from there. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();
}

export function copyFiles(
  from: string,
  to: string,
  isWanted = (_name: string): boolean => true,
): void {
  for (const name of filesIn(from).filter(isWanted)) cpSync(join(from, name), join(to, name));
}

export function readJson<Shape>(path: string): Shape {
  return JSON.parse(Deno.readTextFileSync(path));
}

export function writeJson(path: string, value: unknown): void {
  Deno.writeTextFileSync(path, `${JSON.stringify(value, null, 2)}\n`);
}

/** A temporary folder, removed at the end of a `using` block. */
export function scratchFolder(dir?: string): { path: string } & Disposable {
  const path = Deno.makeTempDirSync({ dir, prefix: "syncline-package-" });
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}
