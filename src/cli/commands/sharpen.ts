import { print, report } from "../../deno/output.ts";
import { importUnseen } from "../../deno/own_module.ts";
import type { Arguments } from "../arguments.ts";
import { connect } from "../ask.ts";
import { oneLine, printJson } from "../results.ts";
import { sharpenInBackground } from "../sharpen/background.ts";
import { startInDaemon } from "../sharpen/daemon_subject.ts";
import type { Order } from "../sharpen/order.ts";
import { describeFailure, lastFailure } from "../sharpen/run_records.ts";

export const HELP = `Usage: syncline sharpen OUTPUT [--watch | --background] [OPTIONS]

Replaces a build's SyncTeX file with one that holds the line and column of every word, so that any
viewer lands on the right one. Run it after TeX, or let latexmk do so: see syncline setup --help

  --watch          Do so after every build, until interrupted
  --background     Return at once. A failure is shown by the next run, and by syncline info
  --no-touch       Leave the PDF's date alone, for viewers that would reload or ask twice
  --no-columns     Write lines only, for viewers whose parser is older than 1.19
  --to FILE        Write FILE, compressed if it ends in .gz, and leave the original alone
  -d DIR           Also look for the SyncTeX file in DIR, relative to the output's folder.
                   Default: $SYNCTEX_BUILD_DIRECTORY
  --map FROM=TO    The build's folder FROM is the folder TO here. May be repeated
  --origin GENERATED=ORIGINAL   Lead to ORIGINAL, from which GENERATED was made. May be repeated
  --daemon         Start a daemon if none is running. It remembers the pages that have not changed
  --no-daemon      Do not use a daemon
  --json           Print JSON

Examples:
  syncline sharpen paper.pdf
  syncline sharpen build/paper.pdf --watch`;

export async function run(args: Arguments): Promise<number> {
  const order = orderOf(args);
  const { document } = order;
  const isJson = args.has("json");
  const failure = args.has("background")
    ? sharpenInBackground(order)
    : lastFailure(document.output);
  if (failure) report(`syncline: ${describeFailure(failure)}`);
  if (args.has("background")) {
    if (isJson) printJson({ background: true, lastFailure: failure });
    else print(`Sharpening ${oneLine(args.output())} in the background\n`);
    return 0;
  }
  if (args.has("watch")) return await (await loadJobs()).watch(order, isJson);
  const link = await connect(args);
  try {
    // If this fails, the job asks again, and knows what to do about it.
    const started = link && await startInDaemon(link, order).catch(() => undefined);
    await (await loadJobs()).sharpenOnce(order, link, isJson, started);
    return 0;
  } finally {
    link?.close();
  }
}

function orderOf(args: Arguments): Order {
  args.allow(["output", "directory", "watch", "background", "no-columns", "no-touch", "to"], {
    positionals: 1,
  });
  if (args.value("to") === "") throw args.error("--to needs a value");
  if (args.has("watch") && args.has("background")) {
    throw args.error("Give --watch or --background, not both");
  }
  return {
    document: args.document(),
    columns: !args.has("no-columns"),
    touch: !args.has("no-touch"),
    to: args.value("to"),
    daemonFlags: (["daemon", "no-daemon", "socket"] as const).filter((flag) => args.has(flag))
      .map((flag) => flag === "socket" ? `--socket=${args.value(flag)}` : `--${flag}`),
  };
}

function loadJobs(): Promise<typeof import("../sharpen/run_job.ts")> {
  return importUnseen("../sharpen/run_job.ts", import.meta);
}
