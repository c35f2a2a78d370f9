import { SyncTexError } from "../error.ts";
import { timeSlicer } from "../time_slice.ts";

/** A reply holds about this much text, so that the client can compress one while the next is made. */
const REPLY_BYTES = 2 ** 19;

/** A page that is being worked out gives no text yet, but the client must hear of it in time. */
const REPLY_PAGES = 64;

/** The sharpened text that one client is reading. A new one takes the place of the last. */
export class Sharpening {
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #last: Promise<unknown> = Promise.resolve();

  begin(text: ReadableStream<Uint8Array>): void {
    this.end();
    this.#reader = text.getReader();
  }

  /** The next pages, or none after the last. Calls that overlap take turns. */
  next(): Promise<string[]> {
    const reader = this.#reader;
    if (!reader) {
      throw new SyncTexError("invalid-argument", 'There is no text to read: send "sharpen" first');
    }
    const read = (): Promise<string[]> => readSome(reader);
    const pages = this.#last.then(read, read);
    this.#last = pages;
    return pages;
  }

  end(): void {
    this.#reader?.cancel().catch(() => {});
    this.#reader = undefined;
  }
}

async function readSome(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<string[]> {
  const pages: string[] = [];
  // Pages that are remembered come without any waiting, which would hold up other clients.
  const pause = timeSlicer();
  for (let bytes = 0; bytes < REPLY_BYTES && pages.length < REPLY_PAGES; await pause()) {
    const { value } = await reader.read();
    if (!value) break;
    bytes += value.length;
    pages.push(new TextDecoder().decode(value));
  }
  return pages;
}
