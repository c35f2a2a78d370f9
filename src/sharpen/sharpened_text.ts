import { MARK_VERSION } from "../format/mark.ts";
import { Writer } from "../format/writer.ts";
import type { Layout } from "./layout.ts";
import { PageWriter } from "./page_writer.ts";
import { Destinations } from "./signposts.ts";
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

/** The text of a sharpened file, a page at a time. The same layouts give the same bytes. */
export function* sharpenedText(
  { folder, inputs, edited, hasColumns }: Heading,
  layouts: readonly Layout[],
): Generator<Uint8Array<ArrayBuffer>> {
  const writer = new Writer();
  const tags = new Tags(folder, [...inputs, ...edited], layouts);
  for (const [tag, name] of tags.declarations()) writer.input(tag, name);
  writer.beginContent(
    { version: MARK_VERSION, hasColumns, edited: edited.map((input) => tags.quiet(input)) },
    tags.aliases(),
  );
  const pages = new PageWriter(writer, tags, new Destinations(layouts));
  for (const layout of layouts) {
    pages.write(layout);
    yield writer.take();
  }
  writer.end();
  yield writer.take();
}
