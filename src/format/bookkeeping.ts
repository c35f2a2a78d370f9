import type { Problems } from "./problems.ts";

/** Where the scanner is: at the start of a line, with totals of the lines before it. */
export interface Position {
  line: number;
  offset: number;
  currentRecords: number;
  vboxes: number;
}

/** Checks the anchors and the `Count` that engines write. No search depends on either. */
export class Bookkeeping {
  #problems: Problems;
  #lastAnchor = { line: 1, offset: 0 };
  #contentLine = 0;
  #inputsInContent = 0;

  constructor(problems: Problems) {
    this.#problems = problems;
  }

  contentStarts({ line }: Position): void {
    this.#contentLine = line;
    this.#inputsInContent = 0;
  }

  input(): void {
    this.#inputsInContent++;
  }

  /** An anchor gives the bytes since the start of the previous one. */
  anchor(stated: string, { line, offset }: Position, crlf: boolean): void {
    const bytes = offset - this.#lastAnchor.offset;
    // Line ends are converted after the engine has counted.
    const withoutReturns = crlf ? bytes - (line - this.#lastAnchor.line) : bytes;
    if (Number(stated) !== bytes && Number(stated) !== withoutReturns) {
      this.#problems.note(line, `the anchor says ${stated} bytes, but there are ${withoutReturns}`);
    }
    this.#lastAnchor = { line, offset };
  }

  /** `Count` totals the content's lines, leaving out `x` records and `Input:` lines. */
  count(stated: string, postamble: Position, line: number): void {
    const counted = postamble.line - this.#contentLine - 1 - postamble.currentRecords -
      this.#inputsInContent;
    // Engines before 2018 did not count the line that closes a vbox.
    if (Number(stated) !== counted && Number(stated) !== counted - postamble.vboxes) {
      this.#problems.note(line, `Count says ${stated} records, but there are ${counted}`);
    }
  }
}
