import { isAbsolute, sep } from "node:path";
import { parseArgs } from "node:util";
import { denoSystem } from "../deno/system.ts";
import { SyncTexError } from "../error.ts";
import { quietly } from "../paths/disk.ts";
import type { DocumentParams } from "../protocol/messages.ts";

const FLAGS = {
  "input": { type: "string", short: "i" },
  "output": { type: "string", short: "o" },
  "directory": { type: "string", short: "d" },
  // The reference's -x is a command for `view` and `edit`, and an offset for `update`.
  "x": { type: "string", short: "x" },
  "y": { type: "string", short: "y" },
  "magnification": { type: "string", short: "m" },
  "hint": { type: "string", short: "h" },
  "map": { type: "string" },
  "socket": { type: "string" },
  "page": { type: "string", short: "p" },
  "format": { type: "string" },
  "idle-timeout": { type: "string" },
  "json": { type: "boolean" },
  "svg": { type: "boolean" },
  "no-refine": { type: "boolean" },
  "daemon": { type: "boolean" },
  "no-daemon": { type: "boolean" },
  "broadcast": { type: "boolean" },
  "help": { type: "boolean" },
  "version": { type: "boolean", short: "v" },
} as const;

export type Flag = keyof typeof FLAGS;

/** Every subcommand takes these, so that a wrapper can always pass them. */
const COMMON: Flag[] = [
  "json",
  "no-refine",
  "daemon",
  "no-daemon",
  "socket",
  "map",
  "help",
  "version",
];

/** A command line. Flags may come in any order, before or after the subcommand. */
export class Arguments {
  readonly command: string | undefined;
  readonly positionals: string[];
  #given: { name: string; rawName: string; value?: string }[];

  constructor(args: string[]) {
    // Strict parsing would refuse `-x -1in`, and a final `-x` or `-d` without a value.
    const { tokens, positionals } = parseArgs({
      args,
      options: FLAGS,
      strict: false,
      tokens: true,
    });
    [this.command, ...this.positionals] = positionals;
    this.#given = tokens.filter((token) => token.kind === "option");
  }

  has(flag: Flag): boolean {
    return this.#given.some(({ name }) => name === flag);
  }

  /** The last value given. */
  value(flag: Flag): string | undefined {
    return this.#given.findLast(({ name }) => name === flag)?.value;
  }

  /** Refuses other flags, a flag without its value, and surplus words. */
  allow(flags: Flag[], { positionals = 0, optionalValue = [] as Flag[] } = {}): void {
    for (const { name, rawName, value } of this.#given) {
      const flag = [...COMMON, ...flags].find((known) => known === name);
      if (!flag) throw this.error(`Unknown option "${rawName}"`);
      const takesValue = FLAGS[flag].type === "string";
      if (!takesValue && value !== undefined) throw this.error(`${rawName} takes no value`);
      if (takesValue && value === undefined && ![...optionalValue, "directory"].includes(flag)) {
        throw this.error(`${rawName} needs a value`);
      }
    }
    if (this.positionals.length > positionals) {
      throw this.error(
        `Unexpected argument "${this.positionals[positionals]}". Quote a path that has spaces`,
      );
    }
  }

  error(problem: string): SyncTexError {
    return new SyncTexError("invalid-argument", `${problem}. See: syncline ${this.command} --help`);
  }

  /** The document that `-o`, or else a plain argument, names. */
  output(): string {
    const output = this.value("output") || this.positionals[0];
    if (!output) throw this.error("Missing -o required argument: name the PDF, as in -o paper.pdf");
    return output;
  }

  /** A document with the flags that say how to find its files. */
  document(output: string = this.output()): DocumentParams {
    const cwd = workingFolder();
    const pathMap = this.#given.filter(({ name }) => name === "map").map(
      ({ value = "" }): [string, string] => {
        const [, from, to] = /^(.+?)=(.+)$/s.exec(value) ?? [];
        if (!to) throw this.error(`Bad --map argument "${value}": expected FROM=TO`);
        return [from, to];
      },
    );
    return {
      output: isAbsolute(output) ? output : `${cwd}${sep}${output}`,
      directory: this.value("directory") || denoSystem.env("SYNCTEX_BUILD_DIRECTORY") || undefined,
      pathMap,
      cwd,
    };
  }
}

/** The shell's name for the working folder keeps the links that the user went through. */
function workingFolder(): string {
  const real = quietly(() => Deno.cwd()) ?? sep;
  const spelled = denoSystem.env("PWD");
  const isSame = spelled && spelled !== real && isAbsolute(spelled) &&
    quietly(() => Deno.realPathSync(spelled)) === real;
  return isSame ? spelled : real;
}
