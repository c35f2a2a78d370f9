import { concat, slices } from "./bytes.ts";
import type { Problems } from "./problems.ts";

/** Gives the same bytes from the start on every call. Its reader may keep the chunks. */
export type ByteSource = () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * Compressed bytes written to the inflater at once. Small writes were measured fastest, and
 * they bound what highly compressed data can expand to in one step (about 8 MB).
 */
const FEED_BYTES = 8192;

/** Plain data is cut up too, so that its consumer can pause between chunks. */
const PLAIN_BYTES = 2 ** 18;

export function isGzip(start: Uint8Array): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

/** Yields the source's content, inflated if it is gzip data. */
export async function* decompress(
  source: ByteSource,
  problems: Problems,
): AsyncGenerator<Uint8Array> {
  if (!isGzip(await firstBytes(source))) {
    for await (const chunk of source()) yield* slices(chunk, PLAIN_BYTES);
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

export async function readAll(source: ByteSource): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of source()) chunks.push(chunk);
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
  const feed = async (): Promise<void> => {
    for await (const chunk of source()) {
      for (const slice of slices(chunk, FEED_BYTES)) {
        // Node queues thousands of writes unless each is awaited.
        await writer.write(slice as Uint8Array<ArrayBuffer>);
      }
    }
    await writer.close();
  };
  const fed = feed().catch((error) => writer.abort(error)).catch(() => {});
  try {
    yield* readable;
  } finally {
    // The source has closed its file by the time that this settles.
    await fed;
  }
}
