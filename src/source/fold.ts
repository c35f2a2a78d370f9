/** Characters that a PDF and its source spell differently, with the spelling that both get. */
const RESPELLED: Record<string, string> = {
  "‘": "'",
  "’": "'",
  "`": "'",
  "′": "'",
  "“": "''",
  "”": "''",
  '"': "''",
  "„": ",,",
  "‐": "-",
  "‑": "-",
  "−": "-",
  "–": "--",
  "—": "---",
  "ı": "i",
  "ȷ": "j",
  "ß": "ss",
  "ς": "σ",
  "∆": "δ",
  "∗": "*",
  "∣": "|",
  "‖": "∥",
  // `\dots` raises its dots between operators.
  "·": ".",
  "⋅": ".",
  "\u3008": "⟨",
  "\u3009": "⟩",
  "⩽": "≤",
  "⩾": "≥",
  "∘": "◦",
  "∙": "•",
  "∖": "\\",
  "⧵": "\\",
  "⟂": "⊥",
  "∶": ":",
  "⨿": "∐",
  "◊": "♢",
  "♦": "♢",
  "⊲": "◁",
  "⊳": "▷",
  "◻": "□",
  "⌀": "∅",
  "ħ": "h",
  // TeX's own fonts build these from several glyphs.
  "∉": "/∈",
  "≅": "∼=",
  "≐": ".=",
  "≔": ":=",
  "≕": "=:",
  "⊧": "|=",
  "⊨": "|=",
  "⋈": "▷◁",
  "⋯": "...",
  "⋮": "...",
  "⋱": "...",
  "↦": "|→",
  "↪": ",→",
  "↩": "←-",
  "⟵": "←-",
  "⟶": "-→",
  "⟷": "←→",
  "⟸": "⇐=",
  "⟹": "=⇒",
  "⟺": "⇐⇒",
  "⟼": "|-→",
};

/** Accents, whether combining or set as glyphs of their own, and everything invisible. */
const IGNORED = /[\p{M}\p{Z}\p{C}ˆˇˉ]/gu;

const ASCII = Array.from({ length: 128 }, (_, code) => foldSlowly(String.fromCharCode(code)));
const folded = new Map<number, string>();

/**
 * A character as alignment compares it: without case, accents or ligatures. TeX changes all three
 * on the way to the page. The result may be empty, or several characters.
 */
export function fold(codePoint: number): string {
  if (codePoint < 128) return ASCII[codePoint];
  let text = folded.get(codePoint);
  if (text === undefined) folded.set(codePoint, text = foldSlowly(String.fromCodePoint(codePoint)));
  return text;
}

function foldSlowly(character: string): string {
  const plain = RESPELLED[character] ??
    character.normalize("NFKD").toLowerCase().replace(IGNORED, "");
  return [...plain].map((part) => RESPELLED[part] ?? part).join("");
}

const WORD_CHARACTER = /[\p{L}\p{N}]/u;
const UNSPACED_SCRIPT = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}ー]/u;

/** Whether a folded code unit joins its neighbours in a word. Ideographs each stand alone. */
export function joinsWord(code: number): boolean {
  if (code < 128) return code >= 0x61 && code <= 0x7a || code >= 0x30 && code <= 0x39;
  const character = String.fromCharCode(code);
  return WORD_CHARACTER.test(character) && !UNSPACED_SCRIPT.test(character);
}

/** How many letters' worth of evidence a folded text is. An ideograph is as rare as three. */
export function weightOf(text: string): number {
  return text.length * (text.charCodeAt(0) >= 0x3040 && UNSPACED_SCRIPT.test(text[0]) ? 3 : 1);
}
