import type { DaemonLink } from "../../deno/daemon_link.ts";
import type { Located } from "../../paths/locate.ts";
import type { Order } from "./order.ts";
import type { Subject } from "./subject.ts";

/** A batch of pages takes a daemon a tenth of a second, after it has loaded the build. */
const DAEMON_PATIENCE_MS = 60_000;

/** The daemon works on these while one is being compressed. */
const BATCHES_AHEAD = 3;

/**
 * The newest build as the daemon has it, which remembers the pages of the last one. It is
 * `undefined` if the daemon has another build, or one that needs little work or none.
 */
export type DaemonSubject = (located: Located) => Subject | undefined;

/** Sets the daemon to work at once, so that this process can load the rest of its code meanwhile. */
export async function startInDaemon(
  link: DaemonLink,
  { document, columns }: Order,
): Promise<DaemonSubject> {
  const { build, pages, inputs, sharpened } = await link.request(
    "info",
    document,
    DAEMON_PATIENCE_MS,
  );
  if (sharpened) return () => undefined;
  const startedAt = performance.now();
  const started = link.request("sharpen", { ...document, columns, build }, DAEMON_PATIENCE_MS);
  // A failure is thrown when the text is asked for.
  started.catch(() => {});
  const text = (): Promise<AsyncIterable<Uint8Array>> => started.then(() => pagesFrom(link));
  return (located) =>
    build === located.facts.signature
      ? { located, pages, inputs, isSharp: false, startedAt, text, close(): void {} }
      : undefined;
}

async function* pagesFrom(link: DaemonLink): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  const asked: Promise<{ chunks: string[] }>[] = [];
  while (true) {
    while (asked.length < BATCHES_AHEAD) {
      asked.push(link.request("sharpenedText", {}, DAEMON_PATIENCE_MS));
      // A failure is thrown when its turn comes.
      asked[asked.length - 1].catch(() => {});
    }
    const { chunks } = await asked.shift()!;
    if (chunks.length === 0) return;
    for (const chunk of chunks) yield encoder.encode(chunk);
  }
}
