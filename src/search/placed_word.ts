import type { Rectangle } from "../index/query.ts";
import type { Area } from "../index/rectangles.ts";
import type { Glyphs } from "../pdf/glyphs.ts";

/** A line of a file on this disk, as it now is. Within a page, one line is one object. */
export interface SourceLine {
  input: string;
  line: number;
}

/** A word, a symbol or a command's output on one baseline, with the answer to a click on it. */
export interface PlacedWord extends Area {
  /** Its glyphs, from the first up to but not including the end. */
  first: number;
  end: number;
  baseline: number;
  source: SourceLine;
  /** Where it starts, in code points from 1, or `undefined` if only the line is known. */
  column: number | undefined;
  /** A `Role` of `spans.ts`. */
  role: number;
}

/** What a click on a stretch of the records gives where the text has no answer. */
export interface PlacedSpan extends Area {
  baseline: number;
  source: SourceLine;
  /** How many more lines it may have come from. */
  further: number;
  /** A `Role` of `spans.ts`. */
  role: number;
  /** The edges of the row of text that it is on. */
  rowLeft: number;
  rowRight: number;
}

/** Why a forward search might lead to a page, best reason first. */
export const Reason = {
  /** The line's text is there, and the records say so. */
  Text: 0,
  /** Its text was saved and set there, as a title or a note is. */
  SavedText: 1,
  /** The records alone put text of the line there. */
  RecordedText: 2,
  /** Its text is repeated there. */
  Echo: 3,
  /** The records have a graphic of the line there, or the line made the page from other files. */
  Record: 4,
} as const;

/** What a forward search for a line shows, if it leads to this page. */
export interface PlacedLine {
  source: SourceLine;
  reason: number;
  /** Best first. */
  rows: Rectangle[];
}

/** Every answer that one page has. */
export interface PageAnswers {
  page: number;
  glyphs: Pick<Glyphs, "geometry">;
  /** All its text, in the order that TeX set it. Empty if that could not be read. */
  words: PlacedWord[];
  /** All the page's spans, those under the words too, in reading order. */
  spans: PlacedSpan[];
  /** The lines whose text was found on it. */
  lines: PlacedLine[];
  /** Where TeX was reading when it shipped the page. */
  shipout: SourceLine | undefined;
  /** The page's text shows that the PDF is not of this build. */
  isOfAnotherBuild: boolean;
  /** `undefined` if the answers also rest on other pages, as those of a changed PDF do. */
  grounds: Grounds | undefined;
}

/**
 * The sources that a page's answers rest on, by the disk's paths, each with the lines whose text
 * had a say. Besides these there are only the page itself, its records and the stored text.
 */
export type Grounds = Map<string, [first: number, last: number][]>;
