import { lstatSync, readFileSync } from "node:fs";
import { createConnection, type Socket } from "node:net";
import { resolve } from "node:path";
import process from "node:process";
import type { Answer, Info } from "../document/query.ts";
import { SyncTexError, systemError } from "../error.ts";
import { checkName, type PageMatch, type SourceMatch } from "../index/query.ts";
import { quietly } from "../paths/disk.ts";
import { toOrigins } from "../paths/origins.ts";
import { toMappings } from "../paths/path_map.ts";
import type { System } from "./address.ts";
import { Connection } from "./connection.ts";
import {
  type DocumentParams,
  type FindParams,
  type ForwardParams,
  type FoundBuild,
  type InverseParams,
  type Notification,
  PROTOCOL,
  type ScrollInverseParams,
  type Status,
  type SubscribeParams,
} from "./messages.ts";
import { endpointOf, isGenuine, noDaemon, socketAddress } from "./socket_address.ts";
import { piecesOf } from "./text_pieces.ts";

/** Options of {@linkcode SyncTexClient.connect}. */
export interface ConnectOptions {
  /** The daemon's socket or named pipe. Default: `$SYNCLINE_SOCKET`, or else the user's default socket. */
  socket?: string;
  /** How many milliseconds the daemon has to answer the first request. Default: 5,000. */
  timeout?: number;
}

const nodeSystem: System = {
  env: (name) => process.env[name],
  cwd: () => process.cwd(),
  uid: () => process.getuid?.() ?? null,
  owner: (path) => lstatSync(path, { throwIfNoEntry: false }),
  readText: (path) => readFileSync(path, "utf8"),
  os: process.platform.replace("win32", "windows"),
};

/**
 * A connection to the daemon. Relative paths start from this process's working folder.
 *
 * @example
 * ```ts
 * import { SyncTexClient } from "@syncline/synctex";
 *
 * async function followClicks(output: string): Promise<void> {
 *   const client = await SyncTexClient.connect();
 *   await client.subscribe(output, ({ method, params }) => {
 *     if (method === "inverse") console.log(params.matches[0]);
 *   });
 *   await client.closed;
 * }
 * ```
 */
export class SyncTexClient {
  /** Resolves when the connection has ended, for whatever reason. */
  readonly closed: Promise<void>;
  #socket: Socket;
  #connection: Connection;
  #listeners = new Map<string, Set<(notification: Notification) => void>>();

