import { Candidates } from "./candidates.ts";
import { bestChain, type Link } from "./chain.ts";
import type { Clue } from "./clues.ts";
import { type Excerpt, merge, Region } from "./region.ts";
import type { SourceText } from "./source_text.ts";
import type { Source } from "./sources.ts";
import { endOfCharacter } from "./tex_reader.ts";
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
  /** On a line that the token's label allows. */
  inWindow: boolean;
}

/** For each token, where it was written, if that can be trusted. */
export type Origins = (Origin | undefined)[];

/** Aligns tokens with excerpts of the sources. Tokens without a clue are left out. */
export function align(tokens: Token[], clues: (Clue | undefined)[], excerpts: Excerpt[]): Origins {
  const origins: Origins = tokens.map(() => undefined);
  const size = merge(excerpts).reduce((sum, { from, to }) => sum + to - from, 0);
  if (size > LARGEST_REGION) return origins;

  const region = new Region(excerpts);
  const chain = bestChain(tokens, clues, region, new Candidates(region));
  for (const run of trustedRuns(runsOf(chain, tokens), tokens, clues, region)) {
    for (const link of run.links) {
      origins[link.token] = originOf(link, tokens[link.token], region, run.weight >= LONG_RUN);
    }
  }
  return origins;
}

function originOf(
  { candidate, inWindow }: Link,
  token: Token,
  region: Region,
  certain: boolean,
): Origin {
  const { reading, index, start } = candidate;
  const { excerpt: { source, text }, shift } = region.locate(start);
  const offsets = token.glyphs.map((_, at) => reading.offsets[index + at] + shift);
  const end = endOfCharacter(text.text, offsets[offsets.length - 1], reading === region.printed);
  return { source, text, offsets, end, certain, inWindow };
}
