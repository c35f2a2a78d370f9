import { SyncTexError } from "../../error.ts";
import { folderOf } from "../../index/names.ts";
import type { SocketAddress } from "../../protocol/address.ts";
import { checkOwnership } from "../../protocol/socket_address.ts";
import { sleep } from "../../time_slice.ts";
import { denoSystem, lstatIfPresent } from "../system.ts";
import type { Channel, Listener } from "./platform.ts";

/** Opens the socket's folder, which it makes if need be. */
export function prepare(address: SocketAddress): Deno.FsFile {
  const { path } = address;
  const folder = folderOf(path);
  if (!lstatIfPresent(folder)) {
    withUmask(0o077, () => Deno.mkdirSync(folder, { recursive: true, mode: 0o700 }));
  }
  checkOwnership(denoSystem, address);
  if (lstatIfPresent(path)?.isSocket === false) {
    throw new SyncTexError(
      "socket",
      `"${path}" exists and is not a socket. Choose another path with --socket`,
    );
  }
  return Deno.openSync(folder);
}

export async function listen({ path }: SocketAddress): Promise<Listener> {
  await removeIfAbandoned(path);
  // The socket is born private, so there is no moment between `bind` and a `chmod`.
  const listener = withUmask(0o177, () => Deno.listen({ transport: "unix", path }));
  const claimed = lstatIfPresent(path)?.ino;
  let accepting: Promise<void> | undefined;
  return {
    accept: (serve) => void (accepting = acceptAll(listener, serve)),
    async close(): Promise<void> {
      // Deno removes the path once the last `accept` has failed, whoever's it is.
      if (lstatIfPresent(path)?.ino !== claimed) return;
      listener.close();
      await accepting;
    },
  };
}

function withUmask<T>(mask: number, create: () => T): T {
  const before = Deno.umask(mask);
  try {
    return create();
  } finally {
    Deno.umask(before);
  }
}

async function removeIfAbandoned(path: string): Promise<void> {
  try {
    (await Deno.connect({ transport: "unix", path })).close();
  } catch (error) {
    if (error instanceof Deno.errors.ConnectionRefused) Deno.removeSync(path);
    else if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

async function acceptAll(
  listener: Deno.Listener,
  serve: (channel: Channel) => void,
): Promise<void> {
  while (true) {
    try {
      serve(await listener.accept());
    } catch (error) {
      if (error instanceof Deno.errors.BadResource) return;
      // Out of descriptors, most likely. Some will come free.
      await sleep(50);
    }
  }
}
