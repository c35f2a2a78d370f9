import { Buffer } from "node:buffer";
import {
  AbstractMessageReader,
  type DataCallback,
  type Disposable,
  type Message,
} from "./protocol.ts";

const HEADER = /content-length: *(\d{1,9})\r?\n(?:[\w-]+:.*\r?\n)*\r?\n/i;

/** No header is longer, so no more is kept of bytes that hold none. */
const MOST_HEADER_BYTES = 1024;

/**
 * Cuts a stream into messages. The package's own reader never finds its place again after a frame
 * with a wrong header; this one goes on at the next `Content-Length`.
 */
export class FrameReader extends AbstractMessageReader {
  #input: ReadableStream<Uint8Array>;
  #unread: Uint8Array[] = [];
  #unreadBytes = 0;
  /** The length of the body that is under way. */
  #expected: number | undefined;

  constructor(input: ReadableStream<Uint8Array>) {
    super();
    this.#input = input;
  }

  listen(callback: DataCallback): Disposable {
    // An editor that has gone is as good as one that said so, after all that it did say.
    const exit = { jsonrpc: "2.0", method: "exit" };
    this.#read(callback).catch(() => {}).then(() => callback(exit));
    return { dispose: () => this.dispose() };
  }

  async #read(callback: DataCallback): Promise<void> {
    for await (const chunk of this.#input) {
      this.#unread.push(chunk);
      this.#unreadBytes += chunk.length;
      while (this.#unreadBytes >= (this.#expected ?? 1)) {
        const bytes = this.#unread.length > 1 ? Buffer.concat(this.#unread) : this.#unread[0];
        const isBody = this.#expected !== undefined;
        const rest = bytes.subarray(isBody ? this.#body(bytes, callback) : this.#header(bytes));
        [this.#unread, this.#unreadBytes] = [[rest], rest.length];
        if (!isBody && this.#expected === undefined && rest.length <= MOST_HEADER_BYTES) break;
      }
    }
  }

  /** Returns how many bytes it used. */
  #header(bytes: Uint8Array): number {
    const start = bytes.subarray(0, 2 * MOST_HEADER_BYTES);
    const header = HEADER.exec(new TextDecoder("latin1").decode(start));
    if (!header) return Math.max(0, start.length - MOST_HEADER_BYTES);
    this.#expected = Number(header[1]);
    return header.index + header[0].length;
  }

  /** A body that is not JSON is not used up, since a length that is too great hides a header in it. */
  #body(bytes: Uint8Array, callback: DataCallback): number {
    const body = bytes.subarray(0, this.#expected);
    this.#expected = undefined;
    try {
      callback(JSON.parse(new TextDecoder().decode(body)) as Message);
      return body.length;
    } catch (error) {
      this.fireError(error);
      return 0;
    }
  }
}
