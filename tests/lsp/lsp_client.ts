// deno-lint-ignore-file no-explicit-any

import { Buffer } from "node:buffer";
import { pathToFileURL } from "node:url";
import { quietly } from "../../src/paths/disk.ts";
import { CLI, eventually, isolated } from "../support/processes.ts";
import type { Folder } from "../support/project.ts";

export const CAN_SHOW = { window: { showDocument: { support: true } } };

export function uriOf(path: string) {
  return pathToFileURL(path).href;
}

export function frame(body: string) {
  return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
}

/** An editor that runs `syncline lsp`, and records all that it is sent. */
export class LspClient {
  readonly child: Deno.ChildProcess;
  readonly messages: any[] = [];
  /** The result of `initialize`. */
  greeting: any;
  /** Answers `workspace/configuration`. */
  configuration = (_scopeUri: string): unknown => null;
  /** Is called with each message as it arrives. */
  onMessage = (_message: any) => {};
  #folder: Folder;
  #input: WritableStreamDefaultWriter<Uint8Array>;
  #reading: Promise<void>;
  #lastId = 0;

  private constructor(folder: Folder, [program, ...args]: string[], env: Record<string, string>) {
    this.#folder = folder;
    this.child = new Deno.Command(program, {
      args,
      cwd: folder.root,
      env: isolated(folder, env),
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    this.#input = this.child.stdin.getWriter();
    this.#reading = this.#read();
  }

  static async start(folder: Folder, {
    command = [Deno.execPath(), "run", "-A", CLI],
    args = ["--no-open"],
    env = {},
    capabilities = CAN_SHOW as object,
    settings = undefined as unknown,
    processId = null as number | null,
  } = {}) {
    const client = new LspClient(folder, [...command, "lsp", ...args], env);
    const rootUri = uriOf(folder.root);
    const params = { processId, rootUri, capabilities, initializationOptions: settings };
    client.greeting = await client.request("initialize", params);
    await client.notify("initialized", {});
    return client;
  }

  document(name: string) {
    return { uri: uriOf(this.#folder.path(name)) };
  }

  /** Opens a file, and returns its first status. */
  async open(name: string, text = this.#folder.read(name)) {
    const textDocument = { ...this.document(name), languageId: "latex", version: 1, text };
    await this.notify("textDocument/didOpen", { textDocument });
    return await this.status(name);
  }

  change(name: string, ...contentChanges: object[]) {
    const textDocument = { ...this.document(name), version: ++this.#lastId };
    return this.notify("textDocument/didChange", { textDocument, contentChanges });
  }

  /** Waits until the last status of a file has a state. */
  status(name: string, state?: string) {
    return eventually(`${name} is ${state ?? "looked at"}`, () => {
      const last = this.received("syncline/status")
        .findLast(({ textDocument }) => textDocument.uri === this.document(name).uri);
      return (last?.state === state || !state) && last;
    });
  }

  forward(name: string, position: object, end?: object) {
    return this.request("workspace/executeCommand", {
      command: "syncline.forward",
      arguments: [{ textDocument: this.document(name), position, end }],
    });
  }

  /** Resolves when the daemon has heard all that was sent before. */
  async settled(name: string) {
    await this.request("syncline/status", { textDocument: this.document(name) });
  }

  /** Resolves to the result, or throws the error. */
  async request(method: string, params?: unknown) {
    const id = ++this.#lastId;
    await this.#send({ id, method, params });
    const reply = await eventually(
      `${method} is answered`,
      () => this.messages.find((message) => message.id === id && !message.method),
    );
    if (reply.error) throw Object.assign(new Error(reply.error.message), reply.error);
    return reply.result;
  }

  notify(method: string, params?: unknown) {
    return this.#send({ method, params });
  }

  write(text: string) {
    return this.#input.write(new TextEncoder().encode(text));
  }

  closeInput() {
    return this.#input.close();
  }

  /** The parameters of the notifications and requests of one method. */
  received(method: string) {
    return this.messages.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** Waits for the `nth` of them, counted from 0. */
  nth(method: string, nth: number) {
    return eventually(`${method} comes`, () => this.received(method)[nth]);
  }

  /** The messages that the author was shown, but for the preview's address. */
  get shown(): string[] {
    return this.received("window/showMessage").map(({ message }) => message)
      .filter((message) => !message.includes("http://"));
  }

  #send(message: object) {
    return this.write(frame(JSON.stringify({ jsonrpc: "2.0", ...message })));
  }

  async #read() {
    let unread = Buffer.alloc(0);
    for await (const chunk of this.child.stdout) {
      unread = Buffer.concat([unread, chunk]);
      for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString()));) {
        const end = header[0].length + Number(header[1]);
        if (unread.length < end) break;
        this.#take(JSON.parse(unread.subarray(header[0].length, end).toString()));
        unread = unread.subarray(end);
      }
    }
  }

  #take(message: any) {
    this.messages.push(message);
    this.onMessage(message);
    if (!message.method || message.id === undefined) return;
    const result = message.method === "workspace/configuration"
      ? message.params.items.map(({ scopeUri }: any) => this.configuration(scopeUri))
      : { success: true };
    this.#send({ id: message.id, result }).catch(() => {});
  }

  async [Symbol.asyncDispose]() {
    quietly(() => this.child.kill("SIGKILL"));
    await Promise.all([this.child.status, this.#reading, this.#input.close().catch(() => {})]);
  }
}
