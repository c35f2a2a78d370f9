import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import { endOfCommand } from "../source/tex/input.ts";
import { Use } from "../source/tex/reading.ts";
import { isLetterCommand } from "../source/tex/symbols.ts";
import { Candidates } from "./candidates.ts";
import { bestChain, type Link } from "./chain.ts";
import { type Clue, isFetched } from "./clues.ts";
import { inferUnmatched } from "./inference.ts";
import { type Excerpt, merge, Region } from "./region.ts";
import type { Token } from "./tokens.ts";
import { LONG_RUN, runsOf, trustedRuns } from "./trust.ts";

/** A region this large means that the labels say nothing, and aligning it would take seconds. */
const LARGEST_REGION = 250_000;

/** Where a token was written. */
export interface Attribution {
  source: Source;
  text: SourceText;
  /** For each character of the token, the offset of the character or command that printed it. */
  offsets: number[];
  /** The offset just after the last of those. */
  end: number;
  /**
   * `"exact"`, or why only its line is known: a command has its `"name"`, as `\chapter` has that of
   * "Chapter" and `\begin` that of "Theorem", or its `"neighbours"` are on that line. A `"guess"` is
   * the first of several passages that fit equally well.
   */
  evidence: "exact" | "name" | "neighbours" | "guess";
  /** The weight of the run of matching tokens that it is part of, or 0. */
  runWeight: number;
  /** On a line that the token's label allows. */
  inWindow: boolean;
  /** It repeats stored text whose own place is elsewhere. */
  isEcho: boolean;
}

/** For each token, where it was written, if that can be trusted. */
export type Attributions = (Attribution | undefined)[];

/** Aligns tokens with excerpts of the sources. Tokens without a clue are left out. */
export function align(
  tokens: Token[],
  clues: (Clue | undefined)[],
  excerpts: Excerpt[],
): Attributions {
  const attributions: Attributions = new Array(tokens.length).fill(undefined);
  const merged = merge(excerpts);
  const size = merged.reduce((sum, { from, to }) => sum + to - from, 0);
  if (size === 0 || size > LARGEST_REGION) return attributions;

  const region = new Region(merged);
  const candidates = new Candidates(region);
  const chain = bestChain(tokens, clues, region, candidates);
  const exact: Link[] = [];
  for (const run of trustedRuns(runsOf(chain, tokens, region), tokens, clues, region)) {
    let isVerbatim = false;
    for (const link of run.links) {
      const token = tokens[link.token];
      const { reading, index, start, use } = link.candidate;
      // Verbatim text shows the backslash, brace or percent sign before a name.
      const isPrinted = use === Use.Printed;
      isVerbatim =
        isVerbatim && region.raw.slice(link.previous?.candidate.end, start).trim() === "" ||
        !isPrinted && !token.isWord && run.links.length > 1;
      const positions: number[] = new Array(token.text.length);
      for (let at = 0; at < positions.length; at++) positions[at] = reading.offsets[index + at];
      const attribution = attributions[link.token] = attributionIn(region, positions, isPrinted);
      attribution.runWeight = run.weight;
      attribution.inWindow = link.inMargin;
      if (isPrinted || isVerbatim) exact.push(link);
      // An environment's heading has no word of its own in the source.
      const isHeading = token.isWord && region.raw.startsWith("\\begin{", start);
      if (isHeading || !isPrinted && !isVerbatim) attribution.evidence = "name";
    }
  }

  for (const [token, inferred] of inferUnmatched(exact, tokens, clues, region, candidates)) {
    if (attributions[token] && !inferred.isExact) continue;
    const positions = allAt(inferred.position, tokens[token]);
    const attribution = attributions[token] = attributionIn(region, positions, true);
    if (!inferred.isExact) attribution.evidence = "neighbours";
  }
  attributions.forEach((attribution, token) => {
    if (attribution && isWorseThanLabel(attribution, clues[token])) attributions[token] = undefined;
  });
  return attributions;
}

/**
 * TeX never labels early, so a mere guess at a later line is worse than the label. So is one at a
 * command that only keeps its argument, when the label is of the command that fetches it.
 */
function isWorseThanLabel(
  { source, text, offsets: [offset], evidence }: Attribution,
  clue: Clue | undefined,
): boolean {
  if (evidence === "exact" || clue?.kind !== "labelled" || source !== clue.window.source) {
    return false;
  }
  return text.lineAt(offset) > clue.window.line ||
    evidence === "neighbours" && isFetched(clue, source, endOfCommand(text.text, offset) + 1);
}

/** Whether it is part of a run too long to be a coincidence. */
export function isCertain(attribution: Attribution | undefined): attribution is Attribution {
  return attribution !== undefined && attribution.runWeight >= LONG_RUN;
}

/** Whether a token's character is a word by itself: a variable, or what a command prints. */
export function isSymbol({ text, offsets }: Attribution, character: number): boolean {
  const offset = offsets[character];
  const use = text.read().uses[offset];
  return use === Use.Variable ||
    use === Use.Markup && text.text[offset] === "\\" && !isLetterCommand(text.text, offset);
}

export function hasSymbol(attribution: Attribution): boolean {
  const { uses } = attribution.text.read();
  return attribution.offsets.some((offset, at) =>
    uses[offset] !== Use.Printed && isSymbol(attribution, at)
  );
}

/** The exact attribution of a token whose characters were printed from some offsets. */
export function attributionAt(
  source: Source,
  text: SourceText,
  offsets: number[],
  asPrinted = true,
): Attribution {
  const last = offsets[offsets.length - 1];
  const isCommand = asPrinted && text.text[last] === "\\" && text.read().uses[last] !== Use.Printed;
  const end = isCommand
    ? endOfCommand(text.text, last)
    : last + (text.text.codePointAt(last)! > 0xffff ? 2 : 1);
  return {
    source,
    text,
    offsets,
    end,
    evidence: "exact",
    runWeight: 0,
    inWindow: true,
    isEcho: false,
  };
}

/** Says only that a token was printed by something on an offset's line. */
export function attributionNear(
  { source, text }: Pick<Attribution, "source" | "text">,
  offset: number,
  token: Token,
): Attribution {
  const attribution = attributionAt(source, text, allAt(offset, token));
  attribution.evidence = "neighbours";
  return attribution;
}

function allAt(offset: number, { text }: Token): number[] {
  return new Array(text.length).fill(offset);
}

/** `attributionAt` from positions in a region, which are changed in place. */
function attributionIn(region: Region, offsets: number[], asPrinted: boolean): Attribution {
  const { excerpt: { source, text, from, to }, shift } = region.locate(offsets[0]);
  for (let at = 0; at < offsets.length; at++) {
    offsets[at] = Math.max(from, Math.min(offsets[at] + shift, to - 1));
  }
  return attributionAt(source, text, offsets, asPrinted);
}
