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
  // Each token takes its share of this: a list grown by itself has room for 17.
  const owners: number[] = [];
  let text = "";
  let inWord = false;
  function endToken(): void {
    if (text !== "") tokens.push({ text, glyphs: owners.slice(-text.length), isWord: inWord });
    text = "";
  }
  for (let glyph = 0; glyph < codePoints.length; glyph++) {
    if (flags[glyph] & GlyphFlag.StartsPiece) endToken();
    const folded = fold(codePoints[glyph]);
    if (folded === "") continue;
    const mayJoin: boolean = inWord && text !== "";
    const isWord: boolean = joinsWord(folded.charCodeAt(0)) ||
      mayJoin && isInnerPoint(codePoints, flags, glyph);
    if (!(isWord && mayJoin)) endToken();
    inWord = isWord;
    text += folded;
    for (let at = 0; at < folded.length; at++) owners.push(glyph);
  }
  endToken();
  return tokens;
}

/** Numbers the rows of tokens. A token is on the row of the last if either reaches the other's baseline. */
export function rowsOf(tokens: Token[], glyphs: Glyphs): number[] {
  const reaches = (one: number, other: number): boolean => {
    const baseline = edgeOf(glyphs, other, Edge.Baseline);
    return edgeOf(glyphs, one, Edge.Top) <= baseline &&
      baseline <= edgeOf(glyphs, one, Edge.Bottom);
  };
  const rows: number[] = [];
  for (let token = 0, row = 0; token < tokens.length; token++) {
    const own = tokens[token].glyphs[0];
    const last = token > 0 ? tokens[token - 1].glyphs[0] : own;
    rows.push(reaches(own, last) || reaches(last, own) ? row : ++row);
  }
  return rows;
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
