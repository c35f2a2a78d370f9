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

/**
 * What a line that only ends an environment sets is of that environment. A heading before a frame
 * leaves no records either, but is none of the frame's text.
 */
export function withinEnvironment(window: Window): Window {
  const { source, after, line } = window;
  const text = line - after > 2 && !source.hasDrifted() && source.text();
  if (!text) return window;
  const [from, to] = [text.startOf(after + 1), text.startOf(line)];
  const [, name] =
    /^\s*\\end(\{[^{}]+\})\s*(?:%.*)?\s*$/.exec(text.text.slice(to, text.startOf(line + 1))) ?? [];
  const block = name ? text.text.slice(from, to) : "";
  const start = block.indexOf(`\\begin${name}`);
  return start < 0 ? window : { ...window, after: text.lineAt(from + start) - 1 };
}
