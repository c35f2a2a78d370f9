import { dirname, extname, isAbsolute, resolve } from "node:path";
import { foldName, isAbsoluteName, isWindowsName, resolveName } from "../index/names.ts";
import type { Disk } from "./disk.ts";
import { FileFinder } from "./file_finder.ts";
import { applyMappings, leavesFolder } from "./path_map.ts";
import { findRoot, type Surroundings } from "./project_root.ts";
import { type Decoding, RecordedNames } from "./recorded_names.ts";
import { absolutePath, realPathSoFar } from "./spelling.ts";

/** Maps the names that a build recorded to files on this disk, and back. */
export class SourcePaths {
  #disk: Disk;
  #finder: FileFinder;
  #names: RecordedNames;
  #around: Surroundings;
  #root: string;
  #paths = new Map<number, string>();
  #tagsByFile: Map<string, number[]> | undefined;
  #tagsByName: Map<string, number[]> | undefined;

  constructor(disk: Disk, inputs: ReadonlyMap<number, string>, around: Surroundings) {
    this.#disk = disk;
    this.#finder = new FileFinder(disk);
    this.#names = new RecordedNames(inputs);
    this.#around = around;
    this.#root = findRoot(disk, this.#finder, this.#names, around);
  }

  /** The file behind a declared tag, or where it would be. */
  pathOf(tag: number): string {
    let path = this.#paths.get(tag);
    if (path === undefined) {
      this.#paths.set(tag, path = this.#resolve(this.#names.decodingsOf(tag)));
    }
    return path;
  }

  /** Every tag of the same file as this one. */
  siblingsOf(tag: number): number[] {
    return this.#tagsOfFile(this.pathOf(tag)) ?? [tag];
  }

  /** Every tag of the file that a caller names. A relative name starts from `cwd` or the root. */
  tagsOf(name: string, cwd: string = this.#root): number[] {
    const folders = isAbsoluteName(name) ? [cwd] : [cwd, this.#root, dirname(this.#around.pdf)];
    for (const folder of folders) {
      const path = absolutePath(this.#disk, folder, name);
      const found = this.#finder.find(path) ?? this.#find(resolveName(folder, name));
      const tags = this.#tagsOfFile(found ?? path);
      if (tags) return tags;
      // A file that exists is the one meant, even if the document has another of the same name.
      if (found) return this.#tagsRecordedAs(found);
    }
    return this.#tagsRecordedAs(resolveName(this.#names.workingFolder(), name));
  }

  #tagsOfFile(path: string): number[] | undefined {
    const real = (path: string): string => realPathSoFar(this.#disk, path);
    this.#tagsByFile ??= this.#groupTags((tag) => [real(this.pathOf(tag))]);
    return this.#tagsByFile.get(real(path));
  }

  #tagsRecordedAs(name: string): number[] {
    const keyOf = (name: string): string =>
      isWindowsName(name) ? foldName(name) : name.normalize("NFC");
    this.#tagsByName ??= this.#groupTags((tag) =>
      this.#names.decodingsOf(tag).map(({ name }) => keyOf(name))
    );
    return this.#tagsByName.get(keyOf(name)) ?? [];
  }

  #groupTags(keysOf: (tag: number) => string[]): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    for (const tag of this.#names.tags) {
      for (const key of new Set(keysOf(tag))) {
        if (!groups.get(key)?.push(tag)) groups.set(key, [tag]);
      }
    }
    return groups;
  }

  #resolve(decodings: Decoding[]): string {
    const candidates = decodings.map(({ name, relative }) => {
      const mapped = applyMappings(this.#around.mappings, name);
      return mapped ? [mapped] : [resolve(this.#root, relative), name];
    });
    for (const path of candidates.flat()) {
      const found = this.#find(path);
      if (found) return found;
    }
    // Nothing is there. A file from outside the project, such as TeX's own, keeps its name.
    const [{ name, relative }] = decodings;
    return candidates[0].at(leavesFolder(relative) && isAbsoluteName(name) ? -1 : 0)!;
  }

  /** Finds a name as TeX would, from this system or, under WSL, from the Windows around it. */
  #find(name: string): string | undefined {
    const path = isAbsolute(name)
      ? name
      : name.replace(/^([A-Z]):/, (_, drive) => `/mnt/${drive.toLowerCase()}`);
    if (!isAbsolute(path)) return undefined;
    const withExtension = extname(path) === ""
      ? this.#finder.find(resolve(`${path}.tex`))
      : undefined;
    return withExtension ?? this.#finder.find(resolve(path));
  }
}
