import { dirname, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { messageOf } from "../error.ts";
import type { SourceMatch } from "../index/query.ts";
import { quietly } from "../paths/disk.ts";
import { COLUMN_ENCODINGS } from "../protocol/params.ts";
import type { ColumnEncoding } from "../source/source_text.ts";
import { sleep } from "../time_slice.ts";
import type { Position, ServerNotifications } from "./messages.ts";
import {
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
} from "./protocol.ts";
import { type FileSettings, type Settings, settingsIn } from "./settings.ts";

/** An editor reports the scrolling that we caused within this time, even if it is animated. */
const ECHO_MS = 300;

/** A client that offers its settings and does not give them must not hold up every search. */
const SETTINGS_PATIENCE_MS = 2000;

/** The client: what it can do, its settings, and all that it is told. */
export class Editor {
  readonly capabilities: ClientCapabilities;
  readonly encoding: ColumnEncoding;
  #connection: Connection;
  #showsDocuments: boolean;
  #folders: string[];
  #initial: Settings = {};
  #changed: Settings = {};
  #said = new Set<string>();
  #movedAt = -Infinity;

  constructor(connection: Connection, params: InitializeParams, defaults: Settings) {
    this.#connection = connection;
    this.capabilities = params.capabilities ?? {};
    this.encoding =
      this.capabilities.general?.positionEncodings?.flatMap((offered) =>
        COLUMN_ENCODINGS.filter((known) => known === offered)
      )[0] ?? "utf-16";
    // Helix had the request for some releases before it said so.
    this.#showsDocuments = this.capabilities.window?.showDocument?.support ??
      params.clientInfo?.name === "helix";
    this.#folders = [...params.workspaceFolders?.map(({ uri }) => uri) ?? [], params.rootUri]
      .flatMap((uri) => pathOf(uri) ?? []).sort((a, b) => b.length - a.length);
    this.#initial = { ...defaults, ...this.#read(params.initializationOptions) };
  }

  /** The settings that hold for every file. */
  get settings(): Settings {
    return { ...this.#initial, ...this.#changed };
  }

  /** Whether it is still scrolling to where it was sent. */
  get isEchoing(): boolean {
    return performance.now() - this.#movedAt < ECHO_MS;
  }

  changeSettings(given: unknown): void {
    this.#changed = this.#read(given);
  }

  async settingsOf(path: string, scopeUri = pathToFileURL(path).href): Promise<FileSettings> {
    const own = this.capabilities.workspace?.configuration && await Promise.race([
      this.#connection.workspace.getConfiguration({ scopeUri, section: "syncline" }),
      sleep(SETTINGS_PATIENCE_MS),
    ]).catch(() => undefined);
    const cwd = this.#folders.find((folder) => path.startsWith(folder.replace(/[\\/]?$/, sep)));
    return { ...this.settings, ...this.#read(own), cwd: cwd ?? dirname(path) };
  }

  /** Puts the cursor at a match, or selects its range. */
  async goTo(uri: string, match: SourceMatch): Promise<void> {
    const selection = { start: positionOf(match), end: positionOf(match.end ?? match) };
    if (await this.#showDocument({ uri, takeFocus: true, selection })) return;
    const column = match.column === null ? "" : `:${match.column}`;
    this.#show(MessageType.Info, `${match.input}:${match.line}${column}`);
  }

  scrollTo(uri: string, match: SourceMatch): void {
    this.#movedAt = performance.now();
    this.notify("syncline/scroll", { textDocument: { uri }, position: positionOf(match) });
  }

  /** Resolves to whether it could. */
  openInBrowser(url: string): Promise<boolean> {
    return this.#showDocument({ uri: url, external: true });
  }

  notify<Method extends keyof ServerNotifications>(
    method: Method,
    params: ServerNotifications[Method],
  ): void {
    this.#connection.sendNotification(method, params).catch(() => {});
  }

  inform(message: string): void {
    if (this.settings.messages === false) this.log(message);
    else this.#show(MessageType.Info, message);
  }

  /** Says what is wrong, unless it has been said and has not been put right since. */
  complain(problem: unknown): void {
    const message = messageOf(problem);
    if (this.#said.has(message)) return;
    this.#said.add(message);
    if (this.settings.messages === false) this.#connection.console.warn(message);
    else this.#show(MessageType.Warning, message);
  }

  /** Says that a complaint no longer holds, so that it is news if it comes back. */
  retract(message: string): void {
    this.#said.delete(message);
  }

  log(problem: unknown): void {
    this.#connection.console.log(messageOf(problem));
  }

  async #showDocument(
    params: Parameters<Connection["window"]["showDocument"]>[0],
  ): Promise<boolean> {
    if (!this.#showsDocuments) return false;
    this.#movedAt = performance.now();
    const result = await this.#connection.window.showDocument(params).catch(() => undefined);
    this.#movedAt = performance.now();
    return result !== undefined && result?.success !== false;
  }

  /** A notification, because the package's own calls send a request that waits for a button. */
  #show(type: MessageType, message: string): void {
    const params = { type, message: `Syncline: ${message}` };
    this.#connection.sendNotification(ShowMessageNotification.type, params).catch(() => {});
  }

  #read(given: unknown): Settings {
    return settingsIn(given, (problem) => this.complain(problem));
  }
}

/** Gives `undefined` for what is not a file, such as a buffer that was never saved. */
export function pathOf(uri: unknown): string | undefined {
  return typeof uri === "string" ? quietly(() => fileURLToPath(uri)) : undefined;
}

function positionOf({ line, column }: { line: number; column: number | null }): Position {
  return { line: line - 1, character: (column ?? 1) - 1 };
}
