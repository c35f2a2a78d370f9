import type { LiveDocument } from "./live_document.ts";

/**
 * A document's states as server-sent events. Nothing is queued: a slow reader gets the latest
 * state when it next reads.
 */
export function stateStream(live: LiveDocument, onEnd: () => void): ReadableStream<Uint8Array> {
  let sent: string | undefined;
  let wake = (): void => {};
  const onChange = (): void => wake();
  live.events.addEventListener("change", onChange);
  return new ReadableStream({
    async pull(controller): Promise<void> {
      while (JSON.stringify(live.state) === sent) await new Promise<void>((done) => wake = done);
      sent = JSON.stringify(live.state);
      controller.enqueue(new TextEncoder().encode(`data: ${sent}\n\n`));
    },
    cancel(): void {
      live.events.removeEventListener("change", onChange);
      onEnd();
    },
  }, { highWaterMark: 0 });
}
