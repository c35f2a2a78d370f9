// Which file TeX is run on, as far as the sources tell without a build.

import { basename, dirname, extname, join, resolve } from "node:path";
import { type Disk, quietly, readWhole, regularFile } from "../../paths/disk.ts";
import { realPathSoFar } from "../../paths/spelling.ts";
import type { Buffers } from "../../source/buffers.ts";
import { MAX_SOURCE_BYTES } from "../../source/sources.ts";

/** What a main file may be called. */
export const TEX_FILE = /\.(?:tex|ltx|dtx|rnw|rtex|mkiv)$/i;

/** A chapter is rarely further below its main file. */
const LEVELS_UP = 3;

/** Editors look for the comment in the first 20 lines. */
const HEAD = /^(?:.*\r?\n?){0,20}/;
const ROOT_COMMENT = /^\s*%+\s*!\s*TeX\s+root\s*=\s*"?(.+?)"?\s*$/im;

/** How a document begins in LaTeX and ConTeXt, or ends in plain TeX. */
const WHOLE_DOCUMENT = /^[ \t]*\\(?:documentclass|starttext|bye)\b/m;

/** The files as one client has them. */
export interface Files {
  disk: Disk;
  buffers: Buffers;
}

/** The file at the end of the `% !TeX root` comments, which is `input` if it has none. */
export function rootOf(files: Files, input: string): string {
  const chain = new Set([input]);
  for (const path of chain) {
    const [, name] = ROOT_COMMENT.exec(HEAD.exec(textOf(files, path))![0]) ?? [];
    if (name) chain.add(resolve(dirname(path), extname(name) ? name : `${name}.tex`));
  }
  return [...chain].at(-1)!;
}

/** The nearest whole document that is `path`, or names it or its folder. Or else `path`. */
export function mainFileOf(files: Files, path: string): string {
  if (WHOLE_DOCUMENT.test(textOf(files, path))) return path;
  const [stem, folder] = [basename(path, extname(path)), basename(dirname(path))].map(
    RegExp.escape,
  );
  // A section may be named only by its chapter, which lies in the same folder.
  const mention = new RegExp(`[{/, ](?:${stem}(?:\\.\\w+)?[},\\s]|${folder}/)`);
  return foldersUpFrom(path).flatMap((folder) => texFilesIn(files.disk, folder)).find((other) => {
    const text = textOf(files, other);
    return WHOLE_DOCUMENT.test(text) && mention.test(text);
  }) ?? path;
}

/** A file's folder and those above it in which its main file may be, nearest first. */
export function foldersUpFrom(path: string): string[] {
  const folders = [dirname(path)];
  while (folders.length <= LEVELS_UP) folders.push(dirname(folders.at(-1)!));
  return [...new Set(folders)];
}

function texFilesIn(disk: Disk, folder: string): string[] {
  return namesIn(disk, folder).filter((name) => TEX_FILE.test(name))
    .map((name) => join(folder, name));
}

export function namesIn(disk: Disk, folder: string): string[] {
  return quietly(() => disk.list(folder).sort()) ?? [];
}

/** Empty if the file cannot be read. */
export function textOf({ disk, buffers }: Files, path: string): string {
  const unsaved = buffers.get(realPathSoFar(disk, path));
  if (unsaved) return unsaved.text;
  const size = regularFile(disk, path)?.size ?? Infinity;
  return new TextDecoder().decode(size <= MAX_SOURCE_BYTES ? readWhole(disk, path) : undefined);
}
