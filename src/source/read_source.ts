import { timeSlicer } from "../time_slice.ts";
import { isNamedBy, namesIn } from "./file_names.ts";
import { declaredEncoding, decodeSource } from "./source_encoding.ts";
import { SourceText } from "./source_text.ts";
import type { Source, Sources } from "./sources.ts";
import type { Definitions } from "./tex/macro.ts";
import { learnDefinitions } from "./tex/reader.ts";

/**
 * Makes the function that decodes a build's sources: each in the encoding that it or the main file
 * declares, to be read with the macros of the preamble and the project's own packages.
 */
export function decoderOf(sources: Sources): (source: Source, bytes: Uint8Array) => SourceText {
  let included: Definitions | undefined;
  let all: Definitions | undefined;

  function definitionsFor(source: Source): Definitions {
    const main = sources.main();
    included ??= learn(definingFiles(sources), new Map());
    // The main file meets its own definitions as it is read, and must not meet them twice.
    return !main || source === main ? included : all ??= learn([main], new Map(included));
  }

  return (source, bytes) => {
    const inherited = (): string | undefined => {
      const main = sources.main();
      return main === source ? undefined : declaredEncoding(main?.text()?.text ?? "");
    };
    return new SourceText(decodeSource(bytes, inherited), () => ({
      definitions: definitionsFor(source),
      isDocumented: /\.(dtx|fdd)$/i.test(source.path),
    }));
  };
}

/** Reads sources as TeX, with pauses: a whole book takes long enough to hold up other answers. */
export async function readAll(sources: Source[]): Promise<void> {
  const pause = timeSlicer();
  for (const source of sources) {
    const text = source.text();
    if (!text || text.isRead) continue;
    text.read();
    await pause();
  }
}

function learn(files: Source[], definitions: Definitions): Definitions {
  for (const file of files) learnDefinitions(file.text()?.text ?? "", definitions);
  return definitions;
}

/** The project's packages, the files that typeset nothing, and those that the preamble names. */
function definingFiles(sources: Sources): Source[] {
  const [main, ...others] = sources.ofProject();
  const [preamble, body] = main?.text()?.text.split("\\begin{document}", 2) ?? [];
  const names = namesIn(body === undefined ? "" : preamble);
  return others.filter(({ path, provenance, lines }) =>
    provenance === "package" ||
    provenance === "author" &&
      (lines.pages.length === 0 || isNamedBy(names, path))
  );
}
