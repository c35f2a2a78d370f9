import { denoDisk } from "../deno/disk.ts";
import { systemError } from "../error.ts";
import { regularFile } from "../paths/disk.ts";

/** Readers look this far back for a PDF's end. */
const TAIL_BYTES = 1024;

/** A linearised PDF has an end near its start too, with the offset 0. */
const END = /startxref\s+0*[1-9]\d*\s+%%EOF/;

/** Reads the version of a PDF that has `signature`, unless it is half written or was replaced. */
export async function readWholePdf(
  path: string,
  signature: string,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  try {
    const bytes = END.test(await tailOf(path)) ? await Deno.readFile(path) : undefined;
    return regularFile(denoDisk, path)?.signature === signature ? bytes : undefined;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw systemError(`read "${path}"`, error);
  }
}

async function tailOf(path: string): Promise<string> {
  using file = await Deno.open(path);
  await file.seek(Math.max(0, (await file.stat()).size - TAIL_BYTES), Deno.SeekMode.Start);
  const tail = new Uint8Array(TAIL_BYTES);
  return new TextDecoder().decode(tail.subarray(0, await file.read(tail) ?? 0));
}
