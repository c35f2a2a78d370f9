import { hash } from "node:crypto";
import { PageClues } from "../align/clues.ts";
import { findPhrase } from "../align/far_search.ts";
import { quietly } from "../paths/disk.ts";
import { pageDigests } from "../pdf/page_digests.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import type { SearchContext } from "./context.ts";
import type { Survey } from "./placed_word.ts";

/** Sums up all that the pages' answers depend on, in far less time than they take. */
export function surveyOf(
  { content, sources, copies, translator, pdf }: SearchContext,
  spell: (path: string) => string,
): Survey {
  const drawn = quietly(() => pageDigests(pdf!.file.bytes()));
  const digestOf = (text: SourceText | undefined): string => text ? hash("sha1", text.text) : "";
  const stampOf = (source: Source): string =>
    translator.filesBehind(source).map((file) => {
      const [built, now] = [file.text(), translator.textOf(file)];
      const state = [file.hasDrifted(), copies.isOverwritten(file)];
      return [spell(file.path), digestOf(built), now !== built && digestOf(now), ...state];
    }).join();
  const searched = copies.lastingSources();
  const inputs = [...content.file.inputs.keys()].map((tag) => sources.withTag(tag));
  const stamps = new Map(
    // The contents and the like are never read, and packages that came with TeX do not change.
    sources.ofProject().filter(({ isGenerated }) => !isGenerated)
      .map((source) => [source.path, stampOf(source)]),
  );
  const definitions = searched.slice(0, 2).map((source) => [...source.text()?.definitions() ?? []]);

  return {
    setting: hash(
      "sha1",
      JSON.stringify([
        content.engine,
        content.isSharpened,
        inputs.map(({ path }) => spell(path)),
        definitions,
      ]),
    ),
    stamps,
    texts: new Map(
      searched.flatMap((source) => source.text() ? [[source.path, source.text()!]] : []),
    ),
    keyOf(page): string | undefined {
      if (drawn?.length !== content.pageNumbers.at(-1)) return undefined;
      const spans = content.spans(page)!;
      const windows = new PageClues(sources, copies, page, spans).windows()
        .map((
          { source, after, line, until },
        ) => [source.path, after, line, until, source.lines.pagesMentioning(line)]);
      return hash(
        "sha1",
        [
          drawn![page - 1],
          hash("sha1", spans.bytes),
          spans.shipout.tag,
          spans.shipout.line,
          windows,
        ].join(),
      );
    },
    finds(paths, phrases): boolean {
      const texts = new Map(
        searched.filter(({ path }) => paths.has(path)).map((source) => [source, source.text()]),
      );
      return phrases.some((phrase) => findPhrase(phrase, texts).length > 0);
    },
  };
}
