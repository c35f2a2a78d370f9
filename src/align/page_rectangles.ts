import type { Rectangle } from "../index/query.ts";
import { joinRows, union } from "../index/rectangles.ts";
import type { Origins } from "./alignment.ts";
import { GlyphFlag, rectangleOf } from "../pdf/glyphs.ts";
import type { PageText } from "./page_text.ts";
import type { Source } from "../source/sources.ts";

/** A range of offsets in a source. */
export interface Range {
  source: Source;
  from: number;
  to: number;
}

/** The most tokens that a reference, a citation or a symbol within a line is taken to print. */
const LONGEST_INSERTION = 8;

/** The rectangles of the text that a range of the source put on a page, a row each. */
export function rectanglesOfRange(text: PageText, origins: Origins, range: Range): Rectangle[] {
  const own = tokensIn(text, origins, range);
  const tokens = own.flatMap((token, index) => {
    const next = own[index + 1] ?? token;
    const inserted = next - token > LONGEST_INSERTION + 1 ? [] : sequence(token + 1, next);
    return inserted.some((other) => origins[other]) ? [token] : [token, ...inserted];
  });
  return rowsOf(text, tokens);
}

/** The rectangles of the word that a range touches: two if it is hyphenated, the touched one first. */
export function rectanglesOfWord(text: PageText, origins: Origins, range: Range): Rectangle[] {
  const continues = (token: number): boolean => {
    const [before, after] = [origins[token - 1], origins[token]];
    if (!before || before.source !== after?.source) return false;
    if (!text.tokens[token - 1].isWord || !text.tokens[token].isWord) return false;
    // Only an accent or a hyphenation point may stand inside a word.
    const between = before.text.text.slice(before.end, after.offsets[0]);
    return before.end <= after.offsets[0] && /^[{}]*(\\[-'`"^~=./][{}]*)?$/.test(between);
  };
  return tokensIn(text, origins, range).flatMap((token) => {
    let [first, last] = [token, token];
    while (continues(first)) first--;
    while (continues(last + 1)) last++;
    const parts = (from: number, to: number): Rectangle[] => rowsOf(text, sequence(from, to + 1));
    const rows = parts(first, last);
    return [...rows.splice(parts(first, token).length - 1, 1), ...rows];
  });
}

/** The tokens written in a range. Echoes count only where the text itself is not on the page. */
function tokensIn(text: PageText, origins: Origins, { source, from, to }: Range): number[] {
  const found: number[] = [];
  origins.forEach((origin, token) => {
    if (origin?.source === source && origin.offsets[0] < to && origin.end > from) found.push(token);
  });
  const original = found.filter((token) => text.clues[token].kind !== "echo");
  return original.length > 0 ? original : found;
}

function rowsOf({ glyphs, tokens }: PageText, chosen: number[]): Rectangle[] {
  const pieces = chosen.map((token) =>
    tokens[token].glyphs.map((glyph) => rectangleOf(glyphs, glyph)).reduce(union)
  );
  const isSideways = chosen.every((token) =>
    glyphs.flags[tokens[token].glyphs[0]] & GlyphFlag.Sideways
  );
  return isSideways ? joinRows(pieces.map(transpose)).map(transpose) : joinRows(pieces);
}

function transpose({ x, y, width, height }: Rectangle): Rectangle {
  return { x: y, y: x, width: height, height: width };
}

function sequence(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, step) => from + step);
}
