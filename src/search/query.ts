import type { LineQuery, PointQuery, Position } from "../index/query.ts";
import type { ColumnEncoding } from "../source/source_text.ts";
import type { CaretHint } from "./caret_hint.ts";

/** Options of both queries. */
export interface QueryOptions {
  /** Whether to read the PDF and the source for word precision. Default: true. */
  refine?: boolean;
  /** The unit of columns, given and returned. Default: `"utf-32"`, which is code points. */
  columnEncoding?: ColumnEncoding;
  /** A `build` from `info`. Any other then fails with `other-build`. Default: any. */
  build?: string;
}

export const DEFAULT_COLUMN_ENCODING: ColumnEncoding = "utf-32";

/** Asks where a source line, or a word on it, went. */
export interface ForwardQuery extends LineQuery, QueryOptions {
  /** Counted from 1. Without it the answer is the whole line's text. */
  column?: number;
  /** Stands in for a missing `column`. */
  hint?: CaretHint;
  /** Asks for the text from the caret up to, but not including, this place in the same file. */
  end?: Position;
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
  /** Asks for the text from the first point's character to this one's, both included. */
  end?: PointQuery;
}
