import { constants, crc32, createInflateRaw } from "node:zlib";
import { messageOf, SyncTexError } from "../error.ts";
import { isGzip } from "./bytes.ts";
import type { Problems } from "./problems.ts";

const Flag = { HeaderCrc: 2, Extra: 4, Name: 8, Comment: 16 } as const;
const FIXED_HEADER_BYTES = 10;
const TRAILER_BYTES = 8;

/** Inflates gzip data that is cut off, has several members, or is followed by other bytes. */
export async function* inflateMembers(
  data: Uint8Array,
  problems: Problems,
): AsyncGenerator<Uint8Array> {
  let rest = data;
  while (isGzip(rest)) {
    const body = rest.subarray(headerLength(rest));
    const inflater = createInflateRaw({ finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 16 });
    let checksum = 0;
    try {
      for await (const chunk of inflater.end(body)) {
        checksum = crc32(chunk, checksum);
        // The scanner is fastest when it sees one class of array.
        yield new Uint8Array(chunk);
      }
    } catch (error) {
      throw corrupt(messageOf(error));
    }
    rest = body.subarray(inflater.bytesWritten);
    if (rest.length < TRAILER_BYTES) return problems.warn(null, "the gzip data is cut off");
    if (new DataView(rest.buffer, rest.byteOffset).getUint32(0, true) !== checksum) {
      throw corrupt("wrong checksum");
    }
    rest = rest.subarray(TRAILER_BYTES);
  }
  if (rest.length > 0) {
    problems.warn(
      null,
      `${rest.length} bytes after the gzip data are ignored. ` +
        "If the reference's update added them, repeat it with syncline update",
    );
  }
}

/** See RFC 1952, section 2.3. A header that is cut off takes up all of `member`. */
function headerLength(member: Uint8Array): number {
  const flags = member[3];
  let length = FIXED_HEADER_BYTES;
  if (flags & Flag.Extra) length += 2 + (member[length] | member[length + 1] << 8);
  for (const text of [Flag.Name, Flag.Comment]) {
    if (flags & text) length = member.indexOf(0, length) + 1 || member.length;
  }
  return flags & Flag.HeaderCrc ? length + 2 : length;
}

function corrupt(reason: string): SyncTexError {
  return new SyncTexError(
    "corrupt",
    `The gzip data is damaged (${reason}). Run TeX again with -synctex=1`,
  );
}
