import { type Attributions, isSymbol } from "../align/alignment.ts";
import { isEcho, type PageText } from "../align/page_text.ts";
import type { Rectangle } from "../index/query.ts";
import { joinRows, union } from "../index/rectangles.ts";
import { Edge, edgeOf, GlyphFlag, type Glyphs, rectangleAround } from "../pdf/glyphs.ts";
import type { Source } from "../source/sources.ts";

/** A range of offsets in a source. */
export interface Range {
  source: Source;
  from: number;
  to: number;
}

/** Finds what a range of a source put on a page. */
export type Finder = (text: PageText, attributions: Attributions, range: Range) => Rectangle[];

/** The most tokens that a reference, a citation or a symbol within a line is taken to print. */
const LONGEST_INSERTION = 8;

/** A delimiter this high, in big points, would join all the rows of its matrix. */
const TALL = 36;

/** No operator's limit is wider than this. */
const WIDEST_LIMIT = 120;

/** The text of a line, with whatever stands unexplained within it: a rectangle for each row. */
export const rectanglesOfLine: Finder = (text, attributions, range) =>
  rowsOfLine(text, attributions, tokensToShow(text, attributions, writtenIn(attributions, range)));

/** Those of a line's tokens that stand for it on a page. */
export function tokensToShow(
  text: PageText,
  attributions: Attributions,
  tokens: number[],
): number[] {
  // A number or a heading that is only taken to be the line's says less than its own text.
  const exact = tokens.filter((token) => attributions[token]!.evidence === "exact");
  return withoutEchoes(text, attributions, exact.length > 0 ? exact : tokens);
}

/** `rectanglesOfLine`, given its `tokensToShow`. */
export function rowsOfLine(text: PageText, attributions: Attributions, own: number[]): Rectangle[] {
  // The point after a footnote comes first on the page, and is not what its line is about.
  const isStray = !text.tokens[own[0]]?.isWord && own[1] - own[0] > LONGEST_INSERTION + 1;
  if (isStray) own = [...own.slice(1), own[0]];
  const tokens: number[] = [];
  own.forEach((token, index) => {
    tokens.push(token);
    const gap = index + 1 < own.length ? own[index + 1] - token - 1 : 0;
    if (gap <= 0 || gap > LONGEST_INSERTION) return;
    const inserted = sequence(token + 1, token + 1 + gap);
    if (inserted.every((other) => attributions[other]?.evidence !== "exact")) {
      tokens.push(...inserted);
    }
  });
  const pieces = tokens.map((token) => text.tokens[token].glyphs);
  const level = pieces.filter((piece) => !isTall(text.glyphs, piece[0]));
  return joinLimits(rowsOf(text, level.length > 0 ? level : pieces));
}

/** The delimiters that `rowsOfLine` leaves out. */
export function tallPieces({ tokens, glyphs }: PageText, own: number[]): Rectangle[] {
  const tall = own.filter((token) => isTall(glyphs, tokens[token].glyphs[0]));
  return tall.length < own.length
    ? tall.map((one) => rectangleAround(glyphs, tokens[one].glyphs))
    : [];
}

function isTall(glyphs: Glyphs, glyph: number): boolean {
  return edgeOf(glyphs, glyph, Edge.Bottom) - edgeOf(glyphs, glyph, Edge.Top) >= TALL;
}

/** Just the glyphs that a symbol or a call printed. */
export const rectanglesOfGlyphs: Finder = (text, attributions, range) =>
  rowsOf(
    text,
    tokensIn(text, attributions, range).map((token) =>
      text.tokens[token].glyphs.filter((_, at) => holds(range, attributions[token]!.offsets[at]))
    ),
  );

/** The word that a range touches: two rectangles if it is hyphenated, the touched one first. */
export const rectanglesOfWord: Finder = (text, attributions, range) => {
  const continues = (token: number): boolean => {
    const [before, after] = [attributions[token - 1], attributions[token]];
    if (!before || before.source !== after?.source) return false;
    if (!text.tokens[token - 1].isWord || !text.tokens[token].isWord) return false;
    // Only an accent or a hyphenation point may stand inside a word, and two arguments are two words.
    const between = before.text.text.slice(before.end, after.offsets[0]);
    return before.end <= after.offsets[0] && !isSymbol(before, before.offsets.length - 1) &&
      !isSymbol(after, 0) && !between.includes("}{") &&
      /^[{}]*(\\[-'`"^~=./][{}]*)?$/.test(between);
  };
  const parts = (from: number, to: number): Rectangle[] =>
    rowsOf(text, text.tokens.slice(from, to + 1).map(({ glyphs }) => glyphs));
  return tokensIn(text, attributions, range).flatMap((token) => {
    let [first, last] = [token, token];
    while (continues(first)) first--;
    while (continues(last + 1)) last++;
    const rows = parts(first, last);
    return [...rows.splice(parts(first, token).length - 1, 1), ...rows];
  });
};

/** The tokens that are known to be the very text of a range. */
function tokensIn(text: PageText, attributions: Attributions, range: Range): number[] {
  const exact = writtenIn(attributions, range)
    .filter((token) => attributions[token]!.evidence === "exact");
  return withoutEchoes(text, attributions, exact);
}

function writtenIn(attributions: Attributions, range: Range): number[] {
  const found: number[] = [];
  attributions.forEach((attribution, token) => {
    if (attribution?.source !== range.source) return;
    if (attribution.offsets.some((offset) => holds(range, offset))) found.push(token);
  });
  return found;
}

/** Echoes count only where the text itself is not on the page. */
function withoutEchoes(text: PageText, attributions: Attributions, tokens: number[]): number[] {
  const original = tokens.filter((token) => !isEcho(text, attributions, token));
  return original.length > 0 ? original : tokens;
}

function holds({ from, to }: Range, offset: number): boolean {
  return offset >= from && offset < to;
}

/** Joins pieces of text, each given by its glyphs. */
function rowsOf({ glyphs }: PageText, chosen: number[][]): Rectangle[] {
  const pieces = chosen.map((piece) => rectangleAround(glyphs, piece));
  const isSideways = chosen.every((piece) => glyphs.flags[piece[0]] & GlyphFlag.Sideways);
  return isSideways ? joinRows(pieces.map(transpose)).map(transpose) : joinRows(pieces);
}

/** An operator and its limits are centred on each other, and are one thing to a reader. */
function joinLimits(rows: Rectangle[]): Rectangle[] {
  const joined: Rectangle[] = [];
  for (const row of rows) {
    const above = joined.at(-1);
    const isStacked = above && Math.max(above.width, row.width) < WIDEST_LIMIT &&
      Math.abs(above.x + above.width / 2 - row.x - row.width / 2) < 1 &&
      Math.abs(row.y - above.y - above.height) < row.height / 2;
    joined.push(isStacked ? union(joined.pop()!, row) : row);
  }
  return joined;
}

function transpose({ x, y, width, height }: Rectangle): Rectangle {
  return { x: y, y: x, width: height, height: width };
}

function sequence(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, step) => from + step);
}
