import { dirname, isAbsolute, resolve } from "node:path";
import { decodeStrictly } from "../format/bytes.ts";
import {
  baseOf,
  cleanName,
  decodeName,
  folderOf,
  foldName,
  isAbsoluteName,
  isWindowsName,
  resolveName,
  workingFolderOf,
} from "../index/names.ts";
import { type Disk, quietly, regularFile } from "./disk.ts";
import { FileFinder } from "./file_finder.ts";
import { jobOf } from "./locate.ts";
import { applyMappings, leavesFolder, type Mappings, relativeName } from "./path_map.ts";
import { absolutePath, realPathSoFar } from "./spelling.ts";

/** The code pages that Windows has used for file names. */
const CODE_PAGES = [
  "windows-1252",
  "gbk",
  "shift_jis",
  "windows-1251",
  "euc-kr",
  "big5",
  "euc-jp",
  "windows-1250",
  "windows-1253",
  "windows-1254",
  "windows-1255",
  "windows-1256",
  "windows-1257",
  "windows-874",
  "ibm866",
];

/** One reading of a recorded name. */
interface Reading {
  /** Clean, and absolute if the file says where TeX ran. */
  name: string;
  /** The way there from the folder that TeX ran in. */
  relative: string;
}

/** Where the outputs are now: real, absolute paths. */
export interface Surroundings {
  synctex: string;
  pdf: string;
  mappings: Mappings;
}

/**
 * Maps the names that a build recorded to files on this disk, and back. The folder that TeX ran in
 * is looked for around the outputs first, so a project that was moved or copied leads to itself.
 */
export class SourcePaths {
  /** Where the folder that TeX ran in is now. */
  readonly root: string;
  #disk: Disk;
  #finder: FileFinder;
  #inputs: ReadonlyMap<number, string>;
  #around: Surroundings;
  #workingFolders = new Map<string, string>();
  #paths = new Map<number, string>();
  #tagsByFile: Map<string, number[]> | undefined;
  #tagsByName: Map<string, number[]> | undefined;

  constructor(disk: Disk, inputs: ReadonlyMap<number, string>, around: Surroundings) {
    this.#disk = disk;
    this.#finder = new FileFinder(disk);
    this.#inputs = inputs;
    this.#around = around;
    this.root = this.#findRoot();
  }

  /** The file behind a declared tag, or where it would be. */
  pathOf(tag: number): string {
    let path = this.#paths.get(tag);
    if (path === undefined) this.#paths.set(tag, path = this.#resolve(this.#inputs.get(tag)!));
    return path;
  }

  /** Every tag of the same file as this one. */
  siblingsOf(tag: number): number[] {
    return this.#byFile().get(realPathSoFar(this.#disk, this.pathOf(tag))) ?? [tag];
  }

