import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../src/error.ts";
import { writeArchive } from "./archive.ts";
import { writeExtension } from "./extension.ts";
import { scratchFolder } from "./files.ts";
import { writeNpmPackage } from "./npm_package.ts";
import { DIST, type Kind, KINDS, packagePath } from "./packages.ts";
import { type Platform, PLATFORMS } from "./platforms.ts";
import { stage } from "./stage.ts";

const MOST_BYTES = 60e6;

const WRITERS: Record<Kind, (staged: string, file: string, platform: Platform) => Promise<void>> = {
  archive: writeArchive,
  npm: writeNpmPackage,
  extension: writeExtension,
};

/** `deno task package [--only KIND] [PLATFORM ...]` */
async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    options: { only: { type: "string", multiple: true } },
    allowPositionals: true,
  });
  const kinds = choose("kind", KINDS, values.only);
  const platforms = choose("platform", PLATFORMS, positionals);

  using staged = scratchFolder();
  await stage(staged.path);
  for (const kind of kinds) {
    for (const platform of kind === "npm" ? platforms.slice(0, 1) : platforms) {
      await write(kind, platform, staged.path);
    }
  }
}

/** All of the known names, unless some were given. */
function choose<Name extends string>(
  what: string,
  known: readonly Name[],
  given: string[] = [],
): Name[] {
  const unknown = given.find((name) => !known.includes(name as Name));
  if (unknown !== undefined) {
    throw new Error(`Unknown ${what} "${unknown}": expected one of ${known.join(", ")}`);
  }
  return known.filter((name) => given.length === 0 || given.includes(name));
}

/** A package appears in `dist/` whole and within its size, or not at all. */
async function write(kind: Kind, platform: Platform, staged: string): Promise<void> {
  const path = packagePath(kind, platform);
  Deno.mkdirSync(DIST, { recursive: true });
  using scratch = scratchFolder(DIST);
  const partial = join(scratch.path, basename(path));
  await WRITERS[kind](staged, partial, platform);
  const { size } = Deno.statSync(partial);
  const summary = `${basename(path)} has ${(size / 1e6).toFixed(1)} MB`;
  if (size > MOST_BYTES) throw new Error(`${summary}: expected at most ${MOST_BYTES / 1e6}`);
  Deno.renameSync(partial, path);
  console.log(`dist/${summary}`);
}

try {
  await main(Deno.args);
} catch (error) {
  console.error(messageOf(error));
  Deno.exit(1);
}
