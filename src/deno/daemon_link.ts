import { SyncTexError, systemError } from "../error.ts";
import { quietly } from "../paths/disk.ts";
import type { SocketAddress } from "../protocol/address.ts";
import { Connection } from "../protocol/connection.ts";
import { type Methods, PROTOCOL, type Status } from "../protocol/messages.ts";
import { endpointOf, isGenuine, noDaemon } from "../protocol/socket_address.ts";
import { isOutdated } from "../version.ts";
import { writeAll } from "./output.ts";
import { currentPlatform } from "./platform/current.ts";
import type { Channel } from "./platform/platform.ts";
import { denoSystem } from "./system.ts";

/** `status` costs a daemon nothing, but it may be busy with another client's request. */
const STATUS_PATIENCE_MS = 5000;

/**
 * The command's connection to the daemon. It is not a `SyncTexClient` because importing `node:net`
 * takes longer than all else that the command does.
 */
export class DaemonLink {
  /** Where the daemon listens, which on Windows is not the address's own path. */
  readonly path: string;
  #channel: Channel;
  #connection: Connection;
  #closed: Promise<void>;
  #isClosed = false;

  private constructor(path: string, channel: Channel) {
    this.path = path;
    this.#channel = channel;
    this.#connection = new Connection((line) =>
      void writeAll(channel, line).catch(() => this.close())
    );
    this.#closed = this.#receiveAll();
  }

  /** Asks for the daemon's status. Gives `undefined` if there is none, or one that is just leaving. */
  static async connect(
    address: SocketAddress,
    patienceMs: number = STATUS_PATIENCE_MS,
  ): Promise<DaemonLink | undefined> {
    try {
      const endpoint = endpointOf(denoSystem, address);
      const channel = endpoint && await (await currentPlatform()).connect(endpoint.path);
      if (!channel) return undefined;
      const link = new DaemonLink(endpoint.path, channel);
      const status = await link.request("status", {}, patienceMs).catch((error) => {
        // A stranger that stays silent must not keep the user's own daemon from starting.
        if (link.#isClosed || !isGenuine(endpoint, undefined)) return undefined;
        link.close();
        throw error;
      });
      if (!status || !isGenuine(endpoint, status)) return void link.close();
      link.#connection.adaptTo(status);
      return link;
    } catch (error) {
      throw systemError(`reach the daemon on "${address.path}"`, error);
    }
  }

  /** As it was when the connection was made. */
  get status(): Status {
    return this.#connection.daemon!;
  }

  /** Whether it is of an earlier version, whose answers have been corrected since. */
  get isOutdated(): boolean {
    return isOutdated(this.status.version);
  }

  get speaksOurProtocol(): boolean {
    return this.status.protocol === PROTOCOL;
  }

  /** A daemon that takes longer than `patienceMs` counts as hung. */
  request<Method extends keyof Methods>(
    method: Method,
    params: Methods[Method][0],
    patienceMs: number,
  ): Promise<Methods[Method][1]> {
    // Deno's `setTimeout` loads its Node layer.
    const deadline = AbortSignal.timeout(patienceMs);
    deadline.onabort = () => this.#connection.end(hung(this.path));
    return this.#connection.request(method, params).finally(() => deadline.onabort = null);
  }

  /** Ends the daemon, and waits until it has gone. */
  async shutDown(): Promise<void> {
    await this.request("shutdown", {}, STATUS_PATIENCE_MS).catch((error) => {
      if (!this.#isClosed) throw error;
    });
    await this.#closed;
  }

  close(): void {
    quietly(() => this.#channel.close());
  }

  async #receiveAll(): Promise<void> {
    const buffer = new Uint8Array(2 ** 16);
    for (
      let length: number | null;
      (length = await this.#channel.read(buffer).catch(() => null)) !== null;
    ) {
      this.#connection.receive(buffer.subarray(0, length));
    }
    this.#isClosed = true;
    this.close();
    this.#connection.end(noDaemon(this));
  }
}

function hung(path: string): SyncTexError {
  return new SyncTexError(
    "no-daemon",
    `The daemon on "${path}" does not answer. End its process, and start it again`,
  );
}