  /** Every tag of the file that a caller names. A relative name starts from `cwd` or the root. */
  tagsOf(name: string, cwd: string = this.root): number[] {
    const folders = isAbsoluteName(name) ? [cwd] : [cwd, this.root, dirname(this.#around.pdf)];
    for (const folder of folders) {
      const path = absolutePath(this.#disk, folder, name);
      const found = this.#finder.find(path) ?? this.#findForeign(resolveName(folder, name)) ??
        this.#finder.find(`${path}.tex`);
      const tags = this.#byFile().get(realPathSoFar(this.#disk, found ?? path));
      if (tags) return tags;
      // A file that exists is the one meant, even if the document has another of the same name.
      if (found) return this.#byName().get(found) ?? [];
    }
    const recorded = resolveName(this.#workingFolder(CODE_PAGES[0]), name);
    return this.#byName().get(nameKey(recorded)) ?? [];
  }

  #byFile(): Map<string, number[]> {
    return this.#tagsByFile ??= this.#groupTags((
      tag,
    ) => [realPathSoFar(this.#disk, this.pathOf(tag))]);
  }

  #byName(): Map<string, number[]> {
    return this.#tagsByName ??= this.#groupTags((tag) =>
      this.#readings(this.#inputs.get(tag)!).map(({ name }) => nameKey(name))
    );
  }

  #groupTags(keysOf: (tag: number) => string[]): Map<string, number[]> {
    const groups = new Map<string, number[]>();
    for (const tag of this.#inputs.keys()) {
      for (const key of new Set(keysOf(tag))) {
        if (!groups.get(key)?.push(tag)) groups.set(key, [tag]);
      }
    }
    return groups;
  }

  #resolve(binary: string): string {
    const readings = this.#readings(binary);
    const candidates = readings.map((reading) => this.#candidatesFor(reading));
    for (const path of candidates.flat()) {
      const found = this.#findForeign(path) ??
        (/\.[^./]*$/.test(path) ? undefined : this.#findForeign(`${path}.tex`));
      if (found) return found;
    }
    // Nothing is there. A file from outside the project, such as TeX's own, keeps its name.
    const [{ name, relative }] = readings;
    return leavesFolder(relative) && isAbsoluteName(name)
      ? candidates[0].at(-1)!
      : candidates[0][0];
  }

  #candidatesFor({ name, relative }: Reading): string[] {
    const mapped = applyMappings(this.#around.mappings, name);
    return mapped ? [mapped] : [resolve(this.root, relative), name];
  }

  /** Finds a name from this system or, under WSL, from the Windows around it. */
  #findForeign(name: string): string | undefined {
    if (isAbsolute(name)) return this.#finder.find(resolve(name));
    const [, drive, rest] = /^([A-Z]):(\/.*)/s.exec(name) ?? [];
    return drive && this.#finder.find(`/mnt/${drive.toLowerCase()}${rest}`);
  }

  #readings(binary: string): Reading[] {
    const isUtf8 = decodeStrictly(binary, "utf-8") !== undefined;
    return (isUtf8 ? CODE_PAGES.slice(0, 1) : CODE_PAGES).map((codePage) => {
      const folder = this.#workingFolder(codePage);
      const name = resolveName(folder, decodeName(binary, codePage));
      const unknownWay = folder === "" && isAbsoluteName(name);
      return { name, relative: unknownWay ? `../${name}` : relativeName(folder, name) };
    });
  }

  #workingFolder(codePage: string): string {
    let folder = this.#workingFolders.get(codePage);
    if (folder === undefined) {
      folder = workingFolderOf(
        [...this.#inputs.values()].map((name) => decodeName(name, codePage)),
      );
      this.#workingFolders.set(codePage, folder);
    }
    return folder;
  }

  /** The first likely folder from which the main file can be reached as it was during the build. */
  #findRoot(): string {
    const { synctex, pdf, mappings } = this.#around;
    const [main] = this.#inputs.values();
    const recorded = this.#workingFolder(CODE_PAGES[0]);
    const mapped = recorded === "" ? undefined : applyMappings(mappings, recorded);
    if (mapped || main === undefined) return mapped ?? dirname(pdf);

    const unmoved = isAbsolute(recorded) && quietly(() => this.#disk.realPath(recorded));
    const above = [resolve(pdf, "../.."), resolve(pdf, "../../..")];
    const likely = [this.#rootByAuxFile(), dirname(pdf), dirname(synctex), unmoved, ...above];
    const readings = this.#readings(main);
    const leadsToMain = (folder: string): boolean =>
      readings.some(({ relative }) =>
        regularFile(this.#disk, this.#finder.find(resolve(folder, relative)) ?? "")
      );
    return likely.find((folder): folder is string => !!folder && leadsToMain(folder)) ??
      (unmoved || dirname(pdf));
  }

  /** LaTeX reads its `.aux` file from the output folder, which shows where that lay in the project. */
  #rootByAuxFile(): string | undefined {
    const { synctex } = this.#around;
    const aux = `${jobOf(synctex)}.aux`;
    const folder = this.#workingFolder(CODE_PAGES[0]);
    for (const binary of this.#inputs.values()) {
      if (!binary.endsWith(".aux")) continue;
      const name = resolveName(folder, decodeName(binary));
      if (baseOf(name) === aux) {
        return resolve(dirname(synctex), relativeName(folderOf(name), folder));
      }
    }
    return undefined;
  }
}

function nameKey(name: string): string {
  return isWindowsName(name) ? foldName(cleanName(name)) : name.normalize("NFC");
}
