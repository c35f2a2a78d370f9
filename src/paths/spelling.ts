import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { foldName, isWindowsName } from "../index/names.ts";
import { type Disk, quietly } from "./disk.ts";

/** A clean absolute path that keeps the caller's links, except where `..` steps out of one. */
export function absolutePath(disk: Disk, folder: string, path: string): string {
  const clean = plainly(resolve(folder, path));
  if (!/(^|[\\/])\.\.([\\/]|$)/.test(path)) return clean;
  const asWritten = dirname(isAbsolute(path) ? path : folder + sep + path);
  const real = realPath(disk, asWritten);
  const agrees = real === undefined || real === realPathSoFar(disk, dirname(clean));
  return agrees ? clean : join(real, basename(path));
}

/**
 * One spelling of a drive or a share, which Windows hands back as they were written. No name there
 * can hold a quote, but one arrives from latexmk, which quotes each part of `%Z%R.pdf`.
 */
function plainly(path: string): string {
  if (!isWindowsName(path)) return path;
  return path.replaceAll('"', "")
    .replace(/^\\\\\?\\UNC\\/i, "\\\\")
    .replace(/^(?:\\\\\?\\)?([a-z]:)/i, (_, drive) => drive.toUpperCase())
    .replace(/^\\\\[^\\]+\\[^\\]+/, (share) => share.toLowerCase());
}

/** Gives `undefined` if the path leads nowhere. */
export function realPath(disk: Disk, path: string): string | undefined {
  return quietly(() => plainly(disk.realPath(path)));
}

/** The disk's own letter case and accents for a path, where it takes others too. Links stay. */
export function asOnDisk(disk: Disk, path: string): string {
  const real = realPath(disk, path);
  return real !== undefined && foldName(real) === foldName(path) ? real : path;
}

/** Resolves the links in as much of an absolute path as exists. */
export function realPathSoFar(disk: Disk, path: string): string {
  const missing: string[] = [];
  for (let start = path;; start = dirname(start)) {
    const real = realPath(disk, start);
    if (real !== undefined || dirname(start) === start) return join(real ?? start, ...missing);
    missing.unshift(basename(start));
  }
}

/**
 * Writes `path` through the links and mapped drives by which the caller reached `folder`, so that an
 * editor finds its open buffer.
 */
export function respell(disk: Disk, path: string, folder: string): string {
  for (let spelled = folder;; spelled = dirname(spelled)) {
    const real = realPathSoFar(disk, spelled);
    if (foldName(real) === foldName(spelled)) return path;
    if (path.startsWith(join(real, sep))) return join(spelled, path.slice(real.length));
    if (dirname(spelled) === spelled) return path;
  }
}
