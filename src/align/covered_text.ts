import { Levels } from "../index/levels.ts";
import type { Area } from "../index/rectangles.ts";
import { GlyphFlag, type Glyphs, rectangleAround, rectangleOfGlyph } from "../pdf/glyphs.ts";
import type { Token } from "./tokens.ts";

/** Neighbours graze each other by less than this share of their height. */
const RIM = 1 / 8;

/** In big points: a watermark's letters are at least this high and half as wide. */
const WATERMARK_HEIGHT = 40;

/** A large sign may have a limit or a label on it, but not so many words. */
const WORDS_ON_WATERMARK = 3;

/**
 * Leaves out what lies under a page's text, and would take its clicks: a watermark, and the text that
 * was cropped off a picture, which the PDF still holds.
 */
export function withoutCovered(tokens: Token[], glyphs: Glyphs): Token[] {
  const isInPicture = (token: Token): boolean =>
    (glyphs.flags[token.glyphs[0]] & GlyphFlag.InPicture) !== 0;
  const mayBeCovered = (token: Token): boolean => isInPicture(token) || isHuge(token, glyphs);
  if (!tokens.some(mayBeCovered)) return tokens;
  const text = new Levels(
    tokens.filter((token) => !mayBeCovered(token)).map((token) => coreOf(token, glyphs)),
  );
  return tokens.filter((token) =>
    !mayBeCovered(token) ||
    text.touching(coreOf(token, glyphs)).length < (isInPicture(token) ? 1 : WORDS_ON_WATERMARK)
  );
}

function isHuge(token: Token, glyphs: Glyphs): boolean {
  const { width, height } = rectangleOfGlyph(glyphs, token.glyphs[0]);
  return height >= WATERMARK_HEIGHT && width >= WATERMARK_HEIGHT / 2;
}

function coreOf(token: Token, glyphs: Glyphs): Area {
  const { x, y, width, height } = rectangleAround(glyphs, token.glyphs);
  const rim = RIM * Math.min(height, WATERMARK_HEIGHT);
  return { left: x + rim, right: x + width - rim, top: y + rim, bottom: y + height - rim };
}
