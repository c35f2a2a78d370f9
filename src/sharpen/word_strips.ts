import { SAME_BASELINE } from "../align/registration.ts";
import { Role } from "../index/spans.ts";
import type { PlacedWord } from "../search/placed_word.ts";
import { centreOf, heightOf, isSameLine, type Piece, type Strip } from "./strip.ts";

/** A wider gap, in heights of the text, is no space: something else may lie in it. */
const WIDEST_GAP = 3;

/** A row of text goes on after its scripts and fractions, which seldom make more strips than this. */
const MOST_BRIDGED = 8;

/** Gathers words into strips, in the order of their first words. */
export function stripsOfWords(words: readonly PlacedWord[]): Strip[] {
  const strips: Strip[] = [];
  // The same strips, by when they last had a word.
  const recent: Strip[] = [];
  for (const word of words) {
    const { x, y, width, height, column } = word;
    const piece = {
      left: x,
      right: x + width,
      middle: y + height / 2,
      column: column ?? undefined,
    };
    let strip = stripToContinue(recent, word, piece);
    if (strip) extend(strip, word, piece);
    else strips.push(strip = stripOf(word, piece));
    if (strip === recent.at(-1)) continue;
    const place = recent.indexOf(strip, -MOST_BRIDGED);
    if (place >= 0) recent.splice(place, 1);
    recent.push(strip);
  }
  return strips;
}

function stripToContinue(strips: Strip[], word: PlacedWord, piece: Piece): Strip | undefined {
  let tallestBridged = 0;
  for (let back = 1; back <= Math.min(strips.length, MOST_BRIDGED); back++) {
    const strip = strips[strips.length - back];
    if (!isSameLine(strip, word) || strip.role !== roleOf(word)) return undefined;
    // Two superscripts must not join: their strip would take the clicks on the text between.
    if (continues(strip, word, piece) && heightOf(strip) > tallestBridged) return strip;
    tallestBridged = Math.max(tallestBridged, heightOf(strip));
  }
  return undefined;
}

/** Whether a word stands next to a strip, on either side, since text may run from the right. */
function continues(strip: Strip, { baseline, height }: PlacedWord, piece: Piece): boolean {
  if (Math.abs(baseline - strip.baseline) > SAME_BASELINE) return false;
  // A large delimiter would make the strip reach into other rows.
  if (height > 2 * heightOf(strip) || heightOf(strip) > 2 * height) return false;
  const [before, after] = centreOf(piece) > strip.right
    ? [strip.pieces[strip.pieces.length - 1], piece]
    : [piece, strip.pieces[0]];
  return before.right < centreOf(after) && centreOf(before) < after.left &&
    after.left - before.right <= WIDEST_GAP * heightOf(strip);
}

function extend(strip: Strip, { y, height }: PlacedWord, piece: Piece): void {
  const { pieces } = strip;
  if (piece.right > strip.right) {
    separate(pieces[pieces.length - 1], piece);
    pieces.push(piece);
    strip.right = piece.right;
  } else {
    separate(piece, pieces[0]);
    pieces.unshift(piece);
    strip.left = piece.left;
  }
  strip.top = Math.min(strip.top, y);
  strip.bottom = Math.max(strip.bottom, y + height);
}

/** Slanted and kerned letters overlap. Each keeps half of what they share. */
function separate(before: Piece, after: Piece): void {
  if (before.right > after.left) before.right = after.left = (before.right + after.left) / 2;
}

function stripOf(word: PlacedWord, piece: Piece): Strip {
  return {
    left: piece.left,
    right: piece.right,
    top: word.y,
    bottom: word.y + word.height,
    input: word.input,
    line: word.line,
    baseline: word.baseline,
    role: roleOf(word),
    until: word.line,
    pieces: [piece],
    isFindable: !word.isEcho,
    row: undefined,
  };
}

function roleOf({ isEcho }: PlacedWord): number {
  return isEcho ? Role.Echo : Role.Text;
}
