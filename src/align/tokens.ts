import { fold, joinsWord } from "../source/fold.ts";
import { Edge, edgeOf, GlyphFlag, type Glyphs } from "../pdf/glyphs.ts";

/** What alignment matches in one step: a word, or a single symbol or ideograph. */
export interface Token {
  /** Folded. */
  text: string;
  /** The glyph behind each character of `text`. A ligature appears several times. */
  glyphs: number[];
  isWord: boolean;
}

export function tokenize({ codePoints, flags }: Pick<Glyphs, "codePoints" | "flags">): Token[] {
  const tokens: Token[] = [];
  let word: Token | undefined;
  for (let glyph = 0; glyph < codePoints.length; glyph++) {
    if (flags[glyph] & GlyphFlag.StartsPiece) word = undefined;
    const text = fold(codePoints[glyph]);
    if (text === "") continue;
    const isWord = joinsWord(text.charCodeAt(0)) ||
      word !== undefined && isInnerPoint(codePoints, flags, glyph);
    const token = isWord && word ? word : { text: "", glyphs: [], isWord };
    if (token !== word) tokens.push(token);
    token.text += text;
    while (token.glyphs.length < token.text.length) token.glyphs.push(glyph);
    word = isWord ? token : undefined;
  }
  return tokens;
}

/** Numbers the rows of tokens. A token is on the row of the last if either reaches the other's baseline. */
export function rowsOf(tokens: Token[], glyphs: Glyphs): number[] {
  const reaches = (one: number, other: number): boolean => {
    const baseline = edgeOf(glyphs, other, Edge.Baseline);
    return edgeOf(glyphs, one, Edge.Top) <= baseline &&
      baseline <= edgeOf(glyphs, one, Edge.Bottom);
  };
  let row = 0;
  return tokens.map(({ glyphs: [own] }, at) => {
    const last = at > 0 ? tokens[at - 1].glyphs[0] : own;
    return reaches(own, last) || reaches(last, own) ? row : ++row;
  });
}

/** The point in "3.1" must not be taken for the one that ends the sentence. */
function isInnerPoint(codePoints: Uint32Array, flags: Uint8Array, glyph: number): boolean {
  const isDigit = (at: number): boolean => codePoints[at] >= 0x30 && codePoints[at] <= 0x39;
  return codePoints[glyph] === 0x2e && isDigit(glyph - 1) && isDigit(glyph + 1) &&
    !(flags[glyph + 1] & GlyphFlag.StartsPiece);
}

/** Tokens of text that a viewer passed along. Each code point is a glyph. */
export function tokenizeText(text: string): Token[] {
  const characters = [...text];
  return tokenize({
    codePoints: Uint32Array.from(characters, (character) => character.codePointAt(0)!),
    flags: Uint8Array.from(
      characters,
      (character) => /\s/.test(character) ? GlyphFlag.StartsPiece : 0,
    ),
  });
}
