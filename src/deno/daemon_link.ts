import { writeAll } from "./output.ts";
import { denoSystem } from "./system.ts";
import { SyncTexError, systemError } from "../error.ts";
import { quietly } from "../paths/disk.ts";
import { Connection } from "../protocol/connection.ts";
import type { Methods, Status } from "../protocol/messages.ts";
import { checkOwnership, noDaemon, type SocketAddress } from "../protocol/socket_address.ts";

/**
 * The command's connection to the daemon. It is not a `SyncTexClient` because importing `node:net`
 * takes longer than all else that the command does.
 */
export class DaemonLink {
  /** Resolves when the daemon has closed the connection. */
  readonly closed: Promise<void>;
  #address: SocketAddress;
  #socket: Deno.Conn;
  #connection: Connection;

  private constructor(address: SocketAddress, socket: Deno.Conn) {
    this.#address = address;
    this.#socket = socket;
    this.#connection = new Connection((line) =>
      void writeAll(socket, line).catch(() => this.close())
    );
    this.closed = this.#receiveAll();
  }

  /** Gives `undefined` if nobody listens. */
  static async connect(address: SocketAddress): Promise<DaemonLink | undefined> {
    try {
      checkOwnership(denoSystem, address);
      return new DaemonLink(address, await Deno.connect({ transport: "unix", path: address.path }));
    } catch (error) {
      if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.ConnectionRefused) {
        return undefined;
      }
      throw systemError(`reach the daemon on "${address.path}"`, error);
    }
  }

  /** A daemon that takes longer than `patienceMs` counts as hung. */
  request<Method extends keyof Methods>(
    method: Method,
    params: Methods[Method][0],
    patienceMs: number,
  ): Promise<Methods[Method][1]> {
    // Deno's `setTimeout` loads its Node layer.
    const deadline = AbortSignal.timeout(patienceMs);
    deadline.onabort = () => this.#connection.end(hung(this.#address));
    return this.#connection.request(method, params).finally(() => deadline.onabort = null);
  }

  /** The first request: what kind of daemon this is. */
  async greet(): Promise<Status> {
    const status = await this.request("status", {}, STATUS_PATIENCE_MS);
    this.#connection.adaptTo(status);
    return status;
  }

  close(): void {
    quietly(() => this.#socket.close());
  }

  async #receiveAll(): Promise<void> {
    const buffer = new Uint8Array(2 ** 16);
    for (
      let length: number | null;
      (length = await this.#socket.read(buffer).catch(() => null)) !== null;
    ) {
      this.#connection.receive(buffer.subarray(0, length));
    }
    this.#connection.end(noDaemon(this.#address));
  }
}

/** `status` costs a daemon nothing, so this is long. */
export const STATUS_PATIENCE_MS = 1500;

function hung({ path }: SocketAddress): SyncTexError {
  return new SyncTexError(
    "no-daemon",
    `The daemon on "${path}" does not answer. End its process, and start it again`,
  );
}
