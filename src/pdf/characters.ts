import type { Drawn } from "./reading_order.ts";
import { wholeOf } from "./tex_fonts.ts";

/** In the font's size. */
const THINNEST_SPACE = 0.15;

/** Grave, circumflex and tilde. */
const COMBINING = new Map([[0x60, 0x300], [0x5e, 0x302], [0x7e, 0x303]]);

/** What the characters of one text object share. */
export interface Style {
  /** Its place in the page's content, or `undefined` inside an included form. */
  rank: number | undefined;
  font: number;
  /** The vector from the baseline up by the font's size. */
  upX: number;
  upY: number;
}

/** One character, in the PDF's coordinates. */
export interface Character extends Drawn {
  /** Its place in PDFium's text, where neighbours have no space between them. */
  index: number;
  style: Style;
  top: number;
  bottom: number;
}

/** Makes one character of a tall delimiter, whose pieces stand on top of each other. */
export function joinPieces(characters: Character[]): Character[] {
  let last: Character | undefined;
  let lastIsPiece = false;
  return characters.filter((character) => {
    const whole = wholeOf(character.codePoint);
    const isStacked = last !== undefined && (whole !== undefined || lastIsPiece) &&
      last.style.font === character.style.font && Math.abs(last.left - character.left) < 1 &&
      character.top > last.bottom - 1 && character.bottom < last.top + 1;
    if (isStacked) {
      last!.top = Math.max(last!.top, character.top);
      last!.bottom = Math.min(last!.bottom, character.bottom);
      return false;
    }
    last = character;
    lastIsPiece = whole !== undefined;
    character.codePoint = whole ?? character.codePoint;
    return true;
  });
}

/** A font may name an accent as ASCII does, which would make it a quote or a sign within its word. */
export function markAccents(characters: Character[]): Character[] {
  for (let at = 0; at + 1 < characters.length; at++) {
    const { codePoint, left, right } = characters[at];
    const combining = COMBINING.get(codePoint);
    if (combining === undefined) continue;
    const base = characters[at + 1];
    const middle = (left + right) / 2;
    const isOver = base.left < middle && middle < base.right && base.style.upX === 0 &&
      Math.abs(base.baseline - characters[at].baseline) < base.style.upY / 2;
    if (isOver) characters[at].codePoint = combining;
  }
  return characters;
}

/** Control codes and the private area say nothing of what a glyph shows. */
export function isMeaningless(code: number): boolean {
  return code < 0x20 || code >= 0x7f && code < 0xa0 || code >= 0xd800 && code < 0xf900 ||
    code >>> 0 >= 0xf0000;
}

/** PDFium sees no spaces in text that is drawn from right to left. */
export function adjoin(before: Character, after: Character): boolean {
  const { font, upX, upY } = before.style;
  return Math.abs(after.index - before.index) === 1 && font === after.style.font &&
    upX === after.style.upX && upY === after.style.upY &&
    (upX !== 0 || before.left - after.right < THINNEST_SPACE * Math.abs(upY));
}
