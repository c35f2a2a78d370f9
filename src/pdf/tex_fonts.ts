// TeX's older fonts have no Unicode mapping, so PDFium gives their character codes as they are.

/** The ligatures, quotes and dashes of the OT1 and T1 encodings. Letters are in ASCII's places. */
const TEXT = table(
  "\x0b\x0c\x0d\x0e\x0f\x10\x11\x15\x16\x19\x1b\x1c\x1d\x1e\x1f",
  "ﬀﬁﬂﬃﬄ“”–—ıﬀﬁﬂﬃﬄ",
);

/** The large operators, roots and brackets of the OMX encoding, in their several sizes. */
const LARGE_SYMBOLS = table(
  'PXQYRZHIS[T\\LMNOpqrs\x10\x12\x11\x13!h\x14"i\x15#',
  "∑∑∏∏∫∫∮∮⋃⋃⋂⋂⨁⨁⨂⨂√√√√(()))[[[]]]",
);

/** `hangs` says that the glyph is below its baseline, as only the large symbols are. */
export function unicodeOf(code: number, hangs: boolean): number {
  return (hangs ? LARGE_SYMBOLS : TEXT).get(code) ?? (code >>> 0 <= 0x10ffff ? code : 0);
}

function table(codes: string, meanings: string): Map<number, number> {
  return new Map([...codes].map((code, index) => [code.charCodeAt(0), meanings.charCodeAt(index)]));
}
