import { type Attribution, type Attributions, hasSymbol, isSymbol } from "../align/alignment.ts";
import type { PageText } from "../align/page_text.ts";
import { Role } from "../index/spans.ts";
import { Edge, edgeOf } from "../pdf/glyphs.ts";
import type { PlacedWord, SourceLine } from "./placed_word.ts";

/** A word, a symbol or a command's output on one baseline. */
export interface PageWord extends Omit<PlacedWord, "source"> {
  /** This, the column and the role are filled in once it has been answered. */
  source: SourceLine | undefined;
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
    // Nearly every token is one plain word, which a look at each letter would only confirm.
    const hasSymbols = attribution !== undefined && hasSymbol(attribution);
    for (let at = 0; at < own.length; at++) {
      // A ligature is one glyph for several characters.
      const glyph = own[at];
      if (at > 0 && glyph === own[at - 1]) continue;
      const offset = attribution ? attribution.offsets[at] : -1;
      const baseline = edgeOf(glyphs, glyph, Edge.Baseline);
      const isSameCall = attribution && last?.offset === offset && last.baseline === baseline &&
        last.attribution?.source === attribution.source &&
        last.attribution.evidence === attribution.evidence;
      const mayStart = at === 0 ||
        hasSymbols && (isSymbol(attribution, at) || isSymbol(attribution, at - 1));
      const left = edgeOf(glyphs, glyph, Edge.Left);
      const right = edgeOf(glyphs, glyph, Edge.Right);
      const top = edgeOf(glyphs, glyph, Edge.Top);
      const bottom = edgeOf(glyphs, glyph, Edge.Bottom);
      const end = glyph + 1;
      if (!last || mayStart && !isSameCall) {
        last = {
          left,
          right,
          top,
          bottom,
          first: glyph,
          end,
          baseline,
          token,
          attribution,
          offset,
          source: undefined,
          column: undefined,
          role: Role.Text,
        };
        words.push(last);
      } else {
        last.left = Math.min(last.left, left);
        last.right = Math.max(last.right, right);
        last.top = Math.min(last.top, top);
        last.bottom = Math.max(last.bottom, bottom);
        last.end = end;
      }
    }
  }
  return words;
}
