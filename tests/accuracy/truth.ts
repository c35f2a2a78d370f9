import type { Word } from "../support/pdf_words.ts";

/** A word of the PDF, and where it was written. */
export interface Truth extends Word {
  /** The construct or document that it is counted under. */
  group: string;
  line: number;
  column: number;
  /** How many characters it takes in the source. */
  length: number;
  /** Whether the rectangle is only that of its first glyph. */
  isStart?: boolean;
  /** Whether it is set several times, so that a caret need not lead to this one. */
  onlyClicks?: boolean;
}

export interface Labelled {
  pdf: string;
  source: string;
  words: Truth[];
  /** False if a line also has text that is set elsewhere. */
  hasLines?: boolean;
}
