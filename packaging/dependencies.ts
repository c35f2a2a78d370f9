import { existsSync } from "node:fs";
import { join } from "node:path";
import { isServedPdfjsFile } from "../src/preview/pdfjs_files.ts";
import { copyFiles, readJson } from "./files.ts";
import { run } from "./tools.ts";

/** An npm package in Deno's cache, at the version of the lock file. */
export interface Dependency {
  name: string;
  version: string;
  localPath: string;
}

interface ModuleGraph {
  modules: { npmPackage?: string }[];
  npmPackages: Record<string, Dependency & { dependencies: string[] }>;
}

/** Types, source maps and prose. */
const NEVER_LOADED = /\.(?:[cm]?ts|map|md|txt|tsbuildinfo)$|(?:^|\/)\./;

/** What we load of the packages that come in several builds. */
const LOADED: Record<string, (file: string) => boolean> = {
  "@embedpdf/pdfium": (file) => /^dist\/(?:index\.js|pdfium\.wasm)$/.test(file),
  "diff": (file) => file.startsWith("libesm/"),
  "pdfjs-dist": isServedPdfjsFile,
};

/** The packages that a module imports, and those that they require. */
export async function findDependencies(entry: string): Promise<Dependency[]> {
  const graph: ModuleGraph = JSON.parse(await run(Deno.execPath(), ["info", "--json", entry]));
  const ids = new Set(graph.modules.flatMap(({ npmPackage }) => npmPackage ?? []));
  for (const id of ids) {
    const dependency = graph.npmPackages[id];
    // This leaves out the optional ones, such as PDF.js's native canvas.
    const { dependencies: required = {} } = readJson<{ dependencies?: object }>(
      join(dependency.localPath, "package.json"),
    );
    for (const other of dependency.dependencies) {
      if (graph.npmPackages[other].name in required) ids.add(other);
    }
  }
  return [...ids].filter((id) => !id.startsWith("@types/")).map((id) => graph.npmPackages[id]);
}

/** Makes a flat `node_modules` of the files that we load. */
export function copyDependencies(dependencies: Dependency[], nodeModules: string): void {
  for (const { name, localPath } of dependencies) {
    const to = join(nodeModules, name);
    if (existsSync(to)) throw new Error(`Cannot ship two versions of "${name}" side by side`);
    const isLoaded = (file: string): boolean =>
      !NEVER_LOADED.test(file) && (LOADED[name]?.(file) ?? true);
    copyFiles(localPath, to, (file) => file === "package.json" || isLoaded(file));
  }
}
