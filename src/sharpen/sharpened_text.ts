import type { PageAnswers } from "../document/placed_word.ts";
import { MARK_VERSION } from "../format/mark.ts";
import { Writer } from "../format/writer.ts";
import { layOut } from "./layout.ts";
import { declareInputs, writePage } from "./page_writer.ts";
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

/** The text of a sharpened file, a page at a time. The same answers give the same bytes. */
export async function* sharpenedText(
  { folder, inputs, edited, hasColumns }: Heading,
  pages: AsyncIterable<PageAnswers> | Iterable<PageAnswers>,
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const writer = new Writer();
  const tags = new Tags(writer, folder);
  for (const input of inputs) tags.of(input);
  const mark = { version: MARK_VERSION, hasColumns, edited: edited.map((input) => tags.of(input)) };

  let isInPreamble = true;
  for await (const answers of pages) {
    const layout = layOut(answers);
    declareInputs(layout, tags);
    if (isInPreamble) writer.beginContent(mark);
    isInPreamble = false;
    writePage(writer, tags, layout, hasColumns);
    yield writer.take();
  }
  if (isInPreamble) writer.beginContent(mark);
  writer.end();
  yield writer.take();
}
