import { firstIndex, lowerBound } from "../binary_search.ts";
import { PhraseIndex } from "./phrase_index.ts";
import { type ReadOptions, readTex } from "./tex/reader.ts";
import { type TexReadings, Use } from "./tex/reading.ts";

/** The unit that columns count, as in the Language Server Protocol. `"utf-32"` is code points. */
export type ColumnEncoding = "utf-8" | "utf-16" | "utf-32";

/** What has been worked out about a text so far. */
export interface Studies {
  readings?: TexReadings;
  phrases?: PhraseIndex;
}

/** A longer argument is found by its length alone. */
const LONGEST_KEPT = 400;

/** One version of a source file. Offsets count UTF-16 code units of `text`. */
export class SourceText {
  readonly text: string;
  /** Another build may take these over, for the same text with the same macros. */
  studies: Studies = {};
  #lineStarts: Int32Array;
  #lastLine = 1;
  #isAscii: boolean;
  #options: () => ReadOptions;

  /** `options` is asked when the text is first read as TeX. */
  constructor(text: string, options: () => ReadOptions = () => ({})) {
    this.text = text;
    this.#options = options;
    const starts = [0];
    for (const end = /\r\n?|\n/g; end.test(text);) starts.push(end.lastIndex);
    this.#lineStarts = new Int32Array(starts);
    this.#isAscii = !/[\x80-\uffff]/.test(text);
  }

  /** The text as TeX would read it, worked out on the first call. */
  read(): TexReadings {
    return this.studies.readings ??= readTex(this.text, this.#options());
  }

  /** The macros in force at its start. */
  definitions(): ReadOptions["definitions"] {
    return this.#options().definitions;
  }

  phrases(): PhraseIndex {
    return this.studies.phrases ??= new PhraseIndex(this.read().printed);
  }

  /** The readings take about six times the text's own two bytes a character. */
  get byteLength(): number {
    return (this.isRead ? 14 : 2) * this.text.length;
  }

  get isRead(): boolean {
    return this.studies.readings !== undefined;
  }

  get lineCount(): number {
    return this.#lineStarts.length;
  }

  /** How many characters the lines from `first` to `last` print. */
  printedOn(first: number, last: number): number {
    const { anchors } = this.read().printed;
    return lowerBound(anchors, this.startOf(last + 1)) - lowerBound(anchors, this.startOf(first));
  }

  /** Whether any character or command in a range is known to print. */
  printsWithin(from: number, to: number): boolean {
    const { printed: { anchors }, uses } = this.read();
    return uses[from] <= Use.Variable && /\S/.test(this.text[from]) ||
      lowerBound(anchors, to) > lowerBound(anchors, from);
  }

  /** Whether a character is in a call that keeps its arguments for later. */
  isKept(offset: number): boolean {
    const { bookmarks, calls } = this.read();
    return bookmarks.some(({ storing, offset: start }) =>
      storing && start <= offset && offset < (calls.get(start) ?? 0)
    );
  }

  /** Whether a character is in an argument of a command that may keep it, as a class's own may. */
  mayBeKept(offset: number): boolean {
    const { bookmarks } = this.read();
    const last = firstIndex(bookmarks.length, (at) => bookmarks[at].arguments.at > offset) - 1;
    const start = bookmarks[last]?.arguments.at ?? -Infinity;
    const between = offset - start < LONGEST_KEPT ? this.text.slice(start, offset) : "";
    return between.split(/[{[]/).length > between.split(/[}\]]/).length;
  }

  /** Whether a line has no text, and starts with a command that closes nothing, as `\maketitle`. */
  fetchesOn(line: number): boolean {
    return this.printedOn(line, line) === 0 &&
      /^\s*\\(?!end)[a-zA-Z]/.test(this.text.slice(this.startOf(line), this.startOf(line + 1)));
  }

  /** A line past the last starts at the end of the text. */
  startOf(line: number): number {
    return this.#lineStarts[Math.max(line, 1) - 1] ?? this.text.length;
  }

  lineAt(offset: number): number {
    const starts = this.#lineStarts;
    // Words are asked about in their order, so most are on the line of the last.
    const isSame = offset >= starts[this.#lastLine - 1] && offset < starts[this.#lastLine];
    return isSame ? this.#lastLine : this.#lastLine = lowerBound(starts, offset + 1);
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
