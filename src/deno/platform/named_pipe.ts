import { once } from "node:events";
import { createConnection, createServer, type Server, type Socket } from "node:net";
import { dirname } from "node:path";
import { messageOf, SyncTexError } from "../../error.ts";
import { quietly } from "../../paths/disk.ts";
import type { SocketAddress } from "../../protocol/address.ts";
import { newPipe } from "../../protocol/pipe_address.ts";
import { endpointOf } from "../../protocol/socket_address.ts";
import { sleep } from "../../time_slice.ts";
import { report } from "../output.ts";
import { denoSystem } from "../system.ts";
import { restrictToUser } from "./pipe_access.ts";
import type { Channel, Listener } from "./platform.ts";

/** A pipe has one instance for each client, and one that listens. Windows counts them up to 254. */
const MOST_INSTANCES = 254;

/** A name is taken until the clients of the daemon that had it have noticed its end. */
const NAME_PATIENCE_MS = 1000;

export function connect(path: string): Promise<Channel> {
  return Promise.resolve(channelOf(createConnection(path)));
}

export function prepare({ record }: SocketAddress): Promise<Deno.FsFile> {
  Deno.mkdirSync(dirname(record!), { recursive: true });
  return Deno.open(`${record}.lock`, { write: true, create: true });
}

export async function listen(address: SocketAddress): Promise<Listener> {
  const endpoint = newPipe(address);
  const server = await claim(endpoint.path);
  try {
    restrictToUser(endpoint.path);
  } catch (error) {
    // Even so they cannot write, and a client that asks nothing is told nothing.
    report(`syncline: other users can open "${endpoint.path}" for reading. ${messageOf(error)}`);
  }
  Deno.writeTextFileSync(address.record!, JSON.stringify(endpoint));
  return {
    proof: endpoint.proof,
    accept: (serve) => void server.on("connection", (socket) => serve(channelOf(socket))),
    close(): Promise<void> {
      const isOurs = endpointOf(denoSystem, address)?.proof === endpoint.proof;
      if (isOurs) quietly(() => Deno.removeSync(address.record!));
      server.close();
      return Promise.resolve();
    },
  };
}

/** Deno asks for the pipe's first instance, so this fails if anybody else has the name. */
async function claim(path: string): Promise<Server> {
  // Deno takes this for the limit on instances, by default 4, and never listens again once it is met.
  Deno.env.set("NODE_PENDING_PIPE_INSTANCES", `${MOST_INSTANCES}`);
  const deadline = performance.now() + NAME_PATIENCE_MS;
  for (; !await isFree(path); await sleep(50)) {
    if (performance.now() < deadline) continue;
    throw new SyncTexError(
      "socket",
      `Another program has the pipe "${path}". Choose another name with --socket`,
    );
  }
  const server = createServer().listen(path);
  // The rest are for connections that are being refused or closed.
  server.maxConnections = MOST_INSTANCES / 2;
  await once(server, "listening");
  return server.on("error", () => {});
}

function isFree(path: string): Promise<boolean> {
  const probe = createConnection(path);
  return once(probe, "connect").then(() => false, ({ code }) => code === "ENOENT")
    .finally(() => probe.destroy());
}

function channelOf(socket: Socket): Channel {
  // A failure reaches whoever reads or writes.
  const chunks = socket.on("error", () => {})[Symbol.asyncIterator]();
  let unread = new Uint8Array();
  return {
    async read(into): Promise<number | null> {
      if (unread.length === 0) {
        const { done, value } = await chunks.next();
        if (done) return null;
        unread = value;
      }
      const length = Math.min(into.length, unread.length);
      into.set(unread.subarray(0, length));
      unread = unread.subarray(length);
      return length;
    },
    write: (bytes) =>
      new Promise((resolve, reject) =>
        socket.write(bytes, (error) => error ? reject(error) : resolve(bytes.length))
      ),
    close: () => void socket.destroy(),
  };
}
