import { concat } from "../format/bytes.ts";
import { quietly, readChunks } from "../paths/disk.ts";
import { declaredEncoding, decodeSource } from "./source_encoding.ts";
import { SourceText } from "./source_text.ts";
import type { Source, Sources } from "./sources.ts";

/** Reads a source from the disk, in the encoding that it or the main file declares. */
export function readSource(sources: Sources, source: Source): SourceText | undefined {
  const chunks = quietly(() =>
    Array.from(readChunks(sources.disk, source.path), (chunk) => chunk.slice())
  );
  const inherited = (): string | undefined => {
    const main = sources.main();
    return main === source ? undefined : declaredEncoding(main?.text()?.text ?? "");
  };
  return chunks && new SourceText(decodeSource(concat(chunks), inherited));
}
