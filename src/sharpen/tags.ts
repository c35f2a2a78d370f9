import { isAbsolute, relative, sep } from "node:path";
import { SyncTexError } from "../error.ts";
import type { Writer } from "../format/writer.ts";
import { leavesFolder } from "../paths/path_map.ts";

/**
 * Declares the inputs as they are needed. The C parser searches forward only under the last tag of
 * a name. So a file's first tag, which is odd, serves the records that answer only clicks, and a
 * second, even one those that a search may find.
 */
export class Tags {
  #writer: Writer;
  #folder: string;
  #quiet = new Map<string, number>();
  #findable = new Map<string, number>();

  /** `folder` is where TeX ran. */
  constructor(writer: Writer, folder: string) {
    this.#writer = writer;
    this.#folder = folder;
  }

  /** The first call for a file writes a line, and so must come between pages. */
  of(input: string, isFindable = false): number {
    const tags = isFindable ? this.#findable : this.#quiet;
    let tag = tags.get(input);
    if (tag === undefined) {
      if (isFindable) this.of(input);
      tags.set(input, tag = 2 * tags.size + (isFindable ? 2 : 1));
      this.#writer.input(tag, this.#nameOf(input));
    }
    return tag;
  }

  /** Engines put `/./` after the folder that they ran in. Readers find relative names by it. */
  #nameOf(input: string): string {
    if (/[\r\n]/.test(input)) {
      throw new SyncTexError(
        "invalid-argument",
        `Cannot write the name ${
          JSON.stringify(input)
        }: the format has no way to hold a line break`,
      );
    }
    const slashed = (path: string): string => path.replaceAll(sep, "/");
    const rest = isAbsolute(input) ? relative(this.#folder, input) : "..";
    if (isAbsolute(rest) || leavesFolder(slashed(rest))) return slashed(input);
    return `${slashed(this.#folder).replace(/\/$/, "")}/./${slashed(rest)}`;
  }
}
