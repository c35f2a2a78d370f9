import type { DocumentParams } from "../../protocol/messages.ts";
import type { DaemonLink } from "../daemon_link.ts";

/** A batch of pages takes a daemon a tenth of a second, after it has loaded the build. */
export const DAEMON_PATIENCE_MS = 60_000;

/** The sharpened text of a build from the daemon, which remembers the pages of the last one. */
export async function sharpenedByDaemon(
  link: DaemonLink,
  params: DocumentParams & { columns: boolean; build: string },
): Promise<AsyncIterable<Uint8Array>> {
  await link.request("sharpen", params, DAEMON_PATIENCE_MS);
  return pagesFrom(link);
}

async function* pagesFrom(link: DaemonLink): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let batch = await link.request("sharpenedText", {}, DAEMON_PATIENCE_MS);
  while (batch.chunks.length > 0) {
    // The daemon works on the next batch while this one is compressed.
    const next = link.request("sharpenedText", {}, DAEMON_PATIENCE_MS);
    next.catch(() => {});
    for (const chunk of batch.chunks) yield encoder.encode(chunk);
    batch = await next;
  }
}
