import { timeSlicer } from "../time_slice.ts";
import { type ByteSource, decompress } from "./decompress.ts";
import type { Limits } from "./limits.ts";
import type { ParsedFile } from "./outline.ts";
import { Problems } from "./problems.ts";
import { Scanner } from "./scanner.ts";

/**
 * Reads SyncTeX data, plain or compressed.
 *
 * With `oneOff`, pages stay undecoded until a query needs them and the thread is not shared.
 * Answers are the same, but a malformed record is reported only once its page is decoded.
 */
export async function parse(
  source: ByteSource,
  limits: Limits,
  oneOff = false,
): Promise<ParsedFile> {
  const problems = new Problems();
  const scanner = new Scanner(limits, problems, (section) => oneOff || section.records());
  const pause = timeSlicer();
  for await (const chunk of decompress(source, problems)) {
    scanner.push(chunk);
    if (!oneOff) await pause();
  }
  return scanner.finish();
}
