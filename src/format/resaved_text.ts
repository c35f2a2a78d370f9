import { concat, CR, LF, toBinaryString } from "./bytes.ts";

type Chunks = AsyncGenerator<Uint8Array>;

/** Enough for the first line, in any encoding. */
const HEAD_BYTES = 128;

/**
 * Undoes what saving a file again in a shell or an editor may have done: UTF-16 becomes UTF-8, and
 * bare carriage returns become line feeds. An engine's own bytes pass through untouched.
 */
export async function asWritten(chunks: Chunks): Promise<Chunks> {
  let [head, text] = await peek(chunks);
  const encoding = /^(\xff\xfe|[ -~\r\n]\0)/.test(head)
    ? "utf-16le"
    : /^(\xfe\xff|\0[ -~\r\n])/.test(head) && "utf-16be";
  if (encoding) [head, text] = await peek(toUtf8(text, encoding));
  return /^[^\n]*\r[^\r\n]/.test(head) ? toLineFeeds(text) : text;
}

/** The first bytes as a binary string, and all the chunks still. */
async function peek(chunks: Chunks): Promise<[string, Chunks]> {
  let start: Uint8Array = new Uint8Array();
  while (start.length < HEAD_BYTES) {
    const { done, value } = await chunks.next();
    if (done) break;
    start = concat([start, value]);
  }
  async function* all(): Chunks {
    try {
      yield start;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return [toBinaryString(start.subarray(0, HEAD_BYTES)), all()];
}

async function* toUtf8(chunks: Chunks, encoding: string): Chunks {
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
}

async function* toLineFeeds(chunks: Chunks): Chunks {
  let previous = 0;
  for await (const chunk of chunks) {
    const converted = new Uint8Array(chunk.length);
    let length = 0;
    for (const byte of chunk) {
      if (byte !== LF || previous !== CR) converted[length++] = byte === CR ? LF : byte;
      previous = byte;
    }
    yield converted.subarray(0, length);
  }
}
