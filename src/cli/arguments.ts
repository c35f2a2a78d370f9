import { denoSystem } from "../deno/system.ts";
import { SyncTexError } from "../error.ts";
import { anchorName, isAbsoluteName } from "../index/names.ts";
import { quietly } from "../paths/disk.ts";
import type { DocumentParams } from "../protocol/messages.ts";

/** Each flag that takes a value, with its one-letter form. */
const VALUE_FLAGS = {
  "input": "i",
  "output": "o",
  "directory": "d",
  // The reference's -x is a command for `view` and `edit`, and an offset for `update`.
  "x": "x",
  "y": "y",
  "magnification": "m",
  "hint": "h",
  "page": "p",
  "map": "",
  "origin": "",
  "column-base": "",
  "socket": "",
  "format": "",
  "idle-timeout": "",
  "port": "",
  "to": "",
  // Language clients add this by habit.
  "clientProcessId": "",
} as const;

type Switch =
  | "json"
  | "svg"
  | "no-refine"
  | "daemon"
  | "no-daemon"
  | "broadcast"
  | "no-open"
  | "watch"
  | "no-columns"
  | "background"
  | "no-touch"
  | "global"
  | "remove"
  | "stdio"
  | "help"
  | "version";

export type Flag = keyof typeof VALUE_FLAGS | Switch;

interface Given {
  name: string;
  asWritten: string;
  value: string | undefined;
}

/** Every subcommand takes these, so that a wrapper can always pass them. */
const COMMON: Flag[] = [
  "json",
  "no-refine",
  "daemon",
  "no-daemon",
  "socket",
  "map",
  "origin",
  "column-base",
  "help",
  "version",
];

/** A command line. Flags may come in any order, before or after the subcommand. */
export class Arguments {
  readonly command: string | undefined;
  readonly positionals: string[];
  #given: Given[] = [];

  /** Not `parseArgs`: loading any `node:` module adds a fifth to a query through the daemon. */
  constructor(args: string[]) {
    const words: string[] = [];
    const rest = [...args];
    for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
      const [, asWritten, attached] = /^(--[^=]+)(?:=(.*))?$/s.exec(word) ??
        /^(-[^-])(.+)?$/s.exec(word) ?? [];
      if (word === "--") words.push(...rest.splice(0));
      else if (asWritten === undefined) words.push(word);
      else {
        const name = nameOf(asWritten);
        const value = attached ?? (Object.hasOwn(VALUE_FLAGS, name) ? rest.shift() : undefined);
        this.#given.push({ name, asWritten, value });
      }
    }
    [this.command, ...this.positionals] = words;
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
    for (const { name, asWritten, value } of this.#given) {
      const flag = [...COMMON, ...flags].find((known) => known === name);
      if (!flag) throw this.error(`Unknown option "${asWritten}"`);
      const takesValue = Object.hasOwn(VALUE_FLAGS, flag);
      if (!takesValue && value !== undefined) throw this.error(`${asWritten} takes no value`);
      if (takesValue && value === undefined && ![...optionalValue, "directory"].includes(flag)) {
        throw this.error(`${asWritten} needs a value`);
      }
    }
    if (this.positionals.length > positionals) {
      throw this.error(
        `Unexpected argument "${
          this.positionals[positionals]
        }". Give the output after -o, and quote a path that has spaces`,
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
    return {
      output: anchorName(cwd, output),
      directory: this.value("directory") || denoSystem.env("SYNCTEX_BUILD_DIRECTORY") || undefined,
      pathMap: this.#pairs("map", "FROM=TO"),
      origins: this.has("origin") ? this.#pairs("origin", "GENERATED=ORIGINAL") : undefined,
      cwd,
      refine: !this.has("no-refine"),
    };
  }

  #pairs(flag: Flag, shape: string): [string, string][] {
    return this.#given.filter(({ name }) => name === flag).map(({ value = "" }) => {
      const [, left, right] = /^(.+?)=(.+)$/s.exec(value) ?? [];
      if (!right) throw this.error(`Bad --${flag} argument "${value}": expected ${shape}`);
      return [left, right];
    });
  }
}

function nameOf(asWritten: string): string {
  if (asWritten.startsWith("--")) return asWritten.slice(2);
  if (asWritten === "-v") return "version";
  return Object.entries(VALUE_FLAGS).find(([, letter]) => asWritten === `-${letter}`)?.[0] ??
    asWritten;
}

/** The shell's name for the working folder keeps the links that the user went through. */
function workingFolder(): string {
  const real = quietly(() => Deno.cwd()) ?? "/";
  const spelled = denoSystem.env("PWD");
  const isSame = spelled && spelled !== real && isAbsoluteName(spelled) &&
    quietly(() => Deno.realPathSync(spelled)) === real;
  return isSame ? spelled : real;
}
