import { SyncTexError } from "../error.ts";
import { isGzip } from "./bytes.ts";
import type { ByteSource } from "./decompress.ts";

/** SyncTeX data in any of the usual containers. Gzip is detected by content. */
export type SyncTexData =
  | string
  | Uint8Array
  | ArrayBuffer
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>;

/** Lends `data` to `use` as a source that can be read again, and releases a stream afterwards. */
export async function withByteSource<T>(
  data: SyncTexData,
  use: (source: ByteSource) => Promise<T>,
): Promise<T> {
  if (typeof data === "string") data = new TextEncoder().encode(data);
  if (data instanceof ArrayBuffer || data instanceof Uint8Array) {
    const bytes = data instanceof Uint8Array
      ? new Uint8Array(data.buffer, data.byteOffset, data.length)
      : new Uint8Array(data);
    return await use(() => [bytes]);
  }
  if (!(Symbol.asyncIterator in Object(data))) throw notBytes(data);
  const stream = data[Symbol.asyncIterator]();
  try {
    return await use(replayable(stream));
  } finally {
    await stream.return?.();
  }
}

/** Only gzip data is ever read twice beyond its first two bytes, so only that is remembered. */
function replayable(stream: AsyncIterator<Uint8Array>): ByteSource {
  const seen: Uint8Array[] = [];
  const start: number[] = [];
  let failure: { error: unknown } | undefined;
  return async function* (): AsyncGenerator<Uint8Array> {
    yield* seen;
    while (true) {
      if (failure) throw failure.error;
      const { done, value } = await stream.next().catch((error) => {
        failure = { error };
        throw error;
      });
      if (done) return;
      if (!(value instanceof Uint8Array)) throw (failure = { error: notBytes(value) }).error;
      // A copy, because some producers refill one buffer, and `Buffer` has another `slice`.
      const chunk = new Uint8Array(value);
      if (start.length < 2 || isGzip(Uint8Array.from(start))) seen.push(chunk);
      if (start.length < 2) start.push(...chunk.subarray(0, 2));
      yield chunk;
    }
  };
}

function notBytes(value: unknown): SyncTexError {
  return new SyncTexError(
    "invalid-argument",
    `Cannot parse a value of type ${typeof value}: expected text, bytes or a stream of bytes`,
  );
}
