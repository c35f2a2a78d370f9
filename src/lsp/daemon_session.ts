import { LastingClient } from "../daemon/lasting_client.ts";
import { SyncTexError } from "../error.ts";
import type { SyncTexClient } from "../protocol/client.ts";
import type { Notification, SubscribeParams } from "../protocol/messages.ts";
import { sleep } from "../time_slice.ts";
import { coalesced } from "./coalesced.ts";

/** How long a request waits for a daemon that has stopped to be started again. */
const RESTART_PATIENCE_MS = 10_000;
const RETRY_MS = 50;

/** A daemon that cannot start must not be tried on every key. */
const START_AGAIN_MS = 3000;

export interface SessionOptions {
  socket: string | undefined;
  onNotification(notification: Notification): void;
  /** A text was refused, so that answers are in terms of the saved file. */
  onRefusal(error: unknown): void;
}

/** What the daemon knows of this editor: its texts, subscriptions and last use. It outlasts a daemon. */
export class DaemonSession {
  #options: SessionOptions;
  #daemon: Promise<LastingClient> | undefined;
  #texts = new Map<string, string>();
  #subscriptions = new Map<string, SubscribeParams>();
  #usedAt: number | undefined;
  /** What the current connection has been told. */
  #told: Told | undefined;
  #tellSoon = coalesced(() => this.ask(() => this.#told!.done).then(() => {}, () => {}));

  constructor(options: SessionOptions) {
    this.#options = options;
  }

  setText(path: string, text: string | undefined): void {
    if (text === undefined) this.#texts.delete(path);
    else this.#texts.set(path, text);
    this.#tellSoon();
  }

  /** Replaces all the subscriptions. */
  subscribe(documents: SubscribeParams[]): Promise<void> {
    this.#subscriptions = new Map(documents.map((document) => [document.output, document]));
    return this.#tellSoon();
  }

  /** Says that the author is at this editor now. */
  touch(): void {
    this.#usedAt = performance.now();
    this.#tellSoon();
  }

  /** Makes a request in terms of the latest texts. The first starts a daemon if there is none. */
  async ask<T>(request: (client: SyncTexClient) => Promise<T>): Promise<T> {
    const daemon = await this.#connect();
    for (const deadline = performance.now() + RESTART_PATIENCE_MS;; await sleep(RETRY_MS)) {
      try {
        this.#tell(daemon.client);
        return await request(daemon.client);
      } catch (error) {
        const isAway = error instanceof SyncTexError && error.code === "no-daemon";
        if (!isAway || performance.now() > deadline) throw error;
      }
    }
  }

  #connect(): Promise<LastingClient> {
    const options = { socket: this.#options.socket, onChange: () => void this.#tellSoon() };
    return this.#daemon ??= LastingClient.connect(options).catch((error) => {
      sleep(START_AGAIN_MS).then(() => this.#daemon = undefined);
      throw error;
    });
  }

  /** Sends all that is news at once, since the daemon takes requests in their order. */
  #tell(client: SyncTexClient): void {
    const told = this.#told?.client === client ? this.#told : undefined;
    const { onNotification, onRefusal } = this.#options;
    const requests: Promise<unknown>[] = [];
    for (const path of changedKeys(told?.texts, this.#texts)) {
      requests.push(
        client.setText(path, this.#texts.get(path) ?? null).catch((error) => {
          if (error.code === "no-daemon") return;
          onRefusal(error);
          // An earlier text would stay, and mislead for longer than the file does.
          return client.setText(path, null);
        }),
      );
    }
    if (this.#usedAt !== undefined && this.#usedAt !== told?.usedAt) {
      requests.push(client.focus(performance.now() - this.#usedAt));
    }
    const subscriptions = new Map(
      [...this.#subscriptions].map(([output, params]) => [output, JSON.stringify(params)]),
    );
    for (const output of changedKeys(told?.subscriptions, subscriptions)) {
      const params = this.#subscriptions.get(output);
      requests.push(params ? client.subscribe(params, onNotification) : client.unsubscribe(output));
    }
    const done = Promise.allSettled([told?.done, ...requests]).then(() => {});
    this.#told = { client, texts: new Map(this.#texts), subscriptions, usedAt: this.#usedAt, done };
  }
}

interface Told {
  client: SyncTexClient;
  texts: Map<string, string>;
  subscriptions: Map<string, string>;
  usedAt: number | undefined;
  /** Resolves when the daemon has taken it all in. */
  done: Promise<void>;
}

function changedKeys(before: Map<string, string> | undefined, now: Map<string, string>): string[] {
  return [...new Set([...before?.keys() ?? [], ...now.keys()])]
    .filter((key) => before?.get(key) !== now.get(key));
}
