import { Buffer } from "node:buffer";

const utf16 = (text: string) => Buffer.from(text, "utf16le");

/** What shells and editors make of a file's text. */
export const RESAVED: Record<string, (text: string) => Uint8Array> = {
  "Windows PowerShell": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16BE": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE without a byte-order mark": utf16,
  "UTF-16BE without a byte-order mark": (text) => utf16(text).swap16(),
  "carriage returns": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "carriage returns in UTF-16": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r")}`),
  "carriage returns, then CRLF": (text) =>
    Buffer.from(text.replace("\n", "\r").replaceAll("\n", "\r\n")),
};
