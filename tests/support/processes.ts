import assert from "node:assert/strict";
import { join } from "node:path";
import { quietly } from "../../src/paths/disk.ts";
import { sleep } from "../../src/time_slice.ts";
import { type Folder, ROOT } from "./project.ts";
import { run } from "./run.ts";

export const CLI = join(ROOT, "cli.ts");
export const DAEMON = join(ROOT, "daemon.ts");

/** Waits for something that must happen. The time allowed only turns a hang into a failure. */
export async function eventually<T>(
  what: string,
  look: () => T | Promise<T>,
): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await sleep(10)) {
    const found = await look();
    if (found) return found;
  }
  assert.fail(`gave up waiting until ${what}`);
}

/** An environment in which even the default socket is inside `folder`. */
export function isolated(folder: Folder, env: Record<string, string> = {}): Record<string, string> {
  const unset = {
    SYNCLINE_SOCKET: "",
    SYNCLINE_DAEMON: "",
    SYNCLINE_COLUMN_BASE: "",
    SYNCTEX_BUILD_DIRECTORY: "",
  };
  return { ...unset, XDG_RUNTIME_DIR: folder.root, NO_COLOR: "1", ...env };
}

/** Runs the command in a folder. */
export function syncline(
  folder: Folder,
  args: string[],
  env: Record<string, string> = {},
  permissions = ["-A"],
) {
  return run(Deno.execPath(), ["run", "--no-prompt", ...permissions, CLI, ...args], {
    cwd: folder.root,
    env: isolated(folder, env),
  });
}

/** The records that `view` or `edit` printed. */
export function recordsOf(stdout: string): Record<string, string>[] {
  const block = /^SyncTeX result begin\n(.*)^SyncTeX result end\n/ms.exec(stdout)?.[1] ?? "";
  return block.split(/^(?=Output:)/m).filter(Boolean).map((record) =>
    Object.fromEntries(
      [...record.matchAll(/^(\w+):(.*)$/gm)].map(([, name, value]) => [name, value]),
    )
  );
}

/** A client that sends and receives raw lines. */
export class RawClient {
  // deno-lint-ignore no-explicit-any
  readonly messages: any[] = [];
  readonly closed: Promise<void>;
  #lastId = 0;

  private constructor(readonly socket: Deno.UnixConn, reads: boolean) {
    this.closed = reads ? this.#read().catch(() => {}) : Promise.resolve();
  }

  static async connect(path: string, { reads = true } = {}) {
    return new RawClient(await Deno.connect({ transport: "unix", path }), reads);
  }

  async send(data: string | Uint8Array) {
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    for (let at = 0; at < bytes.length;) at += await this.socket.write(bytes.subarray(at));
  }

  /** Sends a request, and returns its whole reply. */
  async call(method: string, params?: unknown) {
    const id = `call ${++this.#lastId}`;
    await this.send(requestLine(id, method, params));
    return await eventually(
      `${method} is answered`,
      () => this.messages.find((message) => message.id === id),
    );
  }

  notifications(method: string) {
    return this.messages.filter((message) => message.method === method).map(({ params }) => params);
  }

  async #read() {
    const [buffer, decoder] = [new Uint8Array(2 ** 16), new TextDecoder()];
    let text = "";
    for (let length; (length = await this.socket.read(buffer)) !== null;) {
      const lines = (text + decoder.decode(buffer.subarray(0, length), { stream: true })).split(
        "\n",
      );
      text = lines.pop()!;
      this.messages.push(...lines.map((line) => JSON.parse(line)));
    }
  }

  async [Symbol.asyncDispose]() {
    this.socket[Symbol.dispose]();
    await this.closed;
  }
}

export function requestLine(id: unknown, method: string, params?: unknown) {
  return `${JSON.stringify({ jsonrpc: "2.0", id, method, params })}\n`;
}

/** A real daemon, on a socket in a temporary folder. */
export class Daemon {
  readonly child: Deno.ChildProcess;
  readonly ended: Promise<{ code: number; stderr: string }>;
  hasEnded = false;

  constructor(
    readonly socket: string,
    { args = ["--socket", socket], env = {}, permissions = ["-A"] } = {},
  ) {
    this.child = new Deno.Command(Deno.execPath(), {
      args: ["run", "--no-prompt", ...permissions, DAEMON, ...args],
      env: { NO_COLOR: "1", ...env },
      stdout: "null",
      stderr: "piped",
    }).spawn();
    this.ended = Promise.all([this.child.status, new Response(this.child.stderr).text()]).then(
      ([{ code }, stderr]) => {
        this.hasEnded = true;
        return { code, stderr };
      },
    );
  }

  static async start(folder: Folder, ...args: string[]) {
    const socket = folder.path("syncline.sock");
    return await new Daemon(socket, { args: ["--socket", socket, ...args] }).ready();
  }

  async ready() {
    await eventually("the daemon listens", async () => {
      if (this.hasEnded) assert.fail(`the daemon ended: ${(await this.ended).stderr}`);
      return await isListening(this.socket);
    });
    return this;
  }

  connect(options = {}) {
    return RawClient.connect(this.socket, options);
  }

  async [Symbol.asyncDispose]() {
    // It may have ended by itself a moment ago.
    quietly(() => this.child.kill("SIGKILL"));
    await this.ended;
  }
}

export function isListening(path: string) {
  return Deno.connect({ transport: "unix", path }).then(
    (socket) => (socket.close(), true),
    () => false,
  );
}

/** Stops, at the end of an `await using` block, a daemon that the command started in `folder`. */
export function stoppingDaemon(folder: Folder) {
  return { [Symbol.asyncDispose]: async () => void await syncline(folder, ["daemon", "stop"]) };
}
