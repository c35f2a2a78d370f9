import { SyncTexError } from "../error.ts";
import type { SocketAddress } from "../protocol/address.ts";
import { sleep } from "../time_slice.ts";
import { DaemonLink } from "./daemon_link.ts";
import { spawnDeno } from "./detached.ts";
import { ownModule } from "./own_module.ts";
import { currentPlatform } from "./platform/current.ts";
import { denoSystem } from "./system.ts";

const DAEMON = ownModule("../../daemon.ts", import.meta).href;

/** The first start on a machine may have to fetch PDFium. */
const START_PATIENCE_MS = 30_000;

/** Connects to a daemon of this version or a later one, which it starts if need be. */
export async function ensureDaemon(
  address: SocketAddress,
  idleSeconds: string | undefined,
): Promise<DaemonLink> {
  return await connectToCurrent(address) ?? await launchDaemon(address, idleSeconds);
}

async function connectToCurrent(address: SocketAddress): Promise<DaemonLink | undefined> {
  const link = await DaemonLink.connect(address);
  return link?.isOutdated ? void link.close() : link;
}

/** Starts a daemon that outlives this process, and connects to it, or to one that was quicker. */
async function launchDaemon(
  address: SocketAddress,
  idleSeconds: string | undefined,
): Promise<DaemonLink> {
  const args = [
    "--no-prompt",
    ...(await currentPlatform()).daemonPermissions(address),
    DAEMON,
    ...address.isDefault ? [] : ["--socket", address.path],
    ...idleSeconds === undefined ? [] : [`--idle-timeout=${idleSeconds}`],
  ];
  // In the root it keeps no folder from being removed or unmounted.
  const child = spawnDeno(args, { cwd: "/", stderr: "piped" });

  let complaint: string | undefined;
  child.output().then(({ stderr }) =>
    complaint = new TextDecoder().decode(stderr).trim().replace(/^syncline: /, "")
  );
  const deadline = performance.now() + START_PATIENCE_MS;
  while (true) {
    const hadEnded = complaint !== undefined;
    const link = await connectToCurrent(address);
    if (link) return link;
    if (hadEnded || performance.now() > deadline) {
      throw new SyncTexError(
        "no-daemon",
        `The daemon did not start. ${complaint ?? "It took too long"}`,
      );
    }
    await sleep(10);
  }
}

/** How long a daemon that was started on demand waits for a client before it exits. */
export function idleSecondsOnDemand(): string {
  return denoSystem.env("SYNCLINE_IDLE_TIMEOUT") || "600";
}
