import { lowerBound } from "../binary_search.ts";
import { readTex, type TexReadings } from "./tex_reader.ts";

/** The unit that columns count, as in the Language Server Protocol. `"utf-32"` is code points. */
export type ColumnEncoding = "utf-8" | "utf-16" | "utf-32";

/** One version of a source file. Offsets count UTF-16 code units of `text`. */
export class SourceText {
  readonly text: string;
  #lineStarts: Int32Array;
  #isAscii: boolean;
  #readings: TexReadings | undefined;

  constructor(text: string) {
    this.text = text;
    const starts = [0];
    for (const end of text.matchAll(/\r\n?|\n/g)) starts.push(end.index + end[0].length);
    this.#lineStarts = new Int32Array(starts);
    this.#isAscii = !/[\x80-\uffff]/.test(text);
  }

  /** The text as TeX would read it, worked out on the first call. */
  read(): TexReadings {
    return this.#readings ??= readTex(this.text);
  }

  /** A line past the last starts at the end of the text. */
  startOf(line: number): number {
    return this.#lineStarts[Math.max(line, 1) - 1] ?? this.text.length;
  }

  lineAt(offset: number): number {
    return lowerBound(this.#lineStarts, offset + 1);
  }

  columnAt(offset: number, encoding: ColumnEncoding): number {
    const start = this.startOf(this.lineAt(offset));
    if (this.#isAscii || encoding === "utf-16") return offset - start + 1;
    let column = 1;
    for (let at = start; at < offset; at++) column += unitsOf(this.text.charCodeAt(at), encoding);
    return column;
  }

  /** The offset of the character that covers a column, or the line's end for a column past it. */
  offsetAt(line: number, column: number, encoding: ColumnEncoding): number {
    const start = this.startOf(line);
    let end = this.startOf(line + 1);
    while (end > start && "\r\n".includes(this.text[end - 1])) end--;
    if (this.#isAscii || encoding === "utf-16") return Math.min(start + column - 1, end);
    for (let at = start, next = 1; at < end; at++) {
      next += unitsOf(this.text.charCodeAt(at), encoding);
      if (next > column) return at;
    }
    return end;
  }
}

/** The first half of a surrogate pair counts for the whole character. */
function unitsOf(code: number, encoding: "utf-8" | "utf-32"): number {
  if (code >= 0xdc00 && code <= 0xdfff) return 0;
  if (encoding === "utf-32" || code < 0x80) return 1;
  return code < 0x800 ? 2 : code >= 0xd800 && code <= 0xdbff ? 4 : 3;
}
