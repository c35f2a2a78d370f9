import type { OriginPairs } from "../../paths/origins.ts";
import { isNamedBy, namesIn } from "../file_names.ts";
import type { TextMap } from "../maps/text_map.ts";
import type { Source, Sources } from "../sources.ts";
import { databasesOf } from "./bibliography.ts";
import { includedConcordances, literateSourcesOf } from "./concordance.ts";
import type { Copies } from "./copies.ts";
import { type Derivation, matchGenerated } from "./derivation.ts";
import type { SourceText } from "../source_text.ts";

/** A generated file, one of its originals, and the map from the first to the second. */
export interface Descent {
  generated: Source;
  original: Source;
  map: TextMap;
}

interface Mapped {
  generated: SourceText;
  original: SourceText;
  map: TextMap | undefined;
}

/** Which of a build's files were made from which. */
export class Lineage {
  #sources: Sources;
  #copies: Copies;
  #concordances: string[] | undefined;
  #found = new Map<Source, Derivation[]>();
  #declared = new Map<string, Derivation>();
  #maps = new Map<Derivation, Mapped>();

  constructor(sources: Sources, copies: Copies) {
    this.#sources = sources;
    this.#copies = copies;
  }

  inputs(): Source[] {
    return this.#sources.withProvenance("author");
  }

  /**
   * Whether the pages may show text of a file that has no tag: TeX took it with `\read`, or it is a
   * chapter that was left out, whose headings are still in the contents.
   */
  mayShow(file: Source): boolean {
    const main = this.#sources.main()?.text()?.text ?? "";
    const isLeftOut = file.path.endsWith(".tex") && main.includes("\\includeonly") &&
      isNamedBy(namesIn(main), file.path);
    return isLeftOut || this.#copies.readFiles.mentionsOf(file).length > 0;
  }

  /** What the caller declares counts before what the evidence says. A missing file is no original. */
  originalsOf(generated: Source, declared: OriginPairs): Descent[] {
    const named = declared.filter(([path]) => this.#sources.onDisk(path) === generated)
      .flatMap(([, path]) => this.#sources.onDisk(path) ?? []);
    const derivations = named.length > 0
      ? named.map((original) => this.#declare(generated, original))
      : this.#find(generated);
    return derivations.flatMap((derivation) => {
      const map = derivation.original !== generated && this.#mapOf(generated, derivation);
      return map ? [{ generated, original: derivation.original, map }] : [];
    });
  }

  /** The files that were made from one. */
  madeFrom(original: Source, declared: OriginPairs): Descent[] {
    const named = declared.flatMap(([path]) => this.#sources.onDisk(path) ?? []);
    return [...new Set([...this.inputs(), ...named])]
      .filter((source) =>
        named.includes(source) || this.#find(source).some((d) => d.original === original)
      )
      .flatMap((source) => this.originalsOf(source, declared))
      .filter((descent) => descent.original === original);
  }

  #find(source: Source): Derivation[] {
    let found = this.#found.get(source);
    if (!found) {
      found = source.provenance !== "author" ? [] : [
        ...databasesOf(source, this.#sources),
        ...literateSourcesOf(
          source,
          this.#sources,
          this.#concordances ??= includedConcordances(this.#sources),
        ),
      ];
      this.#found.set(source, found = found.length > 0 ? found : this.#copies.originalsOf(source));
    }
    return found;
  }

  #declare(generated: Source, original: Source): Derivation {
    const key = `${generated.path}\0${original.path}`;
    if (!this.#declared.has(key)) this.#declared.set(key, { original, mapOf: matchGenerated });
    return this.#declared.get(key)!;
  }

  #mapOf(source: Source, derivation: Derivation): TextMap | undefined {
    const [generated, original] = [source.text(), derivation.original.text()];
    if (!generated || !original || !derivation.original.savedText()) return undefined;
    let known = this.#maps.get(derivation);
    if (known?.generated !== generated || known.original !== original) {
      known = { generated, original, map: derivation.mapOf(generated, original) };
      this.#maps.set(derivation, known);
    }
    return known.map;
  }
}
