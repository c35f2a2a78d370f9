// Tells by their ends whether a build's files are finished.

import { dirname, join } from "node:path";
import { denoDisk } from "../deno/disk.ts";
import { systemError } from "../error.ts";
import { regularFile } from "../paths/disk.ts";
import { jobOf, type Located } from "../paths/locate.ts";

/** Readers look this far back for a PDF's end. It also holds a log's last error. */
const TAIL_BYTES = 1024;

/** A linearised PDF has an end near its start too, with the offset 0. */
const PDF_END = /startxref\s+0*[1-9]\d*\s+%%EOF/;

/** TeX's note of an emergency stop, or an error's place with no help after it: `-halt-on-error`. */
const FATAL_END = /^\*\*\* \(|^l\.\d+ .*\r?\n.*\r?\n(?:Here is how much|Output written)/m;

/** TeX closes its log just after the SyncTeX file, so a log that is much older is another run's. */
const LOG_SLACK_MS = 1000;

/** Whether the run that wrote these records gave up. XeTeX then leaves a PDF of the pages so far. */
export async function hasGivenUp({ path, facts }: Located): Promise<boolean> {
  const log = join(dirname(path), `${jobOf(path)}.log`);
  const modified = regularFile(denoDisk, log)?.modified ?? -Infinity;
  if (modified < facts.modified - LOG_SLACK_MS) return false;
  return FATAL_END.test(await tailOf(log).catch(() => ""));
}

/** Reads the version of a PDF that has `signature`, unless it is half written or was replaced. */
export async function readWholePdf(
  path: string,
  signature: string,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  try {
    const bytes = PDF_END.test(await tailOf(path)) ? await Deno.readFile(path) : undefined;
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
