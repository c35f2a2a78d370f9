// Where the builds of a file may be.

import { basename, dirname, join, parse, resolve } from "node:path";
import { type Disk, regularFile } from "../../paths/disk.ts";
import { jobOf } from "../../paths/locate.ts";
import { type Files, foldersUpFrom, mainFileOf, namesIn, textOf } from "./main_file.ts";

const USUAL_FOLDERS = [".", "build", "out", "_build"];

/** Such a folder has the output beside it, not in it. */
const SOURCE_FOLDER = /^(?:src|sources?|(?:la)?tex)$/i;

/** How many folders `**` stands for at most. */
const MOST_DEPTH = 4;

const LATEXMKRC = [".latexmkrc", "latexmkrc"];
const OUT_DIR = /^[ \t]*\$out_dir\s*=\s*["']([^"'$]+)["']/m;

/** The PDFs of the builds around a file, likeliest first. Folders are listed as they are needed. */
export function* buildsAround(files: Files, path: string, named: string[]): Generator<string> {
  const { disk } = files;
  for (const level of foldersUpFrom(path)) {
    yield* buildsIn(disk, outputFolders(files, level, named), path);
  }
  // An output folder may have any name, but only a project's own folders are looked through.
  for (const folder of new Set([path, mainFileOf(files, path)].map((file) => dirname(file)))) {
    yield* buildsIn(disk, expand(disk, folder, "*"), path);
    if (SOURCE_FOLDER.test(basename(folder))) {
      yield* buildsIn(disk, expand(disk, folder, "../*"), path);
    }
  }
}

/** Where a run of TeX in `folder` may write. The first is where it will, unless it is told otherwise. */
export function outputFolders(files: Files, folder: string, named: string[]): string[] {
  const latexmk = LATEXMKRC.flatMap((name) =>
    OUT_DIR.exec(textOf(files, join(folder, name)))?.[1] ?? []
  );
  return [...latexmk, ...USUAL_FOLDERS, ...named]
    .flatMap((pattern) => expand(files.disk, folder, pattern));
}

/** The namesakes of a file come first, and among equals the latest. */
function buildsIn(disk: Disk, folders: string[], path: string): string[] {
  const builds = [...new Set(folders)].flatMap((folder) =>
    namesIn(disk, folder).filter((name) => /\.synctex(?:\.gz)?$/.test(name)).map((name) => ({
      pdf: join(folder, `${jobOf(name)}.pdf`),
      isNamesake: Number(jobOf(name) === jobOf(path)),
      modified: regularFile(disk, join(folder, name))?.modified ?? 0,
    }))
  );
  return builds.sort((a, b) => b.isNamesake - a.isNamesake || b.modified - a.modified)
    .map(({ pdf }) => pdf);
}

/** The paths that a pattern stands for. They need not exist, or be folders. */
function expand(disk: Disk, folder: string, pattern: string): string[] {
  const { root } = parse(pattern);
  const inside = (paths: string[], part: string): string[] => {
    if (!part.includes("*")) return paths.map((path) => join(path, part));
    const wanted = new RegExp(`^${part.split("*").map(RegExp.escape).join(".*")}$`);
    return paths.flatMap((path) =>
      namesIn(disk, path).filter((name) => wanted.test(name)).map((name) => join(path, name))
    );
  };
  const below = (paths: string[], depth: number): string[] =>
    depth === 0 ? paths : [...paths, ...below(inside(paths, "*"), depth - 1)];
  return pattern.slice(root.length).split(/[\\/]/).reduce(
    (paths, part) => part === "**" ? below(paths, MOST_DEPTH) : inside(paths, part),
    [resolve(folder, root)],
  );
}
