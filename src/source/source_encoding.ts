import { quietly } from "../paths/disk.ts";

/** TeX's names for encodings, where the Encoding Standard has others. */
const LABELS: Record<string, string> = {
  latin9: "iso-8859-15",
  latin5: "iso-8859-9",
  ansinew: "windows-1252",
  applemac: "macintosh",
  isolatin: "windows-1252",
  gb: "gbk",
  bg5: "big5",
  jis: "euc-jp",
  ks: "euc-kr",
};

const DECLARATION =
  /^[^%\n]{0,80}?(?:\[([\w-]+)\]\{inputenc\}|\\inputencoding\{([\w-]+)\}|\\begin\{CJK\*?\}\{(\w+)\})|^%\s*!\s*TeX encoding\s*=\s*([\w-]+)/im;

/** The encoding that a source declares for itself, if there is a decoder for it. */
export function declaredEncoding(text: string): string | undefined {
  const name = DECLARATION.exec(text)?.slice(1).find(Boolean)?.toLowerCase();
  return name && quietly(() => new TextDecoder(LABELS[name] ?? name).encoding);
}

/** Decodes a source without its byte-order mark. `inherited` is what the main file declares. */
export function decodeSource(bytes: Uint8Array, inherited: () => string | undefined): string {
  const decode = (encoding: string): string => new TextDecoder(encoding).decode(bytes);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decode("utf-16le");
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decode("utf-16be");

  const utf8 = decode("utf-8");
  // A stray byte in a comment does not make a UTF-8 file something else.
  if (!utf8.includes("\ufffd") || 2 * count(utf8, /\ufffd/g) < count(utf8, /[\x80-\ufffc]/g)) {
    return utf8;
  }
  const declared = declaredEncoding(utf8) ?? inherited();
  return declared && declared !== "utf-8" ? decode(declared) : guess(decode);
}

/** Japanese shows by its kana, Chinese and Russian by whole words without a Latin letter. */
function guess(decode: (encoding: string) => string): string {
  const western = decode("windows-1252");
  const high = count(western, /[\x80-\uffff]/g);
  const fits = (text: string, script: RegExp, share: number): boolean =>
    !text.includes("\ufffd") && count(text, script) > high * share;
  for (const japanese of ["shift_jis", "euc-jp"].map(decode)) {
    if (fits(japanese, /[ぁ-ヶ]/g, 1 / 10)) return japanese;
  }
  if (count(western, /[\x80-\uffff]{3}/g) * 3 < high / 2) return western;
  const chinese = decode("gbk");
  return fits(chinese, /\p{Script=Han}/gu, 1 / 4) ? chinese : decode("windows-1251");
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}
