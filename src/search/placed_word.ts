import type { Rectangle } from "../index/query.ts";
import type { SourceText } from "../source/source_text.ts";

/** A line of a file on this disk, as it now is. */
export interface SourceLine {
  input: string;
  line: number;
}

/** A word, a symbol or a command's output on one baseline, with the answer to a click on it. */
export interface PlacedWord extends Rectangle, SourceLine {
  baseline: number;
  /** Where it starts, in code points from 1, or `null` if only the line is known. */
  column: number | null;
  /** It repeats text whose own place is elsewhere, as the contents and running heads do. */
  isEcho: boolean;
}

/** What a click on a stretch of the records gives where the text has no answer. */
export interface PlacedSpan extends Rectangle, SourceLine {
  baseline: number;
  /** A `Role` of `spans.ts`. */
  role: number;
  /** The last line that it may have come from. */
  until: number;
  /** The edges of the row of text that it is on. */
  rowLeft: number;
  rowRight: number;
}

/** Every answer that one page has. */
export interface PageAnswers {
  page: number;
  /** In the order that TeX set them. Empty if the page's text could not be read or placed. */
  words: PlacedWord[];
  /** All the page's spans, those under the words too, in reading order. */
  spans: PlacedSpan[];
  /** Where TeX was reading when it shipped the page. */
  shipout: SourceLine | undefined;
  /** The page's text shows that the PDF is not of this build. */
  isOfAnotherBuild: boolean;
  grounds: Grounds;
}

/** What a page's answers rest on, besides the page itself and its records. */
export interface Grounds {
  /** The sources that had a say. */
  paths: string[];
  /** What all the others were searched for. */
  phrases: string[];
}

/** A build and its sources in digests, to tell which answers of an earlier build still hold. */
export interface Survey {
  /** Changes with whatever bears on every page, such as the macros. */
  setting: string;
  /** For each source, what changes with its text and with that of its originals. */
  stamps: ReadonlyMap<string, string>;
  /** The texts that far searches go through, by their paths. */
  texts: ReadonlyMap<string, SourceText>;
  /** Changes with what a page draws and with its records. It is `undefined` if that cannot be told. */
  keyOf(page: number): string | undefined;
  /** Whether any of some sources has any of some phrases. */
  finds(paths: ReadonlySet<string>, phrases: readonly string[]): boolean;
}
