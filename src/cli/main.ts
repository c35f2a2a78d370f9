import { print, report } from "../deno/output.ts";
import { importUnseen } from "../deno/own_module.ts";
import { SyncTexError, systemError } from "../error.ts";
import { VERSION } from "../version.ts";
import { Arguments } from "./arguments.ts";
import * as edit from "./commands/edit.ts";
import { printJson } from "./results.ts";
import * as view from "./commands/view.ts";

/** The reference's status for every failure. */
const FAILED = 255;

interface Command {
  run(args: Arguments): Promise<number>;
  /** Without it, the help is in `help.ts`. */
  HELP?: string;
}

/** Each round of importing costs milliseconds, so the two that editors wait for come with this file. */
const COMMANDS = new Map<string, () => Command | Promise<Command>>([
  ["view", () => view],
  ["edit", () => edit],
  [
    "sharpen",
    () =>
      importUnseen<typeof import("./commands/sharpen.ts")>("./commands/sharpen.ts", import.meta),
  ],
  [
    "preview",
    () =>
      importUnseen<typeof import("./commands/preview.ts")>("./commands/preview.ts", import.meta),
  ],
  [
    "setup",
    () => importUnseen<typeof import("./commands/setup.ts")>("./commands/setup.ts", import.meta),
  ],
  ["lsp", () => importUnseen<typeof import("./commands/lsp.ts")>("./commands/lsp.ts", import.meta)],
  ["update", () => import("./commands/update.ts")],
  ["info", () => import("./commands/info.ts")],
  ["check", () => import("./commands/check.ts")],
  ["dump", () => import("./commands/dump.ts")],
  ["daemon", () => import("./commands/daemon.ts")],
]);

/** Runs the command, and returns its exit status. */
export async function main(argv: string[]): Promise<number> {
  const args = new Arguments(argv);
  try {
    return await run(args);
  } catch (cause) {
    // The reader has all that it wanted, as `head` does.
    if (cause instanceof Deno.errors.BrokenPipe) return 0;
    const { code, message } = systemError(`run ${args.command}`, cause);
    report(`SyncTeX ERROR: ${message}`);
    if (args.has("json")) printJson({ error: { code, message } });
    return FAILED;
  }
}

async function run(args: Arguments): Promise<number> {
  const { command = "help", positionals } = args;
  if (args.has("version")) {
    if (args.has("json")) printJson({ version: VERSION });
    else print(`syncline ${VERSION}\n`);
    return 0;
  }
  if (
    command === "help" || args.has("help") || args.has("hint") && args.value("hint") === undefined
  ) {
    const topic = command === "help" ? positionals[0] : command;
    const own = (await COMMANDS.get(topic)?.())?.HELP;
    print(`${own ?? (await import("./help.ts")).helpFor(topic)}\n`);
    return 0;
  }
  const load = COMMANDS.get(command);
  if (load) return await (await load()).run(args);
  const known = [...COMMANDS.keys()].join(", ");
  throw new SyncTexError(
    "invalid-argument",
    `Unknown command "${command}": expected one of ${known}. See: syncline --help`,
  );
}
