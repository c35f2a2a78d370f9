import type { Header } from "../format/header.ts";
import { checkLineQuery, checkOrdinal, checkPointQuery, invalid } from "../index/query.ts";
import type { ForwardQuery, InverseQuery, QueryOptions } from "../search/query.ts";

/** What a query found. */
export interface Answer<Match> {
  /** Best first. Empty if the file is not in the document or the page does not exist. */
  matches: Match[];
  /** False if the SyncTeX file has no postamble, so that later pages may be missing. */
  complete: boolean;
  /** True if the answer may no longer fit: the source or a newer build has moved on. */
  stale: boolean;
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
  if (query.end != null) {
    checkOrdinal("end.line", query.end.line);
    checkOrdinal("end.column", query.end.column);
  }
  if (query.hint == null) return;
  const { before, middle, after, offset } = query.hint;
  checkHint(query.hint, [before, middle, after], offset, "{ before, middle, after, offset }");
}

export function checkInverseQuery(query: InverseQuery): void {
  checkPointQuery(query);
  if (query.end != null) checkPointQuery(query.end, "end.");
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
