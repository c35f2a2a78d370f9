import { align, type Attribution, type Attributions } from "../align/alignment.ts";
import { type Clue, isMargin } from "../align/clues.ts";
import { excerptOf } from "../align/excerpts.ts";
import type { PageText } from "../align/page_text.ts";
import { type Token, tokenizeText } from "../align/tokens.ts";
import { lowerBound } from "../binary_search.ts";
import type { Precision } from "../index/query.ts";
import { distanceOutside, readingDistance } from "../index/rectangles.ts";
import { Edge, edgeOf, type Glyphs, rectangleOfGlyph } from "../pdf/glyphs.ts";
import { type Spot, spotOnLine } from "../source/translator.ts";
import type { Window } from "../source/window.ts";

/** A character of a source. Unless `precision` is `"word"`, only its line is meant. */
export interface TextHit {
  attribution: Attribution;
  offset: number;
  precision: Precision;
}

export function spotOfHit({ attribution: { source, text }, offset, precision }: TextHit): Spot {
  const spot = spotOnLine(source, text, text.lineAt(offset), offset);
  return { ...spot, isStandIn: precision === "near" };
}

/**
 * Where the character at a point was written. `window` is that of the records' own answer, if they
 * have one, and `onGraphic` says that they put a rule or a picture at the point.
 */
export async function searchClick(
  text: PageText,
  { x, y }: { x: number; y: number },
  window: Window | undefined,
  onGraphic: boolean,
): Promise<TextHit | undefined> {
  const { token, glyph, dx, dy } = nearestGlyph(text, x, y);
  const { width, height } = rectangleOfGlyph(text.glyphs, glyph);
  const size = Math.max(width, height);
  const isOnText = dx <= size && dy <= size / 2;
  if (onGraphic && dx + dy > size / 4) return undefined;

  const clue = text.clues[token];
  if (clue.kind === "foreign") return undefined;
  const near = (await text.aligned("near")).attributions;
  const looksFar = !window || (isOnText || isInList(clue)) && text.mayBeStored(token, near);
  const attributions = looksFar ? (await text.aligned("far")).attributions : near;
  const attribution = attributions[token];
  if (attribution && isOnText) {
    return hitAt(attribution, characterOf(text.tokens[token], glyph, share(text.glyphs, glyph, x)));
  }
  return hitBeside(text, attributions, token, window, isOnText);
}

/** What a click on or near a token gives by its neighbours, if they say more than the records. */
export function hitBeside(
  text: PageText,
  attributions: Attributions,
  token: number,
  window: Window | undefined,
  isOnText: boolean,
): TextHit | undefined {
  const clue = text.clues[token];
  if (clue.kind === "foreign" || clue.kind === "echo" && !isInList(clue)) return undefined;
  // A list's entries have taken their own rows, and the next one is from anywhere.
  let beside = isInList(clue)
    ? attributions[token]
    : nearestAttribution(text, attributions, token, true);
  if (!beside && !isInList(clue) && (!window || isOnText)) {
    const nearest = nearestAttribution(text, attributions, token, false);
    // The last row of a bibliography's entry may hold nothing that was matched.
    const isFetched = nearest?.source !== window?.source &&
      text.clues[attributions.indexOf(nearest)] === clue;
    if (!window || isFetched) beside = nearest;
  }
  if (!beside || window && !isInList(clue) && !isBetterThan(window, beside)) return undefined;
  return { attribution: beside, offset: beside.offsets[0], precision: "near" };
}

function isInList(clue: Clue): boolean {
  return clue.kind === "echo" && !isMargin(clue);
}

function hitAt(attribution: Attribution, character: number): TextHit {
  const { evidence, offsets } = attribution;
  const precision = evidence === "exact" ? "word" : evidence === "guess" ? "near" : "line";
  return { attribution, offset: offsets[character], precision };
}

