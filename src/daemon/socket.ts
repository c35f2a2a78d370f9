import { dirname } from "node:path";
import { denoSystem, lstatIfPresent } from "../deno/system.ts";
import { SyncTexError, systemError } from "../error.ts";
import { checkOwnership, type SocketAddress } from "../protocol/socket_address.ts";
import { sleep } from "../time_slice.ts";

/** Another daemon holds the lock for a few milliseconds. Whoever holds it longer is not one. */
const LOCK_PATIENCE_MS = 3000;

/** Listens on a socket that only its owner can reach. Closing the listener removes the socket. */
export async function claimSocket(address: SocketAddress): Promise<Deno.Listener> {
  const { path } = address;
  // The socket is born private, so there is no moment between `bind` and a `chmod`.
  let umask: number | undefined;
  try {
    umask = Deno.umask(0o077);
    if (!lstatIfPresent(dirname(path))) {
      Deno.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    }
    checkOwnership(denoSystem, address);
    using _lock = await lockFolder(dirname(path));
    await removeIfAbandoned(path);
    Deno.umask(0o177);
    return Deno.listen({ transport: "unix", path });
  } catch (error) {
    throw systemError(`listen on "${path}"`, error);
  } finally {
    if (umask !== undefined) Deno.umask(umask);
  }
}

/** Without a lock, two daemons could both find a dead socket, and one remove the other's new one. */
async function lockFolder(path: string): Promise<Deno.FsFile> {
  const folder = Deno.openSync(path);
  const deadline = performance.now() + LOCK_PATIENCE_MS;
  while (!folder.tryLockSync(true) && performance.now() < deadline) await sleep(5);
  return folder;
}

async function removeIfAbandoned(path: string): Promise<void> {
  const existing = lstatIfPresent(path);
  if (!existing) return;
  if (!existing.isSocket) {
    throw new SyncTexError(
      "socket",
      `"${path}" exists and is not a socket. Choose another path with --socket`,
    );
  }
  try {
    (await Deno.connect({ transport: "unix", path })).close();
  } catch (error) {
    if (error instanceof Deno.errors.ConnectionRefused) return Deno.removeSync(path);
    if (error instanceof Deno.errors.NotFound) return;
    throw error;
  }
  throw new SyncTexError(
    "socket",
    `A daemon is already running on "${path}". Use it, or run: syncline daemon stop`,
  );
}
