import { Buffer } from "node:buffer";
import { join, resolve } from "node:path";
import { denoDisk } from "../../deno/disk.ts";
import { denoSystem } from "../../deno/system.ts";
import { SyncTexError, systemError } from "../../error.ts";
import { regularFile } from "../../paths/disk.ts";
import { Replacement } from "../sharpen/replacement.ts";

/** A place where latexmk looks for settings. */
export interface RcFile {
  path: string;
  /** A character for each byte, so that any encoding is kept. It is `undefined` if there is no file. */
  text: string | undefined;
}

/**
 * The project's places, in latexmk's order: it reads only the first that exists. A new file takes
 * the last, where it can hide none that the author adds.
 */
export function projectPlaces(): string[] {
  return [".latexmkrc", "latexmkrc"].map((name) => resolve(name));
}

/** The same for the user's own settings. There are none without a home folder. */
export function userPlaces(): string[] {
  const home = denoSystem.env("HOME") ?? denoSystem.env("USERPROFILE");
  if (!home) return [];
  const config = denoSystem.env("XDG_CONFIG_HOME") ?? join(home, ".config");
  return [...config ? [resolve(config, "latexmk/latexmkrc")] : [], resolve(home, ".latexmkrc")];
}

/** The files that exist at `places`. */
export function readRcFiles(places: string[]): (RcFile & { text: string })[] {
  return places.filter((path) => regularFile(denoDisk, path)).map((path) => {
    try {
      return { path, text: Buffer.from(Deno.readFileSync(path)).toString("latin1") };
    } catch (error) {
      throw systemError(`read "${path}"`, error);
    }
  });
}

/** Gives a file another text, in one step, or removes it. A link stays a link. */
export async function rewrite(
  { path, text: old }: RcFile,
  text: string | undefined,
): Promise<void> {
  try {
    const bytes = Buffer.from(text ?? "", "latin1");
    if (old === undefined) return Deno.writeFileSync(path, bytes, { createNew: true });
    const model = Deno.statSync(path);
    checkWritable(path, model);
    // Somebody has linked to the file since, and would be left with a broken link.
    if (text === undefined && !Deno.lstatSync(path).isSymlink) return Deno.removeSync(path);
    // A new file would part from the other names of this one.
    if ((model.nlink ?? 1) > 1) return Deno.writeFileSync(path, bytes);
    using replacement = await Replacement.begin(path);
    await replacement.write(ReadableStream.from([bytes]), false);
    await replacement.commit(model, new Date(), () => {});
  } catch (error) {
    throw systemError(`write "${path}"`, error);
  }
}

/** Replacing a file asks only for its folder's permission, but its own says what the author wants. */
function checkWritable(path: string, { mode }: Deno.FileInfo): void {
  Deno.openSync(path, { write: true }).close();
  if (mode === null || mode & 0o222) return;
  throw new SyncTexError("permission-denied", `Cannot write "${path}": it is read-only`);
}
