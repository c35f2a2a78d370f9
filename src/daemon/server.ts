import { denoHost } from "../deno/host.ts";
import { report } from "../deno/output.ts";
import { PdfThread } from "../deno/pdf_thread.ts";
import type { Channel } from "../deno/platform/platform.ts";
import { quietly } from "../paths/disk.ts";
import type { SocketAddress } from "../protocol/address.ts";
import { sleep } from "../time_slice.ts";
import { watchInstallation } from "./installation.ts";
import { Service } from "./service.ts";
import { Session, type SessionLimits } from "./session.ts";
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
  #hasInstallationChanged = watchInstallation();
  #sessions = new Set<Session>();
  #stopping = Promise.withResolvers<void>();
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(options: ServerOptions) {
    this.#options = options;
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      // Not every system has all three.
      quietly(() => Deno.addSignalListener(signal, () => this.#stopping.resolve()));
    }
  }

  async serveSocket(address: SocketAddress): Promise<void> {
    const listener = await claimSocket(address);
    const service = this.#newService(listener.proof);
    listener.accept((channel) => this.#serve(channel, service));
    this.#restartIdleTimer();
    await this.#stopping.promise;
    await listener.close();
    await this.#finishReplies();
  }

  async serveStdio(): Promise<void> {
    const channel: Channel = {
      read: (into) => Deno.stdin.read(into),
      write: (bytes) => Deno.stdout.write(bytes),
      close: () => this.#stopping.resolve(),
    };
    await Promise.race([this.#serve(channel, this.#newService()), this.#stopping.promise]);
    await this.#finishReplies();
  }

  #newService(proof?: string): Service {
    const pdfium = new PdfThread();
    return new Service(
      denoHost((path) => pdfium.open(path)),
      { ...this.#options, proof, onShutdown: () => this.#stopping.resolve() },
    );
  }

  /** Takes no more requests once its own code has gone. Clients then start the version that they have. */
  #whileInstalled(channel: Channel): Channel {
    return {
      read: async (into) => {
        const length = await channel.read(into);
        if (!this.#hasInstallationChanged()) return length;
        report(
          "syncline: the daemon stops, because Syncline was removed or upgraded. Start it again",
        );
        this.#stopping.resolve();
        return null;
      },
      write: (bytes) => channel.write(bytes),
      close: () => channel.close(),
    };
  }

  async #serve(channel: Channel, service: Service): Promise<void> {
    const session = new Session(this.#whileInstalled(channel), service, this.#options);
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
