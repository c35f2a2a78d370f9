import type { DaemonLink } from "../../deno/daemon_link.ts";
import type { Located } from "../../paths/locate.ts";
import type { DocumentParams } from "../../protocol/messages.ts";
import type { Subject } from "./subject.ts";

/** A batch of pages takes a daemon a tenth of a second, after it has loaded the build. */
export const DAEMON_PATIENCE_MS = 60_000;

/** The daemon works on these while one is being compressed. */
const BATCHES_AHEAD = 3;

/**
 * The newest build as the daemon has it, which remembers the pages of the last one. It is
 * `undefined` if the daemon has another build, or one that needs little work or none.
 */
export async function daemonSubject(
  link: DaemonLink,
  located: Located,
  params: DocumentParams & { columns: boolean },
): Promise<Subject | undefined> {
  const { build, pages, inputs, sharpened } = await link.request(
    "info",
    params,
    DAEMON_PATIENCE_MS,
  );
  if (build !== located.facts.signature || sharpened) return undefined;
  async function text(): Promise<AsyncIterable<Uint8Array>> {
    await link.request("sharpen", { ...params, build }, DAEMON_PATIENCE_MS);
    return pagesFrom(link);
  }
  return { located, pages, inputs, isSharp: false, text, close(): void {} };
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
