import { Candidates } from "./candidates.ts";
import { bestChain, type Link } from "./chain.ts";
import type { Clue } from "./clues.ts";
import { type Excerpt, merge, Region } from "./region.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import { endOfCharacter, Use } from "../source/tex_reader.ts";
import type { Token } from "./tokens.ts";
import { LONG_RUN, runsOf, trustedRuns } from "./trust.ts";

/** A region this large means that the labels say nothing, and aligning it would take seconds. */
const LARGEST_REGION = 250_000;

/** Where a token was written. */
export interface Origin {
  source: Source;
  text: SourceText;
  /** The offset in the source of each character of the token. */
  offsets: number[];
  /** The offset just after the last. */
  end: number;
  /** Part of a run too long to be a coincidence. */
  certain: boolean;
  /** Made by a command that has its name, as "Chapter" is by `\chapter`. */
  generated: boolean;
  /** On a line that the token's label allows. */
  inWindow: boolean;
}

/** For each token, where it was written, if that can be trusted. */
export type Origins = (Origin | undefined)[];

/** Aligns tokens with excerpts of the sources. Tokens without a clue are left out. */
export function align(tokens: Token[], clues: (Clue | undefined)[], excerpts: Excerpt[]): Origins {
  const origins: Origins = tokens.map(() => undefined);
  const merged = merge(excerpts);
  const size = merged.reduce((sum, { from, to }) => sum + to - from, 0);
  if (size > LARGEST_REGION) return origins;

  const region = new Region(merged);
  const chain = bestChain(tokens, clues, region, new Candidates(region));
  for (const run of trustedRuns(runsOf(chain, tokens), tokens, clues, region)) {
    let isVerbatim = false;
    for (const link of run.links) {
      const token = tokens[link.token];
      // Verbatim text shows the backslash, brace or percent sign before a name.
      const isPrinted = link.candidate.use === Use.Printed;
      const skipped = region.raw.slice(link.previous?.candidate.end, link.candidate.start);
      isVerbatim = isVerbatim && skipped.trim() === "" || !isPrinted && !token.isWord;
      const generated = !isPrinted && !isVerbatim;
      origins[link.token] = {
        ...placeOf(link, token, region),
        generated,
        certain: run.weight >= LONG_RUN,
      };
    }
  }
  return origins;
}

function placeOf(
  { candidate, inWindow }: Link,
  token: Token,
  region: Region,
): Omit<Origin, "certain" | "generated"> {
  const { reading, index, start } = candidate;
  const { excerpt: { source, text }, shift } = region.locate(start);
  const offsets = token.glyphs.map((_, at) => reading.offsets[index + at] + shift);
  const end = endOfCharacter(text.text, offsets[offsets.length - 1], reading === region.printed);
  return { source, text, offsets, end, inWindow };
}
