import type { Rectangle } from "../index/query.ts";
import { union } from "../index/rectangles.ts";
import { Edge, edgeOf, rectangleOf } from "../pdf/glyphs.ts";
import { isSymbol, type Origin, type Origins } from "./alignment.ts";
import type { PageText } from "./page_text.ts";

/** A word, a symbol or a command's output on one baseline. */
export interface PageWord extends Rectangle {
  baseline: number;
  origin: Origin;
  /** Where it starts in the source. */
  offset: number;
  isEcho: boolean;
}

/** The pieces of a page that a click can tell apart, in the order that TeX set them. */
export function wordsOf({ glyphs, tokens, clues }: PageText, origins: Origins): PageWord[] {
  const words: PageWord[] = [];
  tokens.forEach((token, index) => {
    const origin = origins[index];
    if (!origin) return;
    const isEcho = clues[index].kind === "echo";
    token.glyphs.forEach((glyph, at) => {
      if (glyph === token.glyphs[at - 1]) return;
      const offset = origin.offsets[at];
      const baseline = edgeOf(glyphs, glyph, Edge.Baseline);
      const last = words[words.length - 1];
      const continues = at > 0
        ? offset === last.offset || !isSymbol(origin, at) && !isSymbol(origin, at - 1)
        : last !== undefined && last.origin === origins[index - 1] &&
          last.origin.source === origin.source && last.offset === offset &&
          last.baseline === baseline;
      const rectangle = rectangleOf(glyphs, glyph);
      if (continues) Object.assign(last, union(last, rectangle), { origin });
      else words.push({ ...rectangle, baseline, origin, offset, isEcho });
    });
  });
  return words;
}
