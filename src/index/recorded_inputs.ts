import type { Content } from "./content.ts";
import { LineMap } from "./line_map.ts";
import { decodeName, foldName, isWindowsName, resolveName, workingFolderOf } from "./names.ts";

/** Finds a file among the recorded names, without a file system. */
export class RecordedInputs {
  /** Names as recorded, by tag. */
  readonly names: ReadonlyMap<number, string>;
  #content: Content;
  #folder: string;
  #ignoresCase: boolean;
  #tagsByKey = new Map<string, number[]>();
  #filesByKey = new Map<string, LineMap>();
  #filesBySpelling = new Map<string, LineMap>();

  constructor(content: Content) {
    this.#content = content;
    this.names = new Map([...content.file.inputs].map(([tag, name]) => [tag, decodeName(name)]));
    const names = [...this.names.values()];
    this.#folder = workingFolderOf(names);
    this.#ignoresCase = names.some(isWindowsName);
    for (const [tag, name] of this.names) {
      const key = this.#keyOf(name);
      if (!this.#tagsByKey.get(key)?.push(tag)) this.#tagsByKey.set(key, [tag]);
    }
  }

  /** A relative name starts from the folder that TeX ran in. */
  find(name: string): LineMap | undefined {
    const known = this.#filesBySpelling.get(name);
    if (known) return known;
    const key = this.#keyOf(name);
    const tags = this.#tagsByKey.get(key);
    if (!tags) return undefined;
    const file = this.#filesByKey.get(key) ?? new LineMap(this.#content, tags);
    this.#filesByKey.set(key, file);
    this.#filesBySpelling.set(name, file);
    return file;
  }

  #keyOf(name: string): string {
    const resolved = resolveName(this.#folder, name);
    return this.#ignoresCase ? foldName(resolved) : resolved.normalize("NFC");
  }
}
