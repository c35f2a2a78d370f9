// TeX's older fonts often have no Unicode mapping, and PDFium then gives their codes as they are.

/** The characters of one of TeX's font encodings, by code. */
export type Encoding = ReadonlyMap<number, number>;

/** Stands for a glyph that is there, but is not known. */
export const UNKNOWN = 0xfffd;

/** The ligatures, quotes and dashes of OT1 and T1. Letters are in ASCII's places. */
const TEXT = encoding({ 0x0b: "ﬀﬁﬂﬃﬄ“”", 0x15: "–—", 0x19: "ı", 0x1b: "ﬀﬁﬂﬃﬄ" });

/** OML: mathematical letters. A hook is spelled as a comma or a hyphen, as `fold` expects. */
const LETTERS = encoding({
  0x00: "ΓΔΘΛΞΠΣΥΦΨΩαβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ↼↽⇀⇁,-▷◁",
  0x3a: ".,</>⋆∂",
  0x5b: "♭♮♯⌣⌢ℓ",
  0x7b: "ıȷ℘\u20d7",
});

/** OMS: symbols. */
const SYMBOLS = encoding({
  0x00: "−·×∗÷⋄±∓⊕⊖⊗⊘⊙◯∘•≍≡⊆⊇≤≥⪯⪰∼≈⊂⊃≪≫≺≻←→↑↓↔↗↘≃⇐⇒⇑⇓⇔↖↙∝′∞∈∋△▽\u0338|∀∃¬∅ℜℑ⊤⊥ℵ",
  0x5b: "∪∩⊎∧∨⊢⊣⌊⌋⌈⌉{}⟨⟩|∥↕⇕\\≀√⨿∇∫⊔⊓⊑⊒§†‡¶♣♢♡♠",
});

/** OMX: large operators, roots, wide accents, and delimiters in their sizes and pieces. */
export const LARGE_SYMBOLS: Encoding = encoding({
  0x00: "()[]⌊⌋⌈⌉{}⟨⟩⏐‖/\\()()[]⌊⌋⌈⌉{}⟨⟩/\\()[]⌊⌋⌈⌉{}⟨⟩/\\/\\⎛⎞⎡⎤⎣⎦⎢⎥⎧⎫⎩⎭⎨⎬⎪⏐",
  0x40: "⎝⎠⎜⎟⟨⟩⨆⨆∮∮⨀⨀⨁⨁⨂⨂∑∏∫⋃⋂⨄⋀⋁∑∏∫⋃⋂⨄⋀⋁∐∐\u0302\u0302\u0302\u0303\u0303\u0303",
  0x68: "[]⌊⌋⌈⌉{}√√√√⎷⏐⏐‖↑↓\u0311\u0311\u032e\u032e⇑⇓",
});

/** The pieces that tall delimiters are stacked from, in Unicode and in Adobe's private area. */
const PIECES = new Map([
  ...encoding({ 0x239b: "((()))[[[]]]{{{{}}}", 0x23b7: "√", 0x23d0: "|", 0x2016: "‖" }),
  ...encoding({ 0xf8eb: "((([[[{{{{", 0xf8f6: ")))]]]}}}" }),
]);

/** The encoding of a font of mathematics, by the names of Computer Modern and its imitators. */
export function encodingOf(fontName: string): Encoding | undefined {
  if (/CMEX|MathExtension|[tp]xb?ex$/i.test(fontName)) return LARGE_SYMBOLS;
  if (/CMB?SY|MathSymbols|[tp]xb?sy$/i.test(fontName)) return SYMBOLS;
  return /CMMI|MathItalic|[tp]xb?mi$/i.test(fontName) ? LETTERS : undefined;
}

/** The character behind a code that its font does not map. */
export function decode(code: number, known: Encoding = TEXT): number {
  return known.get(code) ?? code;
}

/** The delimiter that a character is a piece of. */
export function wholeOf(codePoint: number): number | undefined {
  return codePoint < 0x2016 ? undefined : PIECES.get(codePoint);
}

/** Each key is the code of its text's first character. */
function encoding(ranges: Record<number, string>): Encoding {
  return new Map(
    Object.entries(ranges).flatMap(([first, text]) =>
      [...text].map((character, step) => [Number(first) + step, character.codePointAt(0)!])
    ),
  );
}
