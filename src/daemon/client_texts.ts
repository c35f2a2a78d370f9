import { Buffer } from "node:buffer";
import { SyncTexError } from "../error.ts";
import type { TextParams } from "../protocol/messages.ts";
import type { Buffers, BufferText } from "../source/buffers.ts";

/** What even an empty text counts for, so that the limit bounds their number too. */
const LEAST_BYTES = 2 ** 12;

interface Held extends BufferText {
  /** As the client spelled it. */
  input: string;
  bytes: number;
}

/** The unsaved texts of one connection. */
export class ClientTexts {
  #maxBytes: number;
  #held: ReadonlyMap<string, Held> = new Map();
  /** The pieces so far of a long text. Past the limit, only their number of bytes is kept. */
  #begun: { input: string; text: string; bytes: number } | undefined;

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** A snapshot: a query that is under way never sees a text that was sent after it. */
  get buffers(): Buffers {
    return this.#held;
  }

  /** `path` is where `input` really is. A text over the limit changes nothing. */
  set({ input, text, more }: TextParams, path: string): void {
    const begun = this.#begun?.input === input ? this.#begun : { input, text: "", bytes: 0 };
    this.#begun = undefined;
    if (text === null) return this.#hold(input, path, null);
    const bytes = begun.bytes + Buffer.byteLength(text);
    const fits = bytes <= this.#maxBytes;
    if (more) this.#begun = { input, text: fits ? begun.text + text : "", bytes };
    if (!fits) throw this.#overLimit(input);
    if (!more) this.#hold(input, path, begun.text + text);
  }

  #hold(input: string, path: string, text: string | null): void {
    if (this.#held.get(path)?.text === text) return;
    // A link may have led elsewhere when the same name was last sent.
    const kept = new Map(
      [...this.#held].filter(([at, held]) => at !== path && held.input !== input),
    );
    if (text !== null) {
      kept.set(path, {
        text,
        input,
        bytes: Math.max(Buffer.byteLength(input + text), LEAST_BYTES),
      });
    }
    if (kept.values().reduce((sum, { bytes }) => sum + bytes, 0) > this.#maxBytes) {
      throw this.#overLimit(input);
    }
    this.#held = kept;
  }

  #overLimit(input: string): SyncTexError {
    return new SyncTexError(
      "limit",
      `Cannot hold the text of "${input}": this connection's texts would be over the limit of ` +
        `${this.#maxBytes} bytes. Set others to null, or raise the daemon's --max-text-bytes`,
    );
  }
}
