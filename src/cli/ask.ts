import { DaemonLink } from "../deno/daemon_link.ts";
import { denoSystem } from "../deno/system.ts";
import { messageOf, SyncTexError } from "../error.ts";
import { socketAddress } from "../protocol/socket_address.ts";
import { sleep } from "../time_slice.ts";
import type { Arguments } from "./arguments.ts";
import type { Ask } from "./question.ts";
import { notice } from "./results.ts";

/** Several times what the largest book takes to load. */
const ANSWER_PATIENCE_MS = 8000;

/** With a daemon that takes longer to greet us, answering here is quicker. */
const GREETING_PATIENCE_MS = 1500;

/** The preview, which is the slowest of our clients, connects again a second after it was cut off. */
const REJOIN_MS = 1500;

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
      notice(args, "nothing was broadcast, because no daemon answered. Add --daemon");
    }
    direct ??= (await import("./direct.ts")).directAsker((remark) => notice(args, remark));
    return await direct(method, params);
  };
}

/**
 * A sound daemon, if there is one and the command line allows it. An older one is bypassed, unless
 * we may start a daemon or need to reach its subscribers: then it is replaced.
 */
export async function connect(args: Arguments): Promise<DaemonLink | undefined> {
  if (args.has("no-daemon")) return undefined;
  const onDemand = args.has("daemon") || denoSystem.env("SYNCLINE_DAEMON") === "auto";
  let link: DaemonLink | undefined;
  try {
    const address = socketAddress(denoSystem, args.value("socket"));
    link = await DaemonLink.connect(address, GREETING_PATIENCE_MS);
    const movesSubscribers = link?.isOutdated && args.has("broadcast");
    if (movesSubscribers || onDemand && (!link || link.isOutdated)) {
      link?.close();
      const { idleSecondsOnDemand, ensureDaemon } = await import("../deno/daemon_launcher.ts");
      link = await ensureDaemon(address, idleSecondsOnDemand());
      if (movesSubscribers) await sleep(REJOIN_MS);
    }
    if (link?.speaksOurProtocol && !link.isOutdated) return link;
  } catch (error) {
    const isRefused = error instanceof SyncTexError && error.code === "socket";
    if (onDemand || isRefused) notice(args, `answering without a daemon. ${messageOf(error)}`);
  }
  link?.close();
  return undefined;
}
