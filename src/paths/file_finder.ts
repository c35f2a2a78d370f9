import { basename, dirname, join } from "node:path";
import { foldName } from "../index/names.ts";
import { type Disk, quietly } from "./disk.ts";
import { asOnDisk } from "./spelling.ts";

/** Linux's `PATH_MAX`. It bounds the recursion below. */
const LONGEST_PATH = 4096;

/** Finds files as Windows and macOS would, where letter case and composed accents do not count. */
export class FileFinder {
  #disk: Disk;
  #folders = new Map<string, string | undefined>();
  #listings = new Map<string, Map<string, string>>();

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  /** The disk's own spelling of an absolute path. */
  find(path: string): string | undefined {
    if (quietly(() => this.#disk.stat(path))) return asOnDisk(this.#disk, path);
    const parent = dirname(path);
    if (parent === path || path.length > LONGEST_PATH) return undefined;
    if (!this.#folders.has(parent)) this.#folders.set(parent, this.find(parent));
    const folder = this.#folders.get(parent);
    const name = folder && this.#listing(folder).get(foldName(basename(path)));
    return name && join(folder, name);
  }

  #listing(folder: string): Map<string, string> {
    let listing = this.#listings.get(folder);
    if (!listing) {
      const names = quietly(() => this.#disk.list(folder)) ?? [];
      this.#listings.set(folder, listing = new Map(names.map((name) => [foldName(name), name])));
    }
    return listing;
  }
}
