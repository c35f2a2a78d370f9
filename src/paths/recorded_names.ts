import { decodeStrictly } from "../format/bytes.ts";
import { decodeName, isAbsoluteName, resolveName, workingFolderOf } from "../index/names.ts";
import { relativeName } from "./path_map.ts";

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

/** One way to decode a recorded name. */
export interface Decoding {
  /** Clean, and absolute if the file says where TeX ran. */
  name: string;
  /** The way there from the folder that TeX ran in. */
  relative: string;
}

/** What a build's names may mean. Which of the meanings is right, only the disk can tell. */
export class RecordedNames {
  /** In the order that the files were opened, so the main file's comes first. */
  readonly tags: readonly number[];
  #inputs: ReadonlyMap<number, string>;
  #workingFolders = new Map<string, string>();

  constructor(inputs: ReadonlyMap<number, string>) {
    this.tags = [...inputs.keys()];
    this.#inputs = inputs;
  }

  /** One decoding for a name in UTF-8, and otherwise one for each code page. */
  decodingsOf(tag: number): Decoding[] {
    const binary = this.#inputs.get(tag)!;
    const isUtf8 = decodeStrictly(binary, "utf-8") !== undefined;
    return (isUtf8 ? CODE_PAGES.slice(0, 1) : CODE_PAGES).map((codePage) => {
      const folder = this.workingFolder(codePage);
      const name = resolveName(folder, decodeName(binary, codePage));
      const isOutside = folder === "" && isAbsoluteName(name);
      return { name, relative: isOutside ? `../${name}` : relativeName(folder, name) };
    });
  }

  /** The folder that TeX ran in, or `""` if the names are relative. */
  workingFolder(codePage: string = CODE_PAGES[0]): string {
    let folder = this.#workingFolders.get(codePage);
    if (folder === undefined) {
      folder = workingFolderOf(
        Array.from(this.#inputs.values(), (name) => decodeName(name, codePage)),
      );
      this.#workingFolders.set(codePage, folder);
    }
    return folder;
  }
}
