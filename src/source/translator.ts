import type { Precision } from "../index/query.ts";
import type { OriginPairs } from "../paths/origins.ts";
import type { Buffers } from "./buffers.ts";
import { editsOf } from "./maps/edits.ts";
import type { Stretch, TextMap } from "./maps/text_map.ts";
import type { Descent, Lineage } from "./origins/lineage.ts";
import type { SourceText } from "./source_text.ts";
import type { Source } from "./sources.ts";

/** A character or a line in one version of a file. */
export interface Spot {
  source: Source;
  text: SourceText;
  /** The line, or the part of a text that stands for it. */
  stretch: Stretch;
  /** The offset of the character, if one is meant. */
  character: number | undefined;
  /** Whether a neighbour stands in for text that this version lacks. */
  isStandIn: boolean;
}

/** Preprocessors may feed each other, but declared origins may also form a circle. */
const MOST_GENERATIONS = 4;

export function spotOnLine(
  source: Source,
  text: SourceText,
  line: number,
  character?: number,
): Spot {
  const stretch: Stretch = [text.startOf(line), text.startOf(line + 1)];
  return { source, text, stretch, character, isStandIn: false };
}

export function lineOf({ text, stretch, character }: Spot): number {
  return text.lineAt(character ?? stretch[0]);
}

/** How far an answer can be trusted once it has been carried to a spot. */
export function precisionAt({ isStandIn }: Spot, precision: Precision): Precision {
  return isStandIn ? "near" : precision;
}

/**
 * Carries positions between the texts that TeX read and the texts that one client edits now. An
 * edit and a generated file are both a map between two texts. It serves one request.
 */
export class Translator {
  #lineage: Lineage;
  #declared: OriginPairs;
  #buffers: Buffers | undefined;
  #originals = new Map<Source, Descent[]>();
  #edits = new Map<Source, TextMap | undefined>();

  constructor(lineage: Lineage, declared: OriginPairs, buffers: Buffers | undefined) {
    this.#lineage = lineage;
    this.#declared = declared;
    this.#buffers = buffers;
  }

  /** Whether TeX read a file, or one that was made from it. */
  isInBuild(source: Source): boolean {
    return source.lines.tags.size > 0 ||
      this.#lineage.madeFrom(source, this.#declared).length > 0 ||
      this.#lineage.mayShow(source);
  }

  /** The stale ones among the author's files and their originals. */
  staleSources(): Source[] {
    const sources = this.#lineage.inputs().flatMap((source) => this.filesBehind(source));
    return [...new Set(sources)].filter((source) => this.isStale(source));
  }

  /** A file and all that it was made from. */
  filesBehind(source: Source): Source[] {
    const files = new Set([source]);
    for (const file of files) {
      for (const { original } of this.#originalsOf(file)) files.add(original);
    }
    return [...files];
  }

  /** The text that the client has for a file. */
  textOf(source: Source): SourceText | undefined {
    return this.#editsOf(source)?.b ?? source.text();
  }

  /** Whether a file was saved after the build, or the client holds another text for it. */
  isStale(source: Source): boolean {
    return source.isStale() || this.#editsOf(source) !== undefined;
  }

  /** Where a spot of the build is in the file that the author edits, as that is now. */
  toAuthor(spot: Spot): Spot {
    return this.toNow(this.#toOriginal(spot));
  }

  /** The same within one file. */
  toNow(spot: Spot): Spot {
    const edits = this.#editsOf(spot.source);
    return edits ? carry(spot, edits, spot.source) : spot;
  }

  /** Where a spot in `textOf` its file may be in the build, likeliest first. */
  toBuild(now: Spot): Spot[] {
    const edits = this.#editsOf(now.source);
    const spot = edits ? carry(now, edits.inverse(), now.source) : now;
    const { lines } = spot.source;
    const isTypeset = lines.pages.length > 0;
    const copies = this.#inGenerated(spot, isTypeset, MOST_GENERATIONS);
    if (!isTypeset) {
      // A sharpened file has the original in place of what was made from it.
      return [...new Set([...copies, this.#toOriginal(spot), spot])]
        .filter(({ source }) => source.lines.tags.size > 0 || this.#lineage.mayShow(source));
    }
    const isOwn = copies.length === 0 || lines.placesOf(lineOf(spot)).length > 0;
    return isOwn ? [spot, ...copies] : [...copies, spot];
  }

  #toOriginal(spot: Spot): Spot {
    for (let generation = 0; generation < MOST_GENERATIONS; generation++) {
      if (this.#originalsOf(spot.source).length === 0) break;
      const at = spot.character ?? spot.stretch[0];
      const distance = ({ map }: Descent): number => map.blockAt(at) ? 0 : map.distanceTo(at) + 1;
      const [descent] = this.#originalsOf(spot.source).toSorted((a, b) =>
        distance(a) - distance(b)
      );
      if (!descent.map.covers(at)) break;
      spot = carry(spot, descent.map, descent.original);
    }
    return spot;
  }

  /** Those that have the very text come first, and with `exactly` only those that have some of it. */
  #inGenerated(spot: Spot, exactly: boolean, generations: number): Spot[] {
    if (generations === 0) return [];
    return this.#lineage.madeFrom(spot.source, this.#declared)
      .map(({ generated, map }) => ({ generated, map: map.inverse() }))
      .filter(({ map }) =>
        exactly ? map.carryStretch(spot.stretch) : map.covers(spot.character ?? spot.stretch[0])
      )
      // A word that is not printed leads to its field, and a field that is not to its entry.
      .flatMap(({ generated, map }) => [
        carry(spot, map, generated),
        ...map.blocksAt(map.isConfined ? spot.character ?? spot.stretch[0] : -1)
          .map((block) => spotOfBlock(generated, map.b, block)),
      ])
      .sort((a, b) => Number(a.isStandIn) - Number(b.isStandIn))
      .flatMap((copy) => [copy, ...this.#inGenerated(copy, false, generations - 1)]);
  }

  #originalsOf(source: Source): Descent[] {
    if (!this.#originals.has(source)) {
      this.#originals.set(source, this.#lineage.originalsOf(source, this.#declared));
    }
    return this.#originals.get(source)!;
  }

  #editsOf(source: Source): TextMap | undefined {
    if (!this.#edits.has(source)) this.#edits.set(source, editsOf(source, this.#buffers));
    return this.#edits.get(source);
  }
}

function spotOfBlock(source: Source, text: SourceText, stretch: Stretch): Spot {
  return { source, text, stretch, character: undefined, isStandIn: true };
}

/** Takes a spot through a map, to the same text or else to where that would be. */
function carry(spot: Spot, map: TextMap, source: Source): Spot {
  const { b: text } = map;
  const { isStandIn } = spot;
  const at = spot.character ?? spot.stretch[0];
  const place = map.carry(at);
  const stretch = map.carryStretch(spot.stretch);
  // A neighbour in an entry of a bibliography may be of any other field.
  if (!(isStandIn && map.isConfined)) {
    if (spot.character === undefined && stretch) return { ...spot, source, text, stretch };
    if (spot.character !== undefined && place !== undefined) {
      return { source, text, stretch: stretch ?? [place, place + 1], character: place, isStandIn };
    }
  }
  const block = map.blockAt(at);
  if (block) return spotOfBlock(source, text, block);

  const offset = place ?? map.placeFor(at);
  return {
    ...spotOnLine(
      source,
      text,
      text.lineAt(offset),
      spot.character === undefined ? undefined : offset,
    ),
    // A blank line that both texts have stands for itself.
    isStandIn: isStandIn || place === undefined,
  };
}
