import { SyncTexError, type SyncTexErrorCode } from "../error.ts";
import { LineSplitter } from "./line_splitter.ts";
import {
  FEATURES,
  type Id,
  MAX_REQUEST_BYTES,
  type Methods,
  type Notification,
  type Reply,
  requestTooLong,
  type Status,
} from "./messages.ts";

interface Pending {
  resolve(result: unknown): void;
  reject(error: SyncTexError): void;
}

/** The calling side of the protocol, over any transport. */
export class Connection {
  #send: (line: string) => void;
  #notify: (notification: Notification) => void;
  #lines = new LineSplitter(Infinity);
  #decoder = new TextDecoder();
  #pending = new Map<Id, Pending>();
  #lastId = 0;
  #ended: SyncTexError | undefined;
  #daemon: Status | undefined;

  constructor(
    send: (line: string) => void,
    notify: (notification: Notification) => void = () => {},
  ) {
    this.#send = send;
    this.#notify = notify;
  }

  /** The status that this connection was adapted to. */
  get daemon(): Status | undefined {
    return this.#daemon;
  }

  /** From now on, refuses the requests that this daemon would misread. */
  adaptTo(daemon: Status): void {
    this.#daemon = daemon;
  }

  request<Method extends keyof Methods>(
    method: Method,
    params: Methods[Method][0],
  ): Promise<Methods[Method][1]> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw this.#ended;
      this.#checkFeatures(method, { ...params });
      const id = ++this.#lastId;
      const line = JSON.stringify({ jsonrpc: "2.0", id, method, params }) + "\n";
      // The daemon could not say which request it had refused.
      const limit = this.#daemon?.maxRequestBytes ?? MAX_REQUEST_BYTES;
      if (new TextEncoder().encode(line).length > limit) throw requestTooLong(limit);
      this.#pending.set(id, { resolve: resolve as Pending["resolve"], reject });
      this.#send(line);
    });
  }

  receive(chunk: Uint8Array): void {
    for (const line of this.#lines.push(chunk)) {
      let message: Reply | Notification;
      try {
        message = Object(JSON.parse(this.#decoder.decode(line as Uint8Array)));
      } catch {
        return this.end(
          new SyncTexError(
            "protocol",
            "The socket is not a Syncline daemon's: its reply is not JSON",
          ),
        );
      }
      if ("method" in message) this.#notify(message);
      else this.#settle(message);
    }
  }

  /** Fails every request under way, and all later ones. */
  end(
    reason: SyncTexError = new SyncTexError(
      "no-daemon",
      "The connection to the daemon is closed. Connect again",
    ),
  ): void {
    this.#ended ??= reason;
    for (const { reject } of this.#pending.values()) reject(this.#ended);
    this.#pending.clear();
  }

  #checkFeatures(method: string, params: Record<string, unknown>): void {
    const missing = FEATURES.find((feature) =>
      (feature === method || params[feature] != null) && !this.#daemon?.features?.includes(feature)
    );
    if (!missing) return;
    throw new SyncTexError(
      "protocol",
      `The daemon is too old to know "${missing}". Restart it with this version`,
    );
  }

  #settle({ id, result, error }: Reply): void {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    if (!error) return pending?.resolve(result);
    const code = error.data?.code as SyncTexErrorCode ?? "protocol";
    pending?.reject(new SyncTexError(code, error.message));
  }
}
