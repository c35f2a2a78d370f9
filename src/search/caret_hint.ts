import type { PageMatch } from "../index/query.ts";
import type { SourceText } from "../source/source_text.ts";

/** The text around an editor's caret, as the reference's `view -h` takes it. */
export interface CaretHint {
  /** The word before the caret's word; may be empty. */
  before: string;
  /** The caret's word. */
  middle: string;
  /** The word after it; may be empty. */
  after: string;
  /** Where the caret is in `middle`, in characters from 0. */
  offset: number;
}

/** Where the hinted word stands on a line, preferring the place with the hinted neighbours. */
export function caretOf(text: SourceText, line: number, hint: CaretHint): number | undefined {
  const start = text.startOf(line);
  const words = [...text.text.slice(start, text.startOf(line + 1)).matchAll(/\S+/g)];
  const fits = (index: number, word: string): number =>
    Number(word !== "" && !!words[index]?.[0].includes(word));
  let best: { fit: number; caret: number } | undefined;
  words.forEach((word, index) => {
    const within = word[0].indexOf(hint.middle);
    const fit = fits(index - 1, hint.before) + fits(index + 1, hint.after) +
      Number(word[0] === hint.middle) / 2;
    if (within < 0 || best && fit <= best.fit) return;
    best = {
      fit,
      caret: start + word.index + within + Math.min(hint.offset, hint.middle.length - 1),
    };
  });
  return best?.caret;
}

/** Without the PDF, how far the caret is along its line still tells which row to put first. */
export function rowAtCaretFirst(
  rows: PageMatch[],
  text: SourceText,
  line: number,
  caret: number,
): PageMatch[] {
  const share = (caret - text.startOf(line)) / (text.startOf(line + 1) - text.startOf(line));
  let ahead = share * rows.reduce((sum, { width }) => sum + width, 0);
  const row = rows.find(({ width }) => (ahead -= width) < 0);
  return row ? [row, ...rows.filter((other) => other !== row)] : rows;
}
