import { denoDisk } from "../deno/disk.ts";
import { denoHost } from "../deno/host.ts";
import { Build } from "../document/build.ts";
import type { Focus } from "../format/parse.ts";
import { callerOf } from "../protocol/params.ts";
import type { Arguments } from "./arguments.ts";

/** Reads the SyncTeX file itself, for the subcommands that are about the file and not the PDF. */
export async function openBuild(args: Arguments, focus?: Focus): Promise<Build> {
  const { target } = callerOf(denoDisk, args.document());
  const openPdf = (): Promise<never> => Promise.reject(new Error("the PDF is not needed"));
  return await Build.load(denoHost(openPdf), target.locateOrThrow(), { focus });
}
