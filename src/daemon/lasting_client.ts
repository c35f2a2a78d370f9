import { ensureDaemon, idleSecondsOnDemand } from "../deno/daemon_launcher.ts";
import { denoSystem } from "../deno/system.ts";
import { messageOf, SyncTexError } from "../error.ts";
import { SyncTexClient } from "../protocol/client.ts";
import { socketAddress } from "../protocol/socket_address.ts";
import { sleep } from "../time_slice.ts";

/** Leaves whoever restarts the daemon time to do so, and spares one that cannot start. */
const RETRY_MS = 1000;

export interface LastingOptions {
  /** As for `SyncTexClient.connect`. */
  socket?: string;
  /**
   * Is called when the connection is lost, and when it is back. Subscriptions and unsaved texts end
   * with a connection, so this is where to send them again.
   */
  onChange(): void;
}

/** A connection to a daemon of this version or a later one, made again whenever it ends. */
export class LastingClient {
  /** Why there is no connection just now. */
  problem: string | undefined;
  #client: SyncTexClient;
  #isClosed = false;

  private constructor(first: SyncTexClient, options: LastingOptions) {
    this.#client = first;
    this.#keep(options);
  }

  /** Starts a daemon if there is none, or in place of an older one. */
  static async connect(options: LastingOptions): Promise<LastingClient> {
    return new LastingClient(await connect(options.socket), options);
  }

  /** Throws while there is a `problem`. */
  get client(): SyncTexClient {
    if (this.problem) throw new SyncTexError("no-daemon", this.problem);
    return this.#client;
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#client.close();
  }

  async #keep({ socket, onChange }: LastingOptions): Promise<void> {
    while (true) {
      await this.#client.closed;
      if (this.#isClosed) return;
      this.problem ??= "The daemon has stopped. Starting it again…";
      onChange();
      await sleep(RETRY_MS);
      if (this.#isClosed) return;
      try {
        this.#client = await connect(socket);
        this.problem = undefined;
        if (this.#isClosed) return this.#client.close();
        onChange();
      } catch (error) {
        this.problem = messageOf(error);
      }
    }
  }
}

async function connect(socket: string | undefined): Promise<SyncTexClient> {
  (await ensureDaemon(socketAddress(denoSystem, socket), idleSecondsOnDemand())).close();
  return await SyncTexClient.connect({ socket });
}
