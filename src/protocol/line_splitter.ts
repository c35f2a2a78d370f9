import { concat, LF } from "../format/bytes.ts";

/** Stands for a line that was over the limit, and is gone. */
export const TOO_LONG: unique symbol = Symbol("too long");

/** Cuts bytes into lines in bounded memory. Lines stay bytes, so that bad UTF-8 spoils only one. */
export class LineSplitter {
  #maxBytes: number;
  #parts: Uint8Array[] = [];
  #length = 0;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** A line that is too long is reported as soon as that is known. `chunk` may be reused after. */
  *push(chunk: Uint8Array): Generator<Uint8Array | typeof TOO_LONG> {
    for (let at = 0; at < chunk.length;) {
      const lineFeed = chunk.indexOf(LF, at);
      const end = lineFeed < 0 ? chunk.length : lineFeed;
      const wasTooLong = this.#length > this.#maxBytes;
      this.#length += end - at;
      if (this.#length <= this.#maxBytes) this.#parts.push(new Uint8Array(chunk.subarray(at, end)));
      else if (!wasTooLong) yield TOO_LONG;
      if (lineFeed >= 0) yield* this.flush();
      at = end + 1;
    }
  }

  /** Gives the line under way, for input that ends without a line feed. */
  *flush(): Generator<Uint8Array> {
    const line = this.#length <= this.#maxBytes && concat(this.#parts);
    this.#parts = [];
    this.#length = 0;
    if (line) yield line;
  }
}
