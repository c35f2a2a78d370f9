import { messageOf, SyncTexError } from "../error.ts";
import type { SyncTexClient } from "../protocol/client.ts";
import { sleep } from "../time_slice.ts";

/** Leaves whoever restarts the daemon time to do so, and spares one that cannot start. */
const RETRY_MS = 1000;

/** A connection to the daemon that is made again whenever it ends. */
export class LastingClient {
  /** Why there is no connection just now. */
  problem: string | undefined;
  #client: SyncTexClient;
  #isClosed = false;

  /** `onChange` is called when the connection is lost and when it is back. */
  constructor(first: SyncTexClient, connect: () => Promise<SyncTexClient>, onChange: () => void) {
    this.#client = first;
    this.#keep(connect, onChange);
  }

  get client(): SyncTexClient {
    if (this.problem) throw new SyncTexError("no-daemon", this.problem);
    return this.#client;
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#client.close();
  }

  async #keep(connect: () => Promise<SyncTexClient>, onChange: () => void): Promise<void> {
    while (true) {
      await this.#client.closed;
      if (this.#isClosed) return;
      this.problem ??= "The daemon has stopped. Starting it again…";
      onChange();
      await sleep(RETRY_MS);
      if (this.#isClosed) return;
      try {
        this.#client = await connect();
        this.problem = undefined;
        if (this.#isClosed) return this.#client.close();
        onChange();
      } catch (error) {
        this.problem = messageOf(error);
      }
    }
  }
}
