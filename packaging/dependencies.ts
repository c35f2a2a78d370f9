import { join } from "node:path";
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

export const LICENCE = /(?:^|\/)(?:licen[cs]e|notice|thirdpartynotices)[^/]*$/i;

/** What we load of the packages that come in several builds. */
const LOADED: Record<string, (file: string) => boolean> = {
  "@embedpdf/pdfium": (file) => /^dist\/(?:index\.js|pdfium\.wasm)$/.test(file),
  "diff": (file) => file.startsWith("libesm/"),
  "pdfjs-dist": (file) =>
    /^(?:legacy\/(?:build\/pdf\.(?:min|worker)\.mjs|web\/)|cmaps|iccs|standard_fonts|wasm\/(?!quickjs))/
      .test(file),
};

/** The packages that the command imports, and those that they require. */
export async function findDependencies(): Promise<Dependency[]> {
  const graph: ModuleGraph = JSON.parse(await run(Deno.execPath(), ["info", "--json", "cli.ts"]));
  const ids = new Set(graph.modules.flatMap(({ npmPackage }) => npmPackage ?? []));
  const found = new Map<string, Dependency>();
  for (const id of ids) {
    const dependency = graph.npmPackages[id];
    if (found.has(dependency.name)) {
      throw new Error(`Cannot ship two versions of "${dependency.name}" in one node_modules`);
    }
    found.set(dependency.name, dependency);
    // This leaves out the optional ones, such as PDF.js's native canvas.
    const { dependencies: required = {} } = readJson<{ dependencies?: object }>(
      join(dependency.localPath, "package.json"),
    );
    for (const other of dependency.dependencies) {
      if (graph.npmPackages[other].name in required) ids.add(other);
    }
  }
  return [...found.values()];
}

export function copyDependency({ name, localPath }: Dependency, nodeModules: string): void {
  const isLoaded = LOADED[name] ?? (() => true);
  copyFiles(
    localPath,
    join(nodeModules, name),
    (file) =>
      file === "package.json" || LICENCE.test(file) || isLoaded(file) && !NEVER_LOADED.test(file),
  );
}
