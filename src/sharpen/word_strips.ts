import { SAME_BASELINE } from "../align/registration.ts";
import type { PageAnswers, PlacedWord } from "../search/placed_word.ts";
import { centreOf, glyphAt, heightOf, middleOf } from "./areas.ts";
import { type Piece, type Strip, WIDEST_PIECE } from "./strip.ts";

/** A wider gap, in heights of the text, is no space: something else may lie in it. */
const WIDEST_GAP = 3;

/** In big points. Kerned letters overlap by less, and what overlaps by more is overprinted. */
const DEEPEST_KERN = 1;

/** A row of text goes on after its scripts and fractions, which seldom make more strips than this. */
const MOST_BRIDGED = 8;

/** Gathers words into strips, in the order of their first words. */
export function stripsOfWords({ words, glyphs }: PageAnswers): Strip[] {
  const strips: Strip[] = [];
  // The same strips, by when they last had a word.
  const recent: Strip[] = [];
  for (const word of words) {
    let strip = stripToContinue(recent, word);
    if (strip) extend(strip, word);
    else strips.push(strip = stripOf(word));
    addGlyphs(strip, word, glyphs);
    if (strip === recent.at(-1)) continue;
    const place = recent.indexOf(strip, -MOST_BRIDGED);
    if (place >= 0) recent.splice(place, 1);
    recent.push(strip);
  }
  return strips;
}

function stripToContinue(strips: Strip[], word: PlacedWord): Strip | undefined {
  let tallestBridged = 0;
  for (let back = 1; back <= Math.min(strips.length, MOST_BRIDGED); back++) {
    const strip = strips[strips.length - back];
    if (strip.source !== word.source || strip.role !== word.role) return undefined;
    // Two superscripts must not join: their strip would lie over the text between.
    if (continues(strip, word) && heightOf(strip) > tallestBridged) return strip;
    tallestBridged = Math.max(tallestBridged, heightOf(strip));
  }
  return undefined;
}

/** Whether a word stands next to a strip, on either side, since text may run from the right. */
function continues(strip: Strip, word: PlacedWord): boolean {
  if (Math.abs(word.baseline - strip.baseline) > SAME_BASELINE) return false;
  // A large delimiter would make the strip reach into other rows.
  if (heightOf(word) > 2 * heightOf(strip) || heightOf(strip) > 2 * heightOf(word)) return false;
  const isAfter = centreOf(word) > strip.right;
  const before = isAfter ? strip.pieces[strip.pieces.length - 1] : word;
  const after = isAfter ? word : strip.pieces[0];
  const gap = after.left - before.right;
  return before.right < centreOf(after) && centreOf(before) < after.left &&
    gap >= -DEEPEST_KERN && gap <= WIDEST_GAP * heightOf(strip);
}

function extend(strip: Strip, word: PlacedWord): void {
  const { column } = word;
  const { pieces } = strip;
  const piece = { left: word.left, right: word.right, column };
  if (piece.right > strip.right) {
    const last = pieces[pieces.length - 1];
    if (last.column === column && piece.right - last.left < WIDEST_PIECE) last.right = piece.right;
    else {
      separate(last, piece);
      pieces.push(piece);
    }
    strip.right = piece.right;
  } else {
    separate(piece, pieces[0]);
    pieces.unshift(piece);
    strip.left = piece.left;
  }
  strip.top = Math.min(strip.top, word.top);
  strip.bottom = Math.max(strip.bottom, word.bottom);
}

function addGlyphs(strip: Strip, { first, end }: PlacedWord, glyphs: PageAnswers["glyphs"]): void {
  const { spine } = strip;
  for (let index = first; index < end; index++) {
    const glyph = glyphAt(glyphs, index);
    strip.glyphs.push(index);
    spine.left = Math.min(spine.left, centreOf(glyph));
    spine.right = Math.max(spine.right, centreOf(glyph));
    spine.top = Math.min(spine.top, middleOf(glyph));
    spine.bottom = Math.max(spine.bottom, middleOf(glyph));
  }
}

/** Each keeps half of what they share. */
function separate(before: Piece, after: Piece): void {
  if (before.right > after.left) before.right = after.left = (before.right + after.left) / 2;
}

function stripOf(word: PlacedWord): Strip {
  const { left, right, top, bottom, baseline, source, role, column } = word;
  const pieces = [{ left, right, column }];
  const spine = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  return {
    left,
    right,
    top,
    bottom,
    baseline,
    source,
    further: 0,
    role,
    pieces,
    glyphs: [],
    spine,
  };
}
