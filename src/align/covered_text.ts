import { Levels } from "../index/levels.ts";
import type { Area } from "../index/rectangles.ts";
import { GlyphFlag, type Glyphs, rectangleAround } from "../pdf/glyphs.ts";
import type { Token } from "./tokens.ts";

/** Neighbours graze each other by less than this share of their height. */
const GRAZING = 1 / 8;

/** Text that is so many times higher than another is a watermark, and hides nothing. */
const WATERMARK = 3;

/**
 * Leaves out a picture's text where the page has its own. A cropped picture still holds the text
 * that was cut off, which lies unseen under the paragraphs around it.
 */
export function withoutCovered(tokens: Token[], glyphs: Glyphs): Token[] {
  const isOwn = (token: Token): boolean => !(glyphs.flags[token.glyphs[0]] & GlyphFlag.InPicture);
  if (tokens.every(isOwn)) return tokens;
  const own = new Levels(tokens.filter(isOwn).map((token) => coreOf(token, glyphs)));
  return tokens.filter((token) => {
    if (isOwn(token)) return true;
    const core = coreOf(token, glyphs);
    const highest = WATERMARK * (core.bottom - core.top);
    return own.touching(core).every(({ top, bottom }) => bottom - top > highest);
  });
}

function coreOf(token: Token, glyphs: Glyphs): Area {
  const { x, y, width, height } = rectangleAround(glyphs, token.glyphs);
  const rim = GRAZING * height;
  return { left: x + rim, right: x + width - rim, top: y + rim, bottom: y + height - rim };
}
