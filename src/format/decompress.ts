import { concat, isGzip, release, slices } from "./bytes.ts";
import type { Problems } from "./problems.ts";

/** Gives the same bytes from the start on every call. A chunk lasts until the next is asked for. */
export type ByteSource = () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Data moves in pieces of about this size, which stay in the cache and reuse freed memory. */
const CHUNK_BYTES = 2 ** 18;

/** Deflate expands a thousandfold at most, so no more than this is fed at once. */
const LARGEST_FEED = 2 ** 16;

/** Deno's stream is done with an input once the write resolves, and shares no output's buffer. */
const STREAM_KEEPS_NO_BUFFERS = "Deno" in globalThis;

/** Yields the source's content, inflated if it is gzip data, in chunks that last as its own do. */
export async function* decompress(
  source: ByteSource,
  problems: Problems,
): AsyncGenerator<Uint8Array> {
  if (!isGzip(await firstBytes(source))) {
    for await (const chunk of source()) yield* slices(chunk, CHUNK_BYTES);
    return;
  }
  let delivered = 0;
  try {
    for await (const chunk of inflateNatively(source)) {
      delivered += chunk.length;
      yield chunk;
    }
  } catch {
    // The native stream rejects all but one whole member, and may drop output as it does.
    const { inflateMembers } = await import("./gzip_members.ts");
    for await (const chunk of inflateMembers(await readAll(source), problems)) {
      if (chunk.length > delivered) yield chunk.subarray(delivered);
      delivered = Math.max(0, delivered - chunk.length);
    }
  }
}

async function readAll(source: ByteSource): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of source()) chunks.push(chunk.slice());
  return concat(chunks);
}

async function firstBytes(source: ByteSource): Promise<Uint8Array> {
  let start: Uint8Array = new Uint8Array();
  for await (const chunk of source()) {
    start = concat([start, chunk.subarray(0, 2)]);
    if (start.length >= 2) break;
  }
  return start;
}

async function* inflateNatively(source: ByteSource): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  let [bytesIn, bytesOut] = [1, 16];
  const feed = async (): Promise<void> => {
    for await (const chunk of source()) {
      for (let at = 0; at < chunk.length;) {
        const size = Math.min(LARGEST_FEED, Math.ceil(CHUNK_BYTES * bytesIn / bytesOut));
        const piece = chunk.subarray(at, at += size) as Uint8Array<ArrayBuffer>;
        await writer.write(STREAM_KEEPS_NO_BUFFERS ? piece : piece.slice());
        bytesIn += piece.length;
      }
    }
    await writer.close();
  };
  const fed = feed().catch((error) => writer.abort(error)).catch(() => {});
  try {
    for await (const chunk of readable) {
      bytesOut += chunk.length;
      yield chunk;
      if (STREAM_KEEPS_NO_BUFFERS) release(chunk);
    }
  } finally {
    // The source has closed its file by the time that this settles.
    await fed;
  }
}
