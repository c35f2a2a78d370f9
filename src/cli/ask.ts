import { DaemonLink } from "../deno/daemon_link.ts";
import { denoSystem } from "../deno/system.ts";
import { messageOf, SyncTexError } from "../error.ts";
import { PROTOCOL } from "../protocol/messages.ts";
import { socketAddress } from "../protocol/socket_address.ts";
import type { Arguments } from "./arguments.ts";
import type { Ask } from "./question.ts";
import { notice } from "./results.ts";

/** Several times what the largest book takes to load. */
const ANSWER_PATIENCE_MS = 8000;

/** Failures that this process might not have, with its own permissions and version. */
const WORTH_A_DIRECT_TRY = ["no-daemon", "protocol", "permission-denied", "io"];

export function isWorthADirectTry(error: unknown): boolean {
  return !(error instanceof SyncTexError) || WORTH_A_DIRECT_TRY.includes(error.code);
}

/** Asks the daemon if there is a sound one, and otherwise reads the files in this process. */
export async function asker(args: Arguments): Promise<Ask> {
  let link = await connect(args);
  let direct: Ask | undefined;
  return async (method, params) => {
    try {
      if (link) return await link.request(method, params, ANSWER_PATIENCE_MS);
    } catch (error) {
      if (!isWorthADirectTry(error)) throw error;
      link?.close();
      link = undefined;
    }
    if (!direct && args.has("broadcast")) {
      const remedy = denoSystem.hasSockets ? "Add --daemon" : "Windows has no shared one";
      notice(args, `nothing was broadcast, because no daemon answered. ${remedy}`);
    }
    direct ??= (await import("./direct.ts")).directAsker((remark) => notice(args, remark));
    return await direct(method, params);
  };
}

/** A sound daemon, if there is one and the command line allows it. */
export async function connect(args: Arguments): Promise<DaemonLink | undefined> {
  if (args.has("no-daemon")) return undefined;
  const onDemand = args.has("daemon") || denoSystem.env("SYNCLINE_DAEMON") === "auto";
  // A variable that is set once is not worth a notice on every call.
  if (!denoSystem.hasSockets && !args.has("daemon") && !args.has("socket")) return undefined;
  let link: DaemonLink | undefined;
  try {
    const address = socketAddress(denoSystem, args.value("socket"));
    link = await DaemonLink.connect(address);
    if (!link && onDemand) {
      const { idleSecondsOnDemand, ensureDaemon } = await import("../deno/daemon_launcher.ts");
      link = await ensureDaemon(address, idleSecondsOnDemand());
    }
    if ((await link?.greet())?.protocol === PROTOCOL) return link;
  } catch (error) {
    const isRefused = error instanceof SyncTexError && error.code === "socket";
    if (onDemand || isRefused) notice(args, `answering without a daemon. ${messageOf(error)}`);
  }
  link?.close();
  return undefined;
}
