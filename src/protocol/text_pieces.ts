import { MAX_REQUEST_BYTES, type Status, type TextParams } from "./messages.ts";

/** JSON writes a control character as `\u0000`, and nothing else takes more. */
const MOST_BYTES_A_UNIT = 6;

/** More than the rest of a request takes. */
const ENVELOPE_BYTES = 128;

/** The `setText` requests for one text, each within the daemon's limit on a line. */
export function piecesOf({ input, text }: TextParams, daemon: Status | undefined): TextParams[] {
  const room = (daemon?.maxRequestBytes ?? MAX_REQUEST_BYTES) - ENVELOPE_BYTES;
  const units = Math.floor(room / MOST_BYTES_A_UNIT) - input.length;
  const canCut = typeof text === "string" && units > 0 && daemon?.features?.includes("more");
  if (!canCut) return [{ input, text }];
  const pieces: TextParams[] = [];
  let at = 0;
  for (; at + units < text.length; at += units) {
    pieces.push({ input, text: text.slice(at, at + units), more: true });
  }
  return [...pieces, { input, text: text.slice(at) }];
}
