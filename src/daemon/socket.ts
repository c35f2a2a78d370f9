import { DaemonLink } from "../deno/daemon_link.ts";
import { currentPlatform } from "../deno/platform/current.ts";
import type { Listener } from "../deno/platform/platform.ts";
import { SyncTexError, systemError } from "../error.ts";
import type { SocketAddress } from "../protocol/address.ts";
import { sleep } from "../time_slice.ts";

/** Another daemon holds the lock until its forerunner has left. Whoever holds it longer is not one. */
const LOCK_PATIENCE_MS = 5000;

/**
 * Listens where only this user can connect. An older daemon is stopped here and not by whoever
 * started this one, so that its clients are never left without one, nor have time to start another.
 */
export async function claimSocket(address: SocketAddress): Promise<Listener> {
  const platform = await currentPlatform();
  try {
    // Without a lock, two daemons could both find a dead socket, and one remove the other's new one.
    using lock = await platform.prepare(address);
    const deadline = performance.now() + LOCK_PATIENCE_MS;
    while (!lock.tryLockSync(true) && performance.now() < deadline) await sleep(5);
    await stopIfOutdated(address);
    return await platform.listen(address);
  } catch (error) {
    throw systemError(`listen on "${address.path}"`, error);
  }
}

async function stopIfOutdated(address: SocketAddress): Promise<void> {
  const link = await DaemonLink.connect(address);
  if (!link) return;
  if (link.isOutdated) return await link.shutDown();
  link.close();
  throw new SyncTexError(
    "socket",
    `A daemon is already running on "${address.path}". Use it, or run: syncline daemon stop`,
  );
}
