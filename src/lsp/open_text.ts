import type { Position as SourcePosition } from "../index/query.ts";
import { type ColumnEncoding, SourceText } from "../source/source_text.ts";
import type { Position } from "./messages.ts";

/** A cursor or a selection, as `forward` takes it. */
export interface Caret extends SourcePosition {
  end?: SourcePosition;
}

/** Replaces a range, or else the whole text. */
export interface Change {
  text: string;
  start?: Position;
  end?: Position;
}

/** An editor's buffer, and a cursor in it that stays on its word through edits. */
export class OpenText {
  #source: SourceText;
  #encoding: ColumnEncoding;
  /** The offsets of the cursor and of the selection's other end. */
  #cursor: number[] = [];

  constructor(text: string, encoding: ColumnEncoding) {
    this.#source = new SourceText(text);
    this.#encoding = encoding;
  }

  get text(): string {
    return this.#source.text;
  }

  get cursor(): Caret {
    const [start, end] = this.#cursor.map((offset) => ({
      line: this.#source.lineAt(offset),
      column: this.#source.columnAt(offset, this.#encoding),
    }));
    return { ...start, end };
  }

  /** Returns whether that is another place than before. */
  moveCursor(position: Position, end: Position | undefined): boolean {
    const before = this.#cursor.join();
    this.#cursor = [...new Set([position, end ?? position].map((at) => this.#offsetOf(at)))];
    return this.#cursor.join() !== before;
  }

  /** Whether a range holds more than the one character that a block cursor covers. */
  isSelection(start: Position, end: Position): boolean {
    const from = this.#offsetOf(start);
    return [...this.text.slice(from, Math.min(this.#offsetOf(end), from + 4))].length > 1;
  }

  change({ text: given, start, end }: Change): void {
    const before = this.text;
    const [from, to, text] = start && end
      ? [this.#offsetOf(start), this.#offsetOf(end), given]
      : differenceOf(before, given);
    this.#source = new SourceText(before.slice(0, from) + text + before.slice(to));
    this.#cursor = this.#cursor.map((offset) =>
      offset >= to ? offset + text.length - (to - from) : Math.min(offset, from + text.length)
    );
  }

  #offsetOf({ line, character }: Position): number {
    return this.#source.offsetAt(line + 1, character + 1, this.#encoding);
  }
}

/** The one stretch of a text that must be replaced to give another, and what replaces it. */
function differenceOf(before: string, after: string): [from: number, to: number, text: string] {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before[head] === after[head]) head++;
  while (tail < shortest - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return [head, before.length - tail, after.slice(head, after.length - tail)];
}
