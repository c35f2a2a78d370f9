import { concat } from "../format/bytes.ts";

/** What Syncline needs to know of a file. Times are milliseconds since the epoch. */
export interface FileFacts {
  isFile: boolean;
  size: number;
  modified: number;
  /** Differs between two versions of the file. */
  signature: string;
}

/**
 * The file system, read-only. The library reaches it through `node:fs`; the command and the daemon
 * use Deno's own calls, because importing `node:fs` there takes longer than a warm query.
 * Every method throws what the runtime throws.
 */
export interface Disk {
  /** Follows links. Gives `undefined` if nothing is there. */
  stat(path: string): FileFacts | undefined;
  realPath(path: string): string;
  list(folder: string): string[];
  open(path: string): { read(into: Uint8Array): number; close(): void };
}

const CHUNK_BYTES = 2 ** 16;

/** Reads a file through one buffer, so each chunk lasts only until the next is asked for. */
export function* readChunks(disk: Disk, path: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  const file = disk.open(path);
  try {
    for (let length = file.read(buffer); length > 0; length = file.read(buffer)) {
      yield buffer.subarray(0, length);
    }
  } finally {
    file.close();
  }
}

/** For questions where a file that may not be looked at is as good as absent. */
export function quietly<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch {
    return undefined;
  }
}

export function regularFile(disk: Disk, path: string): FileFacts | undefined {
  const facts = quietly(() => disk.stat(path));
  return facts?.isFile ? facts : undefined;
}

export function readWhole(disk: Disk, path: string): Uint8Array | undefined {
  return quietly(() => concat(Array.from(readChunks(disk, path), (chunk) => chunk.slice())));
}