  private constructor(path: string, explain: (error: Error) => SyncTexError) {
    this.#connection = new Connection((line) => this.#socket.write(line), (notification) => {
      for (const listener of this.#listeners.get(notification.params?.output) ?? []) {
        // A listener that throws must not lose the replies behind its notification.
        queueMicrotask(() => listener(notification));
      }
    });
    this.#socket = createConnection(path)
      .on("data", (chunk: Uint8Array) => this.#connection.receive(chunk))
      .on("error", (error: Error) => this.#connection.end(explain(error)));
    this.closed = new Promise((done) =>
      this.#socket.on("close", () => done(this.#connection.end()))
    );
  }

  /** Connects to a running daemon, and checks that it speaks this version of the protocol. */
  static async connect(options: ConnectOptions = {}): Promise<SyncTexClient> {
    let client: SyncTexClient | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const address = socketAddress(nodeSystem, options.socket);
      const endpoint = endpointOf(nodeSystem, address);
      if (!endpoint) throw noDaemon(address);
      client = new SyncTexClient(
        endpoint.path,
        (error) =>
          error.name === "NotCapable"
            ? systemError("reach the daemon", error)
            : noDaemon(address, error),
      );
      timer = setTimeout(() => client!.#connection.end(noDaemon(address)), options.timeout ?? 5000);
      const status = await client.status();
      if (!isGenuine(endpoint, status)) throw noDaemon(address);
      const protocol = status?.protocol;
      client.#connection.adaptTo(status);
      if (protocol === PROTOCOL) return client;
      throw new SyncTexError(
        "protocol",
        `The daemon speaks protocol ${protocol}, and this client ${PROTOCOL}. Restart it with this version`,
      );
    } catch (error) {
      await client?.close();
      throw systemError("reach the daemon", error);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Where a source line, or the word at a column of it, went. */
  async forward(params: ForwardParams): Promise<Answer<PageMatch>> {
    return await this.#connection.request("forward", { ...params, ...onWire(params) });
  }

  /** Where the character at a point was written. */
  async inverse(params: InverseParams): Promise<Answer<SourceMatch>> {
    return await this.#connection.request("inverse", { ...params, ...onWire(params) });
  }

  /** Says which place is at the top of an editor, for viewers to follow. */
  async scrollForward(params: ForwardParams): Promise<Answer<PageMatch>> {
    return await this.#connection.request("scrollForward", { ...params, ...onWire(params) });
  }

  /** Says which height of a page is at the top of a viewer, for the editor to follow. */
  async scrollInverse(params: ScrollInverseParams): Promise<Answer<SourceMatch>> {
    return await this.#connection.request("scrollInverse", { ...params, ...onWire(params) });
  }

  /** Looks for the build that read a source. */
  async find(params: FindParams): Promise<FoundBuild> {
    checkName("input", params?.input);
    const { output: input, pathMap, origins } = onWire({ ...params, output: params.input });
    return await this.#connection.request("find", { ...params, input, pathMap, origins });
  }

  /** Says that the author used this editor, `ago` milliseconds ago. Clicks go to the one used last. */
  async focus(ago = 0): Promise<void> {
    await this.#connection.request("focus", { ago });
  }

  /** A summary of a document's build. */
  async info(document: string | DocumentParams): Promise<Info> {
    return await this.#connection.request("info", onWire(document));
  }

  /**
   * Says that a source now has this text, as in an unsaved buffer; `null` goes back to the file. It
   * holds for this connection alone, in every document, and for the requests made after this call.
   */
  async setText(input: string, text: string | null): Promise<void> {
    checkName("input", input);
    const pieces = piecesOf({ input: resolve(input), text }, this.#connection.daemon);
    await Promise.all(pieces.map((piece) => this.#connection.request("setText", piece)));
  }

  /** Calls `listener` for each rebuild of a document, and for other clients' broadcast answers. */
  async subscribe(
    document: string | SubscribeParams,
    listener: (notification: Notification) => void,
  ): Promise<void> {
    const params = { ...typeof document === "string" ? {} : document, ...onWire(document) };
    const listeners = this.#listeners.get(params.output) ?? new Set();
    this.#listeners.set(params.output, listeners.add(listener));
    try {
      await this.#connection.request("subscribe", params);
    } catch (error) {
      listeners.delete(listener);
      throw error;
    }
  }

  /** Removes every listener of a document. */
  async unsubscribe(document: string | DocumentParams): Promise<void> {
    const params = onWire(document);
    this.#listeners.delete(params.output);
    await this.#connection.request("unsubscribe", params);
  }

  /** Drops a document from the daemon's cache: the protocol's `close`. */
  async drop(document: string | DocumentParams): Promise<void> {
    await this.#connection.request("close", onWire(document));
  }

  /** The daemon's version, process and cache. */
  status(): Promise<Status> {
    return this.#connection.request("status", {});
  }

  /** Ends the daemon, for all its clients. */
  async shutdown(): Promise<void> {
    await this.#connection.request("shutdown", {});
    await this.closed;
  }

  /** Ends this connection. Requests under way are rejected. */
  close(): Promise<void> {
    this.#socket.destroy();
    return this.closed;
  }

  /** Closes the connection at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

function onWire(document: string | DocumentParams): DocumentParams {
  const params = typeof document === "string" ? { output: document } : document;
  checkName("output", params?.output);
  const cwd = params.cwd ?? quietly(() => process.cwd());
  const origins = toOrigins(params.origins, cwd ?? "/");
  return {
    output: resolve(cwd ?? "/", params.output),
    directory: params.directory,
    pathMap: toMappings(params.pathMap, cwd ?? "/"),
    origins: origins.length > 0 ? origins : undefined,
    cwd,
    refine: params.refine,
  };
}
