import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

export const ROOT: string = resolve(import.meta.dirname!, "..");

/** Downloads are kept outside the checkout, where they survive a new clone. */
const CACHE = join(Deno.env.get("XDG_CACHE_HOME") || join(homedir(), ".cache"), "syncline-build");

/** Runs a program that must succeed, and returns its standard output. */
export async function run(program: string, args: string[], cwd = ROOT): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(program, { args, cwd }).output();
  const [printed, complaint] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!success) throw new Error(`Cannot run ${program} ${args.join(" ")}:\n${printed}${complaint}`);
  return printed;
}

/** Unpacks a tarball of npm's, which has all of its files in one folder. */
export async function unpack(tarball: string, into: string): Promise<void> {
  await Deno.mkdir(into, { recursive: true });
  await run("tar", ["-xzf", tarball, "--strip-components=1", "--no-same-owner", "-C", into]);
}

/** A folder in the cache. It is filled once, and appears whole or not at all. */
export async function cached(
  name: string,
  fill: (folder: string) => Promise<unknown>,
): Promise<string> {
  const folder = join(CACHE, encodeURIComponent(name));
  if (existsSync(folder)) return folder;
  await Deno.mkdir(CACHE, { recursive: true });
  const partial = await Deno.makeTempDir({ dir: CACHE, prefix: "partial-" });
  try {
    await fill(partial);
    await Deno.rename(partial, folder);
  } catch (error) {
    await Deno.remove(partial, { recursive: true });
    // Another run may have been quicker.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/** The files of an npm package, which may be for another system. npm checks their digest. */
export function npmFiles(name: string, version: string): Promise<string> {
  return cached(`${name}@${version}`, async (folder) => {
    const packed = await run("npm", ["pack", "--loglevel=error", `${name}@${version}`], folder);
    const tarball = join(folder, packed.trim());
    await unpack(tarball, folder);
    await Deno.remove(tarball);
  });
}
