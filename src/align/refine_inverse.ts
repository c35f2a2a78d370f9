import { lowerBound } from "../binary_search.ts";
import type { Precision } from "../index/query.ts";
import { distanceOutside, readingDistance } from "../index/rectangles.ts";
import { align, type Origin, type Origins } from "./alignment.ts";
import type { Clue, Window } from "./clues.ts";
import { excerptOf } from "./excerpts.ts";
import { Edge, edgeOf, type Glyphs, rectangleOf } from "../pdf/glyphs.ts";
import type { PageText } from "./page_text.ts";
import { type Token, tokenizeText } from "./tokens.ts";

/** A character of a source. Unless `precision` is `"word"`, only its line is meant. */
export interface TextHit {
  origin: Origin;
  offset: number;
  precision: Precision;
}

/**
 * Where the character at a point was written. `window` is that of the records' own answer, and
 * `onGraphic` says that they put a rule or a picture at the point.
 */
export async function refineInverse(
  text: PageText,
  { x, y }: { x: number; y: number },
  window: Window,
  onGraphic: boolean,
): Promise<TextHit | undefined> {
  if (text.tokens.length === 0) return undefined;
  const { glyph, dx, dy } = nearestGlyph(text.glyphs, x, y);
  const { width, height } = rectangleOf(text.glyphs, glyph);
  const size = Math.max(width, height);
  const isOnText = dx <= size && dy <= size / 2;
  if (onGraphic && dx + dy > size / 4) return undefined;

  const [token, character] = characterOf(text.tokens, glyph, share(text.glyphs, glyph, x));
  const clue = text.clues[token];
  if (clue.kind === "foreign") return undefined;
  const isListing = clue.kind === "echo" && clue.isListing;
  const near = await text.origins("near");
  const looksFar = !near[token] && (isOnText || isListing) && text.mayBeFar(token, near);
  const origins = looksFar ? await text.origins("far") : near;
  const origin = origins[token];
  if (origin && isOnText) {
    return {
      origin,
      offset: origin.offsets[character],
      precision: origin.generated ? "line" : "word",
    };
  }
  if (clue.kind === "echo" && !isListing) return undefined;

  const between = isOnText && !isListing && betweenNeighbours(origins, token);
  if (between) return between;
  // The records would lead to a generated listing, or to the closing line of a block.
  const beside = nearestOnRow(text, origins, token);
  const isBetter = beside && (isListing || isInsideBlock(beside, window));
  return isBetter ? { origin: beside, offset: beside.offsets[0], precision: "near" } : undefined;
}

/** The same from the text that a viewer says is at the click, for when the PDF cannot be read. */
export function inverseFromContext(
  context: string,
  offset: number,
  window: Window,
  page: number,
): TextHit | undefined {
  const source = window.source.text();
  const tokens = tokenizeText(context);
  if (!source || tokens.length === 0) return undefined;
  const clue: Clue = { kind: "labelled", window };
  const origins = align(tokens, tokens.map(() => clue), [excerptOf(window, source, page, tokens)]);
  const [token, character] = characterOf(tokens, offset, 0);
  const origin = origins[token];
  if (!origin) return undefined;

  // With no page around it, context that stands twice in the window could be either.
  const { text: printed, offsets } = source.read().printed;
  const allowed = printed.slice(
    lowerBound(offsets, source.startOf(window.after + 1)),
    lowerBound(offsets, source.startOf(window.until + 1)),
  );
  const phrase = tokens.filter((_, index) => origins[index]).map(({ text }) => text).join("");
  const isAmbiguous = allowed.indexOf(phrase) !== allowed.lastIndexOf(phrase);
  return isAmbiguous ? undefined : { origin, offset: origin.offsets[character], precision: "word" };
}

function isInsideBlock({ source, text, offsets }: Origin, window: Window): boolean {
  const line = text.lineAt(offsets[0]);
  return source === window.source && line > window.after && line < window.line;
}

/** The origin of the nearest token that has one, among those level with a token. */
function nearestOnRow(
  { tokens, glyphs }: PageText,
  origins: Origins,
  token: number,
): Origin | undefined {
  const baseline = edgeOf(glyphs, tokens[token].glyphs[0], Edge.Baseline);
  const isLevel = (other: number): boolean =>
    edgeOf(glyphs, tokens[other].glyphs[0], Edge.Top) <= baseline &&
    baseline <= edgeOf(glyphs, tokens[other].glyphs[0], Edge.Bottom);
  for (let step = 0; step < tokens.length; step++) {
    const found = [token + step, token - step].find((other) => origins[other] && isLevel(other));
    if (found !== undefined) return origins[found];
  }
  return undefined;
}

/** A macro's output between two pieces of one source line comes from that line too. */
function betweenNeighbours(origins: Origins, token: number): TextHit | undefined {
  const before = origins.findLast((origin, index) => index < token && origin);
  const after = origins.find((origin, index) => index > token && origin);
  if (!before || before.source !== after?.source || before.end > after.offsets[0]) return undefined;
  const isOneLine = before.text.lineAt(before.end - 1) === after.text.lineAt(after.offsets[0]);
  // Text that ran on without a break in the source cannot have a macro's output in it.
  const hasCommand = before.text.text.slice(before.end, after.offsets[0]).includes("\\");
  return isOneLine && hasCommand
    ? { origin: before, offset: before.end - 1, precision: "line" }
    : undefined;
}

/** Of glyphs that overlap at the point, the one whose middle is nearest wins. */
function nearestGlyph(
  glyphs: Glyphs,
  x: number,
  y: number,
): { glyph: number; dx: number; dy: number } {
  const best = { glyph: 0, dx: 0, dy: 0, distance: Infinity, offCentre: Infinity };
  for (let glyph = 0; glyph < glyphs.codePoints.length; glyph++) {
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
      Object.assign(best, { glyph, dx, dy, distance, offCentre });
    }
  }
  return best;
}

/** How far across a glyph a point is, from 0 to just under 1. */
function share(glyphs: Glyphs, glyph: number, x: number): number {
  const left = edgeOf(glyphs, glyph, Edge.Left);
  return Math.min(Math.max((x - left) / (edgeOf(glyphs, glyph, Edge.Right) - left), 0), 0.999) || 0;
}

/**
 * The token and the character in it that a glyph stands for. A ligature is shared out evenly, and
 * a glyph that folds to nothing, such as an accent, stands for the one after it.
 */
function characterOf(tokens: Token[], glyph: number, across: number): [number, number] {
  const token = tokens.findIndex(({ glyphs }) => glyphs[glyphs.length - 1] >= glyph);
  if (token < 0) return [tokens.length - 1, tokens[tokens.length - 1].glyphs.length - 1];
  const { glyphs } = tokens[token];
  const first = lowerBound(glyphs, glyph);
  return [token, first + Math.floor(across * (lowerBound(glyphs, glyph + 1) - first))];
}
