import { SyncTexError } from "../error.ts";

/**
 * How far a match can be trusted. `"word"`: found in the text itself. `"line"`: found for that
 * source line. `"near"`: a neighbouring line or an enclosing block stood in.
 */
export type Precision = "word" | "line" | "near";

/** A rectangle, in big points from the top left corner of the page before its `/Rotate`. */
export interface Rectangle {
  /** The left edge. */
  x: number;
  /** The top edge. */
  y: number;
  /** Never negative. */
  width: number;
  /** Never negative. */
  height: number;
}

/** A place in the output. */
export interface PageMatch extends Rectangle {
  /** Counted from 1 in shipping order, whatever number is printed on it. */
  page: number;
  /** How far the match can be trusted. */
  precision: Precision;
}

/** A place between two characters of a source file. */
export interface Position {
  /** Counted from 1. */
  line: number;
  /** That of the character after it, counted from 1. */
  column: number;
}

/** A place in a source file. */
export interface SourceMatch {
  /** The file. */
  input: string;
  /** Counted from 1. */
  line: number;
  /** Counted from 1, or `null` if only the line is known. */
  column: number | null;
  /** How far the match can be trusted. */
  precision: Precision;
  /** If the query had an `end`: the place just after the range. */
  end?: Position;
  /** If the text reached TeX through a generated file: its place in that file. */
  generated?: { input: string; line: number; column: number | null };
}

/** Asks where a source line went. */
export interface LineQuery {
  /** The file. */
  input: string;
  /** Counted from 1. */
  line: number;
  /** Counted from 1: asks for the word there. An index knows words only if its file is sharpened. */
  column?: number;
  /** A hint: of several pages, the nearest to this one comes first. */
  page?: number;
}

/** Asks where a point of the output came from. */
export interface PointQuery {
  /** Counted from 1. */
  page: number;
  /** Big points from the page's left edge. */
  x: number;
  /** Big points from the page's top edge. */
  y: number;
}

export function checkLineQuery(query: LineQuery): void {
  checkName("input", query?.input);
  checkOrdinal("line", query.line);
  if (query.column != null) checkOrdinal("column", query.column);
  if (query.page != null) checkOrdinal("page", query.page);
}

export function checkPointQuery(query: PointQuery, prefix = ""): void {
  checkOrdinal(`${prefix}page`, query?.page);
  if (!Number.isFinite(query.x)) throw invalid(`${prefix}x`, query.x, "a number");
  if (!Number.isFinite(query.y)) throw invalid(`${prefix}y`, query.y, "a number");
}

export function checkOrdinal(name: string, value: unknown): void {
  if (!Number.isInteger(value) || Number(value) < 1) {
    throw invalid(name, value, "a whole number, counted from 1");
  }
}

export function checkName(name: string, value: unknown): asserts value is string {
  if (typeof value !== "string" || value === "" || value.includes("\0")) {
    throw invalid(name, value, "a path");
  }
}

export function invalid(name: string, value: unknown, expected: string): SyncTexError {
  const found = typeof value === "string"
    ? JSON.stringify(value.slice(0, 80))
    : typeof value === "object" && value !== null
    ? Array.isArray(value) ? "an array" : "an object"
    : String(value);
  return new SyncTexError(
    "invalid-argument",
    `Invalid ${name}: expected ${expected}, got ${found}`,
  );
}
