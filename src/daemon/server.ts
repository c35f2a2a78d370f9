import { denoHost } from "../deno/host.ts";
import { PdfThread } from "../deno/pdf_thread.ts";
import { lstatIfPresent } from "../deno/system.ts";
import type { SocketAddress } from "../protocol/socket_address.ts";
import { sleep } from "../time_slice.ts";
import { Service } from "./service.ts";
import { type Channel, Session, type SessionLimits } from "./session.ts";
import { claimSocket } from "./socket.ts";

/** How long replies under way may take once the daemon is told to stop. */
const GRACE_MS = 2000;

export interface ServerOptions extends SessionLimits {
  cacheBytes: number;
  /** Stop after this long without a client. */
  idleMs: number | undefined;
}

/** The daemon's life: its connections, and the ways in which it ends. */
export class Server {
  #options: ServerOptions;
  #service: Service;
  #sessions = new Set<Session>();
  #stopping = Promise.withResolvers<void>();
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: ServerOptions) {
    const pdfium = new PdfThread();
    const stop = (): void => this.#stopping.resolve();
    this.#options = options;
    this.#service = new Service(
      denoHost((path) => pdfium.open(path)),
      { ...options, onShutdown: stop },
    );
    Deno.addSignalListener("SIGINT", stop);
    if (Deno.build.os === "windows") return;
    Deno.addSignalListener("SIGTERM", stop);
    Deno.addSignalListener("SIGHUP", stop);
  }

  async serveSocket(address: SocketAddress): Promise<void> {
    const listener = await claimSocket(address);
    const claimed = lstatIfPresent(address.path)?.ino;
    const accepting = this.#acceptAll(listener);
    this.#restartIdleTimer();
    await this.#stopping.promise;
    // Deno removes the path once the last `accept` has failed, even if it is another daemon's by now.
    if (lstatIfPresent(address.path)?.ino === claimed) {
      listener.close();
      await accepting;
    }
    await this.#finishReplies();
  }

  async serveStdio(): Promise<void> {
    const session = this.#serve({
      read: (into) => Deno.stdin.read(into),
      write: (bytes) => Deno.stdout.write(bytes),
      close: () => this.#stopping.resolve(),
    });
    await Promise.race([session, this.#stopping.promise]);
    await this.#finishReplies();
  }

  async #acceptAll(listener: Deno.Listener): Promise<void> {
    while (true) {
      try {
        this.#serve(await listener.accept());
      } catch (error) {
        if (error instanceof Deno.errors.BadResource) return;
        // Out of descriptors, most likely. Some will come free.
        await sleep(50);
      }
    }
  }

  async #serve(channel: Channel): Promise<void> {
    const session = new Session(channel, this.#service, this.#options);
    this.#sessions.add(session);
    this.#restartIdleTimer();
    await session.run();
    this.#sessions.delete(session);
    this.#restartIdleTimer();
  }

  #restartIdleTimer(): void {
    const { idleMs } = this.#options;
    clearTimeout(this.#idleTimer);
    if (idleMs === undefined || this.#sessions.size > 0) return;
    this.#idleTimer = setTimeout(() => this.#stopping.resolve(), Math.min(idleMs, 2 ** 31 - 1));
  }

  async #finishReplies(): Promise<void> {
    const settled = Promise.all([...this.#sessions].map((session) => session.settled()));
    await Promise.race([settled, sleep(GRACE_MS)]);
  }
}
