import type { Header } from "../format/header.ts";
import {
  checkLineQuery,
  checkOrdinal,
  checkPointQuery,
  invalid,
  type LineQuery,
  type PointQuery,
} from "../index/query.ts";
import type { CaretHint } from "../align/caret_hint.ts";
import type { ColumnEncoding } from "../source/source_text.ts";

/** What a query found. */
export interface Answer<Match> {
  /** Best first. Empty if the file is not in the document or the page does not exist. */
  matches: Match[];
  /** False if the SyncTeX file has no postamble, so that later pages may be missing. */
  complete: boolean;
  /** True if the answer may no longer fit: the source or a newer build has moved on. */
  stale: boolean;
}

/** Options of both queries. */
export interface QueryOptions {
  /** Whether to read the PDF and the source for word precision. Default: true. */
  refine?: boolean;
  /** The unit of columns, given and returned. Default: `"utf-32"`, which is code points. */
  columnEncoding?: ColumnEncoding;
  /** A `build` from {@linkcode Info}. Any other then fails with `other-build`. Default: any. */
  build?: string;
}

export const DEFAULT_COLUMN_ENCODING: ColumnEncoding = "utf-32";

/** Asks where a source line, or a word on it, went. */
export interface ForwardQuery extends LineQuery, QueryOptions {
  /** Counted from 1. Without it the answer is the whole line's text. */
  column?: number;
  /** Stands in for a missing `column`. */
  hint?: CaretHint;
}

/** The text at a click, as the reference's `edit -h` takes it. */
export interface ClickHint {
  /** Text of the page around the click. */
  context: string;
  /** Where the click is in `context`, in characters from 0. */
  offset: number;
}

/** Asks where the character at a point was written. */
export interface InverseQuery extends PointQuery, QueryOptions {
  /** Stands in for the PDF when that cannot be read. */
  hint?: ClickHint;
}

/** A summary of one build. */
export interface Info {
  /** The SyncTeX file that was read. */
  file: string;
  /** Names this version of that file. Only its equality with another means anything. */
  build: string;
  /** How many pages are complete. */
  pages: number;
  /** Every file that the build read, once each, as a path on this disk. */
  inputs: string[];
  /** False if the SyncTeX file has no postamble. */
  complete: boolean;
  /** True if a newer build is under way or unreadable. */
  stale: boolean;
  /** There if the file was written by `sharpen`. */
  sharpened?: true;
  /** The file's settings. */
  settings: Header;
  /** What is wrong with the file in ways that may affect answers. */
  warnings: string[];
}

export function checkForwardQuery(query: ForwardQuery): void {
  checkLineQuery(query);
  checkOptions(query);
  if (query.column != null) checkOrdinal("column", query.column);
  if (query.hint == null) return;
  const { before, middle, after, offset } = query.hint;
  checkHint(query.hint, [before, middle, after], offset, "{ before, middle, after, offset }");
}

export function checkInverseQuery(query: InverseQuery): void {
  checkPointQuery(query);
  checkOptions(query);
  if (query.hint != null) {
    checkHint(query.hint, [query.hint.context], query.hint.offset, "{ context, offset }");
  }
}

function checkOptions({ refine, columnEncoding, build }: QueryOptions): void {
  if (build != null && typeof build !== "string") throw invalid("build", build, "a string");
  if (refine != null && typeof refine !== "boolean") {
    throw invalid("refine", refine, "true or false");
  }
  if (columnEncoding != null && !["utf-8", "utf-16", "utf-32"].includes(columnEncoding)) {
    throw invalid("columnEncoding", columnEncoding, '"utf-8", "utf-16" or "utf-32"');
  }
}

function checkHint(hint: unknown, texts: unknown[], offset: number, shape: string): void {
  const isValid = texts.every((text) => typeof text === "string") && Number.isInteger(offset) &&
    offset >= 0;
  if (!isValid) throw invalid("hint", hint, shape);
}
