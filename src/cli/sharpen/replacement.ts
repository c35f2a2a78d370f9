import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { denoDisk } from "../../deno/disk.ts";
import { writeAllSync } from "../../deno/output.ts";
import { replaceFile } from "../../deno/replace_file.ts";
import { lstatIfPresent } from "../../deno/system.ts";
import { isGzip } from "../../format/bytes.ts";
import { quietly, readChunks } from "../../paths/disk.ts";
import { realPathSoFar } from "../../paths/spelling.ts";

/** `CompressionStream` has only level 6, which takes nearly three times as long to save 3%. */
const GZIP = { level: 3, chunkSize: 2 ** 16 };

/**
 * A file's next version, written beside it and put in its place in one step.
 *
 * The draft has a fixed name and is locked while in use. So two writers take turns, and the next
 * one removes what a killed one left.
 */
export class Replacement {
  /** When the draft was made, by the file system's own clock. */
  readonly begun: Date;
  #path: string;
  #draftPath: string;
  #draft: Deno.FsFile;

  private constructor(path: string, draftPath: string, draft: Deno.FsFile) {
    this.#path = path;
    this.#draftPath = draftPath;
    this.#draft = draft;
    this.begun = draft.statSync().mtime ?? new Date();
  }

  /** If `path` is a link, the file behind it is replaced. */
  static async begin(path: string): Promise<Replacement> {
    path = realPathSoFar(denoDisk, path);
    const draftPath = join(dirname(path), `.${basename(path)}.tmp`);
    while (true) {
      const own = create(draftPath);
      const file = own ?? openOthers(draftPath);
      // Some network file systems have no locks.
      await file?.lock(true).catch(() => {});
      const isThere = !file || isAt(file, draftPath);
      if (own && isThere) return new Replacement(path, draftPath, own);
      try {
        if (isThere && lstatIfPresent(draftPath)) Deno.removeSync(draftPath);
      } finally {
        file?.close();
      }
    }
  }

  async write(text: AsyncIterable<Uint8Array>, compressed: boolean): Promise<void> {
    const store = async (data: AsyncIterable<Uint8Array>): Promise<void> => {
      for await (const chunk of data) writeAllSync(this.#draft, chunk);
    };
    if (compressed) await pipeline(text, createGzip(GZIP), store);
    else await store(text);
  }

  /** Takes the owner and mode of `model`. `check` has the last word, by throwing. */
  async commit(
    { mode, uid, gid }: Deno.FileInfo,
    modified: Date,
    check: () => void,
  ): Promise<void> {
    this.#draft.utimeSync(new Date(), modified);
    this.#draft.syncSync();
    quietly(() => Deno.chownSync(this.#draftPath, uid, gid));
    if (mode !== null) Deno.chmodSync(this.#draftPath, mode);
    await replaceFile(this.#draftPath, this.#path, check);
  }

  [Symbol.dispose](): void {
    quietly(() => isAt(this.#draft, this.#draftPath) && Deno.removeSync(this.#draftPath));
    this.#draft.close();
  }
}

export function isCompressed(path: string): boolean {
  const [start = new Uint8Array()] = readChunks(denoDisk, path);
  return isGzip(start);
}

/** Gives `undefined` if something is there already. */
function create(path: string): Deno.FsFile | undefined {
  try {
    return Deno.openSync(path, { write: true, createNew: true, mode: 0o600 });
  } catch (error) {
    if (error instanceof Deno.errors.AlreadyExists) return undefined;
    throw error;
  }
}

/** Opens a draft that is, or was, another process's, so as to wait for its lock. */
function openOthers(path: string): Deno.FsFile | undefined {
  if (!lstatIfPresent(path)?.isFile) return undefined;
  return quietly(() => Deno.openSync(path, { write: true }));
}

/** Whether an open file has not been renamed or removed. */
function isAt(file: Deno.FsFile, path: string): boolean {
  return lstatIfPresent(path)?.ino === file.statSync().ino;
}