/** The same from the text that a viewer says is at the click, for when the PDF cannot be read. */
export function searchClickHint(
  context: string,
  offset: number,
  window: Window,
  page: number,
): TextHit | undefined {
  const source = window.source.text();
  const tokens = tokenizeText(context);
  if (!source || tokens.length === 0) return undefined;
  const clue: Clue = { kind: "labelled", window };
  const attributions = align(tokens, tokens.map(() => clue), [
    excerptOf(window, source, page, tokens),
  ]);
  const token = tokens.findLastIndex(({ glyphs }, index) => index === 0 || glyphs[0] <= offset);
  const attribution = attributions[token];
  // Nothing stands around the context to say where a command's unknown output starts or ends.
  if (!attribution || attribution.evidence === "neighbours") return undefined;

  // With no page around it, context that stands twice in the window could be either.
  const { text: printed, anchors: offsets } = source.read().printed;
  const allowed = printed.slice(
    lowerBound(offsets, source.startOf(window.after + 1)),
    lowerBound(offsets, source.startOf(window.until + 1)),
  );
  const phrase = tokens.filter((_, index) => attributions[index]).map(({ text }) => text).join("");
  const isAmbiguous = allowed.indexOf(phrase) !== allowed.lastIndexOf(phrase);
  return isAmbiguous ? undefined : hitAt(attribution, characterOf(tokens[token], offset, 0));
}

/** A neighbour within a block, or one whose text was fetched from afar, says more than the label. */
function isBetterThan(window: Window, { source, text, offsets, inWindow }: Attribution): boolean {
  const line = text.lineAt(offsets[0]);
  return source === window.source
    ? line > window.after && line < window.line
    : !inWindow && isFetching(window);
}

/** Whether the labelled line has no text of its own, as `\printbibliography` has none. */
function isFetching({ source, line }: Window): boolean {
  return source.text()?.printedOn(line, line) === 0;
}

/** The attribution of the nearest token that has one, perhaps only on a token's own row. */
function nearestAttribution(
  { tokens, rows }: PageText,
  attributions: Attributions,
  token: number,
  isOnRow: boolean,
): Attribution | undefined {
  for (let step = 0; step < tokens.length; step++) {
    const others = [token + step, token - step].filter((other) =>
      !isOnRow || rows[other] === rows[token]
    );
    const found = others.find((other) => attributions[other]);
    if (found !== undefined || others.length === 0) return attributions[found!];
  }
  return undefined;
}

/**
 * Of glyphs that overlap at the point, the one whose middle is nearest wins. An accent or a
 * hyphen at a line's end is in no token, and so stands for the letter that it is next to.
 */
function nearestGlyph(
  { tokens, glyphs }: PageText,
  x: number,
  y: number,
): { token: number; glyph: number; dx: number; dy: number } {
  const best = { token: 0, glyph: 0, dx: 0, dy: 0, distance: Infinity, offCentre: Infinity };
  for (let token = 0; token < tokens.length; token++) {
    for (const glyph of tokens[token].glyphs) {
      const top = edgeOf(glyphs, glyph, Edge.Top);
      const bottom = edgeOf(glyphs, glyph, Edge.Bottom);
      const left = edgeOf(glyphs, glyph, Edge.Left);
      const right = edgeOf(glyphs, glyph, Edge.Right);
      const dx = distanceOutside(x, left, right);
      const dy = distanceOutside(y, top, bottom);
      const distance = readingDistance(dx, dy);
      if (distance > best.distance) continue;
      const offCentre = Math.abs(x - (left + right) / 2) + Math.abs(y - (top + bottom) / 2);
      if (distance < best.distance || offCentre < best.offCentre) {
        Object.assign(best, { token, glyph, dx, dy, distance, offCentre });
      }
    }
  }
  return best;
}

/** How far across a glyph a point is, from 0 to just under 1. */
function share(glyphs: Glyphs, glyph: number, x: number): number {
  const left = edgeOf(glyphs, glyph, Edge.Left);
  return Math.min(Math.max((x - left) / (edgeOf(glyphs, glyph, Edge.Right) - left), 0), 0.999) || 0;
}

/** The character of a token that a glyph stands for. A ligature is shared out evenly. */
function characterOf({ glyphs }: Token, glyph: number, across: number): number {
  const first = lowerBound(glyphs, glyph);
  const count = lowerBound(glyphs, glyph + 1) - first;
  return Math.min(first + Math.floor(across * count), glyphs.length - 1);
}
