import { isAbsolute, relative, sep } from "node:path";
import { SyncTexError } from "../error.ts";
import { leavesFolder } from "../paths/path_map.ts";
import type { Layout } from "./layout.ts";

type Declaration = [tag: number, name: string];

/** The numbers by which a sharpened file names its inputs. An input has up to three. */
export class Tags {
  #folder: string;
  #indexes = new Map<string, number>();
  #clicked = new Set<string>();
  #claimed = new Set<string>();

  /** `folder` is where TeX ran, and `inputs` what it read. Pages may name other files. */
  constructor(folder: string, inputs: readonly string[], layouts: readonly Layout[]) {
    this.#folder = folder;
    const named = new Set(inputs);
    for (const { shipout, boxes, claims } of layouts) {
      if (shipout) named.add(shipout.input);
      for (const { source } of boxes) this.#clicked.add(source.input);
      for (const { source } of claims) this.#claimed.add(source.input);
    }
    for (const input of new Set([...named, ...this.#clicked, ...this.#claimed])) {
      this.#indexes.set(input, this.#indexes.size);
    }
  }

  /** For the records that answer clicks. */
  quiet(input: string): number {
    return 2 * this.#indexes.get(input)! + 1;
  }

  /** For signposts. The C parser searches forward only under the last tag of a name. */
  findable(input: string): number {
    return this.quiet(input) + 1;
  }

  /** For centres that no search may find. LaTeX Workshop merges the tags of one spelling only. */
  alias(input: string): number {
    return 2 * this.#indexes.size + this.#indexes.get(input)! + 1;
  }

  /** The quiet tags of the inputs that have an alias. */
  aliased(): number[] {
    return [...this.#clicked].map((input) => this.quiet(input));
  }

  declarations(): Declaration[] {
    return [...this.#indexes.keys()].flatMap((input) =>
      [this.quiet(input), ...this.#claimed.has(input) ? [this.findable(input)] : []]
        .map((tag): Declaration => [tag, this.#nameOf(input)])
    );
  }

  aliases(): Declaration[] {
    return [...this.#clicked].map((input) => [
      this.alias(input),
      this.#nameOf(input).replace(/[^/]*$/, "./$&"),
    ]);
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
