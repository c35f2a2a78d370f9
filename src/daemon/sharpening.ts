import { SyncTexError } from "../error.ts";

/** A reply holds about this much text, so that the client can compress one while the next is made. */
const REPLY_BYTES = 2 ** 19;

/** The sharpened text that one client is reading. A new one takes the place of the last. */
export class Sharpening {
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;

  begin(text: ReadableStream<Uint8Array>): void {
    this.end();
    this.#reader = text.getReader();
  }

  /** The next pages, or none after the last. */
  async next(): Promise<string[]> {
    const reader = this.#reader;
    if (!reader) {
      throw new SyncTexError("invalid-argument", 'There is no text to read: send "sharpen" first');
    }
    const pages: string[] = [];
    try {
      for (let bytes = 0; bytes < REPLY_BYTES;) {
        const { value } = await reader.read();
        if (!value) break;
        bytes += value.length;
        pages.push(new TextDecoder().decode(value));
      }
    } catch (error) {
      if (this.#reader === reader) this.end();
      throw error;
    }
    if (pages.length === 0 && this.#reader === reader) this.end();
    return pages;
  }

  end(): void {
    this.#reader?.cancel().catch(() => {});
    this.#reader = undefined;
  }
}
