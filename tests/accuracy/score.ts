import { basename } from "node:path";
import { SyncTexDocument } from "../../mod.ts";
import { Reference } from "../support/libsynctex.ts";
import { covers, middleOf, type Word } from "../support/pdf_words.ts";
import type { Labelled, Truth } from "./truth.ts";

export const MEASURES = [
  "click to line",
  "click to word",
  "line to place",
  "caret to word",
] as const;
export const CONTESTANTS = ["reference", "records", "words"] as const;

export interface Mark {
  contestant: (typeof CONTESTANTS)[number];
  measure: (typeof MEASURES)[number];
  group: string;
  isRight: boolean;
}

type Place = Omit<Word, "text">;

interface Answerer {
  forward(line: number, column?: number): Place[] | Promise<Place[]>;
  inverse(point: { page: number; x: number; y: number }): SourceOf[] | Promise<SourceOf[]>;
}
type SourceOf = { input: string; line: number; column: number | null };

/** Marks every contestant on every labelled word. docs/accuracy.md defines the measures. */
export async function score({ pdf, source, words, hasLines = true }: Labelled): Promise<Mark[]> {
  using reference = new Reference(pdf);
  using document = await SyncTexDocument.open(pdf);
  const ours = (refine: boolean): Answerer => ({
    forward: async (line, column) =>
      (await document.forward({ input: source, line, column, refine })).matches,
    inverse: async (point) => (await document.inverse({ ...point, refine })).matches,
  });
  const answerers: Record<Mark["contestant"], Answerer> = {
    reference: {
      forward: (line) => reference.forward(basename(source), line),
      inverse: ({ page, x, y }) => reference.inverse(page, x, y),
    },
    records: ours(false),
    words: ours(true),
  };

  const marks: Mark[] = [];
  for (const contestant of CONTESTANTS) {
    const { forward, inverse } = answerers[contestant];
    const mark = (measure: Mark["measure"], { group }: Truth, isRight: boolean) =>
      marks.push({ contestant, measure, group, isRight });
    for (const word of words) {
      const [match] = await inverse(middleOf(word));
      const isOnLine = match?.line === word.line && basename(match.input) === basename(source);
      const into = (match?.column ?? 0) - word.column;
      mark("click to line", word, isOnLine);
      mark("click to word", word, isOnLine && into >= 0 && into < word.length);
      if (word.onlyClicks) continue;
      const [place] = await forward(word.line, word.column + Math.min(word.length - 1, 1));
      mark(
        "caret to word",
        word,
        covers(place, word) && isTight(place, word),
      );
    }
    for (const [line, onLine] of Map.groupBy(hasLines ? words : [], ({ line }) => line)) {
      const places = await forward(line);
      const shown = places.filter(({ page }) => page === places[0].page);
      mark(
        "line to place",
        onLine[0],
        onLine.some((word) => shown.some((place) => covers(place, word) && isSlender(place, word))),
      );
    }
  }
  return marks;
}

/** Of a word or a call that was labelled by colour, only the first glyph is known. */
function isTight(place: Place, { width, height, isStart }: Truth) {
  return place.width <= width + (isStart ? 60 : 10) && place.height <= height + 10;
}

/** At most a few rows of text, whichever way they run. */
function isSlender(place: Place, word: Word) {
  return place.height <= word.height + 40 || place.width <= word.width + 10;
}

export function percentRight(marks: Mark[], wanted: Partial<Mark>) {
  const chosen = marks.filter((mark) =>
    Object.entries(wanted).every(([key, value]) => mark[key as keyof Mark] === value)
  );
  return 100 * chosen.filter(({ isRight }) => isRight).length / chosen.length;
}
