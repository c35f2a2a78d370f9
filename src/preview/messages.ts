// What the preview's server and its page tell each other.

import type { PageMatch, PointQuery, Precision } from "../index/query.ts";

/** How the files on disk stand to the PDF that is shown. */
export type Activity =
  /** There has been no whole PDF yet. */
  | "waiting"
  | "ready"
  | "building"
  | "failed"
  /** The PDF has no SyncTeX file of its own build. */
  | "unsynced";

/** All that the page shows. Each event carries the whole of it, so a missed one loses nothing. */
export interface State {
  /** The PDF's file name. */
  name: string;
  /** Numbers the PDFs that have been shown. */
  edition: number | null;
  activity: Activity;
  /** What is wrong with the daemon, the SyncTeX file or the editor's command. */
  problem: string | null;
  /** Whether there is a command for clicks, or some editor has been heard from. */
  hasEditor: boolean;
  /** The last forward search, if it was answered from this edition's build. */
  mark: Mark | null;
  /** Likewise, what the editor last scrolled to the top of its window. */
  top: Mark | null;
}

export interface Mark {
  /** Counts the author's searches. One that is renewed after a build keeps its number. */
  serial: number;
  matches: PageMatch[];
}

/** A point on a character. A selection has another on its last one. */
export interface Click extends PointQuery {
  end?: PointQuery;
}

/** A source line, cut around the word at a column. */
export interface Excerpt {
  before: string;
  word: string;
  after: string;
}

/** Where a click led. */
export interface Found {
  /** Relative to the PDF's folder, if it is inside that. */
  file: string;
  line: number;
  column: number | null;
  precision: Precision;
  stale: boolean;
  excerpt: Excerpt | null;
}

export type ClickReply = Found | { refusal: string };
