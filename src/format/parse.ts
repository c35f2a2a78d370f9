import { timeSlicer } from "../time_slice.ts";
import { type ByteSource, decompress } from "./decompress.ts";
import type { Limits } from "./limits.ts";
import type { OnSection, ParsedFile } from "./outline.ts";
import { Problems } from "./problems.ts";
import { asWritten } from "./resaved_text.ts";
import { Scanner } from "./scanner.ts";
import type { Section } from "./section.ts";

/** Says whether a one-off query may need a page, given its labels and the inputs so far. */
export type Focus = (page: Section, inputs: ReadonlyMap<number, string>) => boolean;

/** The first pages are always kept: they tell which engine wrote the file, and hold the title. */
export const FRONT_PAGES = 3;

/** So are those just before a wanted one, where its paragraphs and floats may have begun. */
const PAGES_BEFORE = 4;

/**
 * Reads SyncTeX data, plain or compressed.
 *
 * Without a focus, every page is decoded and the thread is shared with other work. With one, only
 * the pages around it are kept, undecoded until needed. Answers are the same, except that a search
 * which strays throws `OutOfFocus`, and malformed records are reported only on decoded pages.
 */
export async function parse(
  source: ByteSource,
  limits: Limits,
  focus?: Focus,
): Promise<ParsedFile> {
  const problems = new Problems();
  const scanner = new Scanner(
    limits,
    problems,
    focus ? keepAround(focus) : (section) => section.records(),
  );
  const pause = timeSlicer();
  for await (const chunk of await asWritten(decompress(source, problems))) {
    scanner.push(chunk);
    if (!focus) await pause();
  }
  return scanner.finish();
}

function keepAround(focus: Focus): OnSection {
  let recent: Section[] = [];
  let pages = 0;
  return (section, inputs) => {
    if (section.kind === "form") return;
    if (++pages <= FRONT_PAGES || focus(section, inputs)) recent = [];
    else if (recent.push(section) > PAGES_BEFORE) recent.shift()!.discardLines();
  };
}
