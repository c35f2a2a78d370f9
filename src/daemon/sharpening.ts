import { SyncTexError } from "../error.ts";
import { timeSlicer } from "../time_slice.ts";

/** A reply holds about this much text, so that the client can compress one while the next is made. */
const REPLY_BYTES = 2 ** 19;

/** A page that is being worked out gives no text yet, but the client must hear of it in time. */
const REPLY_PAGES = 64;

/** The sharpened text that one client is reading. A new one takes the place of the last. */
export class Sharpening {
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  /** The next reply, which is made before it is asked for. */
  #ahead: Promise<string[]> = Promise.resolve([]);

  begin(text: ReadableStream<Uint8Array>): void {
    this.end();
    this.#reader = text.getReader();
    this.#readAhead(this.#reader, Promise.resolve());
  }

  /** The next pages, or none after the last. Calls that overlap take turns. */
  next(): Promise<string[]> {
    if (!this.#reader) {
      throw new SyncTexError("invalid-argument", 'There is no text to read: send "sharpen" first');
    }
    const pages = this.#ahead;
    this.#readAhead(this.#reader, pages);
    return pages;
  }

  end(): void {
    this.#reader?.cancel().catch(() => {});
    this.#reader = undefined;
  }

  #readAhead(reader: ReadableStreamDefaultReader<Uint8Array>, after: Promise<unknown>): void {
    const read = (): Promise<string[]> => readSome(reader);
    this.#ahead = after.then(read, read);
    // Whoever asks for it learns of a failure.
    this.#ahead.catch(() => {});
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
