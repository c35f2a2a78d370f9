import type { Source } from "./sources.ts";

/** The source lines that a label allows. */
export interface Window {
  source: Source;
  /**
   * The previous line that typeset anything. An argument that closes on `line` may have begun
   * there, but no earlier: TeX would not have been typesetting while it read the argument.
   */
  after: number;
  line: number;
  until: number;
}

export function windowOf(source: Source, line: number, until: number): Window {
  return { source, after: source.lines.typesetBefore(line) ?? 0, line, until };
}
