import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { type Disk, quietly } from "./disk.ts";

/** A clean absolute path that keeps the caller's links, except where `..` steps out of one. */
export function absolutePath(disk: Disk, folder: string, path: string): string {
  const clean = resolve(folder, path);
  if (!/(^|[\\/])\.\.([\\/]|$)/.test(path)) return clean;
  const asWritten = dirname(isAbsolute(path) ? path : folder + sep + path);
  const real = quietly(() => disk.realPath(asWritten));
  const agrees = real === undefined || real === realPathSoFar(disk, dirname(clean));
  return agrees ? clean : join(real, basename(path));
}

/** Resolves the links in as much of an absolute path as exists. */
export function realPathSoFar(disk: Disk, path: string): string {
  const missing: string[] = [];
  for (let start = path;; start = dirname(start)) {
    const real = quietly(() => disk.realPath(start));
    if (real !== undefined || dirname(start) === start) return join(real ?? start, ...missing);
    missing.unshift(basename(start));
  }
}

/** Writes `path` the way that the caller wrote `folder`, so that an editor finds its open buffer. */
export function respell(disk: Disk, path: string, folder: string): string {
  for (let spelled = folder; dirname(spelled) !== spelled; spelled = dirname(spelled)) {
    const real = realPathSoFar(disk, spelled);
    if (path.startsWith(real + sep)) return join(spelled, path.slice(real.length));
    if (real === spelled) break;
  }
  return path;
}
