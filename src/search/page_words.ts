import { type Attribution, type Attributions, isSymbol } from "../align/alignment.ts";
import type { PageText } from "../align/page_text.ts";
import type { Rectangle } from "../index/query.ts";
import { Edge, edgeOf, type Glyphs } from "../pdf/glyphs.ts";

/** A word, a symbol or a command's output on one baseline. */
export interface PageWord extends Rectangle {
  baseline: number;
  attribution: Attribution;
  /** Where it starts in the source. */
  offset: number;
  isEcho: boolean;
}

/** The pieces of a page that a click can tell apart, in the order that TeX set them. */
export function wordsOf(
  { glyphs, tokens, clues }: PageText,
  attributions: Attributions,
): PageWord[] {
  const words: PageWord[] = [];
  let last: PageWord | undefined;
  for (let token = 0; token < tokens.length; token++) {
    const attribution = attributions[token];
    if (!attribution) last = undefined;
    for (let at = 0; attribution && at < attribution.offsets.length; at++) {
      const glyph = tokens[token].glyphs[at];
      const offset = attribution.offsets[at];
      const baseline = edgeOf(glyphs, glyph, Edge.Baseline);
      const isSameCall = last?.offset === offset && last.baseline === baseline &&
        last.attribution.source === attribution.source;
      if (
        !last ||
        !isSameCall && (at === 0 || isSymbol(attribution, at) || isSymbol(attribution, at - 1))
      ) {
        const [x, y] = [edgeOf(glyphs, glyph, Edge.Left), edgeOf(glyphs, glyph, Edge.Top)];
        const isEcho = clues[token].kind === "echo";
        words.push(last = { x, y, width: 0, height: 0, baseline, attribution, offset, isEcho });
      }
      widen(last, glyphs, glyph);
    }
  }
  return words;
}

function widen(word: Rectangle, glyphs: Glyphs, glyph: number): void {
  const right = Math.max(word.x + word.width, edgeOf(glyphs, glyph, Edge.Right));
  const bottom = Math.max(word.y + word.height, edgeOf(glyphs, glyph, Edge.Bottom));
  word.x = Math.min(word.x, edgeOf(glyphs, glyph, Edge.Left));
  word.y = Math.min(word.y, edgeOf(glyphs, glyph, Edge.Top));
  word.width = right - word.x;
  word.height = bottom - word.y;
}
