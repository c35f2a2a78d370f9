import { lowerBound } from "../binary_search.ts";
import type { Rectangle } from "../index/query.ts";
import { Edge, GEOMETRY_FIELDS, GlyphFlag, type Glyphs } from "../pdf/glyphs.ts";
import { printedRows, type RecordedRows, type Row } from "./word_starts.ts";

/**
 * Takes a position in the records to the same on the page: times `scale`, plus `x` and `y`. The two
 * differ if the media box is not TeX's paper, or a tool has cropped or scaled the page since.
 */
export interface Registration {
  scale: number;
  x: number;
  y: number;
}

export const IN_PLACE: Registration = { scale: 1, x: 0, y: 0 };

/** How a page of the PDF agrees with one of the records, by where their words start. */
export interface Fit {
  /** `undefined` if the page's text does not tell. */
  registration: Registration | undefined;
  words: number;
  /** The share of the words that are where the records have them. */
  share: number;
  /** Its text is all in a picture, as when a tool has put the page on a new one. */
  isWrapped: boolean;
  /**
   * Why its prose does not fit, unless a picture's nodes would explain that. The records have
   * no row with the spacing of `"alien"` prose, and `"reflowed"` prose straight above or below.
   */
  discord?: "alien" | "reflowed";
}

/** DVI drivers round positions to device pixels, about 0.12 bp. */
export const SAME_BASELINE = 0.25;

/** They also let the letters of a row drift by up to three pixels. */
const SLACK = 0.4;

/** A row fits if this share of its words do. By chance, one in thirty would. */
const ROW_SHARE = 0.6;

/** A picture's nodes are moved behind TeX's back too, so one of them must not pass for the page. */
const CONVINCING_SHARE = 0.7;

/** A shift takes one word to fix and a scale another, and two more bear them out. */
const CONVINCING_WORDS = 3;
const PROSE_WORDS = 5;

/** So many rows of a page are each looked for among the records'. */
const ANCHORS = 3;

/** No page is shrunk or enlarged by more than this factor. */
const MOST_SCALING = 5;

/** A difference in scale shows this far from the corner, in big points. */
const PAGE_SIZE = 500;

/** Every pair of a recorded row's starts is tried for a scale, up to this many in all. */
const MOST_TRIES = 100_000;

/** Rows of equal spacing, as in a table, give a guess each. */
const MOST_GUESSES = 64;

export function fitOf(recorded: RecordedRows, glyphs: Glyphs): Fit {
  const own = fitRows(recorded, printedRows(glyphs, false), glyphs.mediaBox);
  const inPictures = printedRows(glyphs, true);
  const isAllInPictures = glyphs.flags.length > 0 &&
    glyphs.flags.every((flag) => flag & GlyphFlag.InPicture);
  if (!isAllInPictures && wordsIn(inPictures) <= own.words) return own;
  const wrapped = fitRows(recorded, inPictures, glyphs.mediaBox);
  return isAllInPictures || wrapped.share >= CONVINCING_SHARE
    ? { ...wrapped, isWrapped: true }
    : own;
}

export function isConvincing({ registration, share }: Fit): boolean {
  return registration !== undefined && share >= CONVINCING_SHARE;
}

export function isAlike(a: Registration, b: Registration): boolean {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y) + PAGE_SIZE * Math.abs(a.scale - b.scale) <=
    SLACK;
}

export function onPage<Box extends Rectangle>(box: Box, { scale, x, y }: Registration): Box {
  const [width, height] = [box.width * scale, box.height * scale];
  return { ...box, x: box.x * scale + x, y: box.y * scale + y, width, height };
}

export function inRecords(
  point: { x: number; y: number },
  { scale, x, y }: Registration,
): { x: number; y: number } {
  return { x: (point.x - x) / scale, y: (point.y - y) / scale };
}

/** A page's glyphs as they were where the records have them. */
export function glyphsInRecords(glyphs: Glyphs, to: Registration, isWrapped: boolean): Glyphs {
  if (to === IN_PLACE && !isWrapped) return glyphs;
  const geometry = glyphs.geometry.map((length, at) => {
    const edge = at % GEOMETRY_FIELDS;
    return (length - (edge === Edge.Left || edge === Edge.Right ? to.x : to.y)) / to.scale;
  });
  const flags = isWrapped ? glyphs.flags.map((flag) => flag & ~GlyphFlag.InPicture) : glyphs.flags;
  return { ...glyphs, geometry, flags };
}

