import { MARK_VERSION } from "../format/mark.ts";
import { Writer } from "../format/writer.ts";
import type { PageAnswers } from "../search/placed_word.ts";
import { layOut } from "./layout.ts";
import { declareInputs, writeRecords, type WrittenPage } from "./page_writer.ts";
import { Tags } from "./tags.ts";

/** What a sharpened file says besides its pages. Paths are absolute. */
export interface Heading {
  /** The folder that TeX ran in. */
  folder: string;
  /** The files that the build read, the main one first. Pages may name others. */
  inputs: readonly string[];
  /** Those that were saved after the build. */
  edited: readonly string[];
  hasColumns: boolean;
}

/** One page to write. */
export interface PageJob {
  page: number;
  /** Its records from an earlier run, if its answers are still the same. */
  known?: WrittenPage;
  answers(): PageAnswers | Promise<PageAnswers>;
  /** Takes its records, for a later run. */
  keep?(written: WrittenPage): void;
}

/** The text of a sharpened file, a page at a time. The same answers give the same bytes. */
export async function* sharpenedText(
  { folder, inputs, edited, hasColumns }: Heading,
  pages: Iterable<PageJob>,
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const writer = new Writer();
  const tags = new Tags(writer, folder);
  for (const input of inputs) tags.of(input);
  const mark = { version: MARK_VERSION, hasColumns, edited: edited.map((input) => tags.of(input)) };

  let isInPreamble = true;
  for (const { page, known, answers, keep } of pages) {
    // Either way the page declares the same inputs in the same order.
    const fits = known?.inputs.every(([input, isFindable, tag]) =>
      tags.of(input, isFindable) === tag
    );
    const layout = fits ? undefined : layOut(await answers());
    const inputs = layout ? declareInputs(layout, tags) : known!.inputs;
    if (isInPreamble) writer.beginContent(mark);
    isInPreamble = false;
    writer.openPage(page);
    const body = layout
      ? writer.capture(() => writeRecords(writer, tags, layout, hasColumns))
      : known!.body;
    if (!layout) writer.repeat(body);
    writer.closePage(page);
    keep?.({ inputs, body });
    yield writer.take();
  }
  if (isInPreamble) writer.beginContent(mark);
  writer.end();
  yield writer.take();
}
