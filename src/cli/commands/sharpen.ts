import type { Arguments } from "../arguments.ts";
import { connect } from "../ask.ts";
import { DAEMON_PATIENCE_MS } from "../sharpen/daemon_subject.ts";

export const HELP = `Usage: syncline sharpen OUTPUT [--watch] [--no-columns] [--to FILE] [OPTIONS]

Replaces a build's SyncTeX file with one that holds the line and column of every word, so that any
viewer lands on the right one. Run it after TeX.

  --watch          Do so after every build, until interrupted
  --no-columns     Write lines only, for viewers whose parser is older than 1.19
  --to FILE        Write FILE, compressed if it ends in .gz, and leave the original alone
  -d DIR           Also look for the SyncTeX file in DIR, relative to the output's folder.
                   Default: $SYNCTEX_BUILD_DIRECTORY
  --map FROM=TO    The build's folder FROM is the folder TO here. May be repeated
  --origin GENERATED=ORIGINAL   Lead to ORIGINAL, from which GENERATED was made. May be repeated
  --no-daemon      Do not use a daemon, which would remember the pages that have not changed
  --json           Print JSON

Examples:
  syncline sharpen paper.pdf
  syncline sharpen build/paper.pdf --watch`;

export async function run(args: Arguments): Promise<number> {
  args.allow(["output", "directory", "watch", "no-columns", "to"], { positionals: 1 });
  if (args.value("to") === "") throw args.error("--to needs a value");
  const document = args.document();
  const link = args.has("watch") ? undefined : await connect(args);
  // The daemon loads the build while this process loads the rest of its code.
  link?.request("info", document, DAEMON_PATIENCE_MS).catch(() => {});
  try {
    await (await import("../sharpen/run_job.ts")).runJob(args, link);
    return 0;
  } finally {
    link?.close();
  }
}
