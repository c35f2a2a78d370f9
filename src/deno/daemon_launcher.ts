import { dirname } from "node:path";
import { DaemonLink } from "./daemon_link.ts";
import { ownModule } from "./own_module.ts";
import { denoSystem } from "./system.ts";
import { SyncTexError } from "../error.ts";
import type { SocketAddress } from "../protocol/socket_address.ts";
import { sleep } from "../time_slice.ts";

const DAEMON = ownModule("../../daemon.ts", import.meta).href;

/** The first start on a machine may have to fetch PDFium. */
const START_PATIENCE_MS = 30_000;

/** Connects to the daemon, which it starts if need be. */
export async function ensureDaemon(
  address: SocketAddress,
  idleSeconds: string | undefined,
): Promise<DaemonLink> {
  return await DaemonLink.connect(address) ?? await launchDaemon(address, idleSeconds);
}

/** Starts a daemon that outlives this process, and connects to it, or to one that was quicker. */
async function launchDaemon(
  address: SocketAddress,
  idleSeconds: string | undefined,
): Promise<DaemonLink> {
  const { path, isDefault } = address;
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--no-prompt",
      "--allow-read",
      // Deno separates the items of a permission by commas, and takes two for one.
      `--allow-write=${dirname(path).replaceAll(",", ",,")}`,
      `--allow-net=unix:${path.replaceAll(",", ",,")}`,
      "--allow-env=SYNCLINE_SOCKET,XDG_RUNTIME_DIR,TMPDIR",
      // Deno has no narrower flag that covers `umask`.
      "--allow-sys",
      DAEMON,
      ...isDefault ? [] : ["--socket", path],
      ...idleSeconds === undefined ? [] : [`--idle-timeout=${idleSeconds}`],
    ],
    cwd: "/",
    stdin: "null",
    stdout: "null",
    stderr: "piped",
    detached: true,
  }).spawn();

  let complaint: string | undefined;
  child.output().then(({ stderr }) =>
    complaint = new TextDecoder().decode(stderr).trim().replace(/^syncline: /, "")
  );
  const deadline = performance.now() + START_PATIENCE_MS;
  while (true) {
    const hadEnded = complaint !== undefined;
    const link = await DaemonLink.connect(address);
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
