import { type Attribution, type Attributions, isSymbol } from "../align/alignment.ts";
import type { PageText } from "../align/page_text.ts";
import { Edge, edgeOf, type Glyphs } from "../pdf/glyphs.ts";
import type { Area } from "./placed_word.ts";

/** A word, a symbol or a command's output on one baseline. */
export interface PageWord {
  glyphs: Area[];
  baseline: number;
  /** The token that it starts in. */
  token: number;
  attribution: Attribution | undefined;
  /** Where it starts in the source, if it has an attribution. */
  offset: number;
}

/** The pieces of a page that a click can tell apart, in the order that TeX set them. */
export function wordsOf({ glyphs, tokens }: PageText, attributions: Attributions): PageWord[] {
  const words: PageWord[] = [];
  let last: PageWord | undefined;
  for (let token = 0; token < tokens.length; token++) {
    const attribution = attributions[token];
    const own = tokens[token].glyphs;
    for (let at = 0; at < own.length; at++) {
      // A ligature is one glyph for several characters.
      if (at > 0 && own[at] === own[at - 1]) continue;
      const offset = attribution ? attribution.offsets[at] : -1;
      const baseline = edgeOf(glyphs, own[at], Edge.Baseline);
      const isSameCall = attribution && last?.offset === offset && last.baseline === baseline &&
        last.attribution?.source === attribution.source;
      const mayStart = at === 0 ||
        attribution && (isSymbol(attribution, at) || isSymbol(attribution, at - 1));
      if (mayStart && !isSameCall) {
        words.push(last = { glyphs: [], baseline, token, attribution, offset });
      }
      last!.glyphs.push(areaOfGlyph(glyphs, own[at]));
    }
  }
  return words;
}

function areaOfGlyph(glyphs: Glyphs, glyph: number): Area {
  return {
    left: edgeOf(glyphs, glyph, Edge.Left),
    right: edgeOf(glyphs, glyph, Edge.Right),
    top: edgeOf(glyphs, glyph, Edge.Top),
    bottom: edgeOf(glyphs, glyph, Edge.Bottom),
  };
}
