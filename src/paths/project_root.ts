import { dirname, isAbsolute, resolve } from "node:path";
import { baseOf, folderOf } from "../index/names.ts";
import type { Disk } from "./disk.ts";
import type { FileFinder } from "./file_finder.ts";
import { jobOf } from "./locate.ts";
import { applyMappings, type Mappings, relativeName } from "./path_map.ts";
import type { RecordedNames } from "./recorded_names.ts";
import { realPath } from "./spelling.ts";

/** Where the outputs are now, as real, absolute paths. */
export interface Surroundings {
  synctex: string;
  pdf: string;
  mappings: Mappings;
}

/**
 * Where the folder that TeX ran in is now: the first likely one from which the main file can be
 * reached as it was then. Those around the outputs come first, so that a copy leads to itself.
 */
export function findRoot(
  disk: Disk,
  finder: FileFinder,
  names: RecordedNames,
  { synctex, pdf, mappings }: Surroundings,
): string {
  const [main] = names.tags;
  const recorded = names.workingFolder();
  const mapped = recorded === "" ? undefined : applyMappings(mappings, recorded);
  if (mapped || main === undefined) return mapped ?? dirname(pdf);

  const likely = [rootByAuxFile(names, synctex), dirname(pdf), dirname(synctex)];
  const leadsToMain = (folder: string | undefined): boolean =>
    folder !== undefined &&
    names.decodingsOf(main).some(({ relative }) => finder.find(resolve(folder, relative)));
  const nearby = likely.find(leadsToMain);
  if (nearby) return nearby;

  // Only now, because the recorded folder may be on a share that takes long not to answer.
  const unmoved = isAbsolute(recorded) ? realPath(disk, recorded) : undefined;
  const above = [resolve(pdf, "../.."), resolve(pdf, "../../..")];
  return [unmoved, ...above].find(leadsToMain) ?? unmoved ?? dirname(pdf);
}

/** LaTeX reads its `.aux` file from the output folder, which shows where that lay in the project. */
function rootByAuxFile(names: RecordedNames, synctex: string): string | undefined {
  const aux = `${jobOf(synctex)}.aux`;
  for (const tag of names.tags) {
    const [{ name }] = names.decodingsOf(tag);
    if (baseOf(name) === aux) {
      return resolve(dirname(synctex), relativeName(folderOf(name), names.workingFolder()));
    }
  }
  return undefined;
}
