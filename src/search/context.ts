import type { Drift } from "../align/drift.ts";
import type { PdfText } from "../align/pdf_text.ts";
import type { Content } from "../index/content.ts";
import type { Copies } from "../source/origins/copies.ts";
import type { Sources } from "../source/sources.ts";
import type { StoredText } from "../source/stored/stored_text.ts";
import type { Translator } from "../source/translator.ts";
import { type Window, windowOf } from "../source/window.ts";
import type { Borrowers } from "./borrowers.ts";

/** What one word-precise query works with. */
export interface SearchContext {
  content: Content;
  sources: Sources;
  copies: Copies;
  stored: StoredText;
  borrowers: Borrowers;
  translator: Translator;
  /** `undefined` if there is no PDF of this build. */
  pdf: PdfText | undefined;
}

/** Matches with the disk's own paths, and whether their source has moved on since the build. */
export interface Found<Match> {
  matches: Match[];
  isStale: boolean;
}

/** A label as the records have it. */
export interface Label {
  tag: number;
  line: number;
  until: number;
}

/**
 * The lines that a label means in the text that pages are aligned with. For a copy that has been
 * overwritten since, the place where it was opened stands in.
 */
export function linesOfLabel(
  { sources, copies }: SearchContext,
  { tag, line, until }: Label,
  page: number,
  drift: Drift | undefined,
): Window & { isStandIn: boolean } {
  const own = sources.withTag(tag);
  const opening = copies.isOverwritten(own) ? copies.openingOf(tag, page) : undefined;
  const window = opening ?? windowOf(own, line, until);
  const shift = drift ? drift.lineNow(window.source, window.line) - window.line : 0;
  return {
    source: window.source,
    after: window.after + shift,
    line: window.line + shift,
    until: window.until + shift,
    isStandIn: opening !== undefined,
  };
}