function fitRows(recorded: RecordedRows, rows: Row[], [left, bottom]: Glyphs["mediaBox"]): Fit {
  const words = wordsIn(rows);
  const fitting = (registration: Registration): Row[] =>
    rows.filter((row) => fits(row, recorded, registration));
  const fit = (registration: Registration | undefined, found: Row[]): Fit => (
    { registration, words, share: wordsIn(found) / words || 0, isWrapped: false }
  );
  const inPlace = fitting(IN_PLACE);
  if (wordsIn(inPlace) > words / 2) return fit(IN_PLACE, inPlace);

  const anchors = anchorsOf(rows);
  const guesses = anchors.map((anchor) => guessesFor(anchor, recorded));
  let best = { registration: IN_PLACE, found: inPlace };
  for (const guess of guesses.flat()) {
    if (wordsIn(best.found) === words) break;
    const registration = guess.scale === 1 ? guess : refined(guess, rows, recorded);
    const found = fitting(registration);
    if (wordsIn(found) > wordsIn(best.found)) best = { registration, found };
  }
  const { registration, found } = best;
  // The media box tells where the paper's left edge is.
  const isForeseen = (left !== 0 || bottom !== 0) && Math.abs(registration.x + left) <= SLACK;
  const least = isForeseen ? 1 : CONVINCING_WORDS + Number(registration.scale !== 1);
  // A row that is in place, if only the page's number, shows that the page has not moved.
  const hasMoved = wordsIn(found) >= Math.max(least, CONVINCING_SHARE * words) &&
    inPlace.every((row) => found.includes(row));
  // Text beyond the page is that of another on the same sheet.
  const isBeyond = ({ starts: [x], y }: Row): boolean =>
    !recorded.isOnPage(inRecords({ x, y }, registration));
  if (hasMoved && wordsIn(rows.filter(isBeyond)) < PROSE_WORDS) return fit(registration, found);
  const strays = anchors.filter((row) => isProse(row) && !inPlace.includes(row));
  const moves = strays.flatMap((row) => guesses[anchors.indexOf(row)]);
  const isVertical = (move: Registration): boolean => isAlike({ ...move, y: 0 }, IN_PLACE);
  const discord = moves.some(isVertical)
    ? "reflowed"
    : moves.length === 0 && strays.length > 0
    ? "alien"
    : undefined;
  return { ...fit(inPlace.length > 0 ? IN_PLACE : undefined, inPlace), discord };
}

function fits({ y, starts }: Row, recorded: RecordedRows, to: Registration): boolean {
  const level = (y - to.y) / to.scale;
  if (to === IN_PLACE && recorded.isBareFrom(starts[0], level, SLACK)) return true;
  let spare = Math.floor((1 - ROW_SHARE) * starts.length);
  return starts.every((x) => recorded.at((x - to.x) / to.scale, level, SLACK) || spare-- > 0);
}

/** The fullest row of each part of the page. */
function anchorsOf(rows: Row[]): Row[] {
  const size = Math.ceil(rows.length / ANCHORS);
  return Array.from({ length: ANCHORS }, (_, part) => rows.slice(part * size, (part + 1) * size))
    .filter((part) => part.length > 0)
    .map((part) => part.reduce((a, b) => b.starts.length > a.starts.length ? b : a));
}

/** The registrations that put all of a printed row on a recorded one, those that scale last. */
function guessesFor({ y, starts }: Row, recorded: RecordedRows): Registration[] {
  // A row's first word may hang into the margin.
  const [first, last] = [starts[isProse({ y, starts }) ? 1 : 0], starts[starts.length - 1]];
  const [shifts, scalings]: Registration[][] = [[], []];
  let tries = 0;
  for (const row of recorded.rows) {
    if (row.starts.length < starts.length - 1) continue;
    for (const from of row.starts) {
      const ends = starts.length < CONVINCING_WORDS || tries > MOST_TRIES
        ? []
        : row.starts.slice(lowerBound(row.starts, from + (last - first) / MOST_SCALING));
      tries += ends.length;
      for (const scale of [1, ...ends.map((to) => (last - first) / (to - from))]) {
        const guess = { scale, x: first - scale * from, y: y - scale * row.y };
        const isOnRow = (x: number): boolean =>
          x < first || recorded.at((x - guess.x) / scale, row.y, SLACK) !== undefined;
        if (scale < 1 / MOST_SCALING || !starts.every(isOnRow)) continue;
        (scale === 1 ? shifts : scalings).push(guess);
      }
    }
  }
  return [...shifts.slice(0, MOST_GUESSES), ...scalings.slice(0, MOST_GUESSES)];
}

/** One row fixes a scale too roughly for the whole page, so all that fit have a say. */
function refined(guess: Registration, rows: Row[], recorded: RecordedRows): Registration {
  const pairs = rows.filter((row) => fits(row, recorded, guess)).flatMap(({ y, starts }) =>
    starts.flatMap((x) => {
      const back = inRecords({ x, y }, guess);
      const from = recorded.at(back.x, back.y, SLACK);
      return from ? [{ from, to: { x, y } }] : [];
    })
  );
  const mean = (of: (pair: typeof pairs[0]) => number): number =>
    pairs.reduce((sum, pair) => sum + of(pair), 0) / pairs.length;
  const from = { x: mean(({ from }) => from.x), y: mean(({ from }) => from.y) };
  const to = { x: mean(({ to }) => to.x), y: mean(({ to }) => to.y) };
  const along = (a: typeof from, b: typeof from, centre: typeof from): number =>
    (a.x - from.x) * (b.x - centre.x) + (a.y - from.y) * (b.y - centre.y);
  const scale = mean((pair) => along(pair.from, pair.to, to)) /
    mean((pair) => along(pair.from, pair.from, from));
  return scale > 0 ? { scale, x: to.x - scale * from.x, y: to.y - scale * from.y } : guess;
}

function isProse({ starts }: Row): boolean {
  return starts.length >= PROSE_WORDS;
}

function wordsIn(rows: Row[]): number {
  return rows.reduce((sum, { starts }) => sum + starts.length, 0);
}
