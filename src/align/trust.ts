import { joinsWord, weightOf } from "../source/fold.ts";
import { Use } from "../source/tex/reading.ts";
import { Role } from "../index/spans.ts";
import type { Link, Step } from "./chain.ts";
import { type Clue, isFetched } from "./clues.ts";
import type { Region } from "./region.ts";
import type { Token } from "./tokens.ts";

/** So many letters in a row, about 30 bits, do not match a page's worth of source by chance. */
export const LONG_RUN = 12;

/** So many letters identify a passage in a whole book, although they are only a part of it. */
export const TELLING = 2 * LONG_RUN;

/** Fewer letters than this say nothing by themselves. */
export const SHORT_RUN = 3;

/** Matches this few characters and tokens apart are of one passage, and vouch for each other. */
const NEARBY = 12;

/** Consecutive tokens matched to consecutive source text. */
export interface Run {
  links: Link[];
  weight: number;
}

export function runsOf(chain: Link[], tokens: Token[], region: Region): Run[] {
  const runs: Run[] = [];
  for (const link of chain) {
    const continues = link.step === "adjacent" && link.token === link.previous!.token + 1 &&
      // The number of an item may end with the same point as the line before it.
      !(link.inWindow && !link.previous!.inWindow && region.hasSlot[link.candidate.first]);
    if (!continues) runs.push({ links: [], weight: 0 });
    runs[runs.length - 1].links.push(link);
    runs[runs.length - 1].weight += weightOf(tokens[link.token].text);
  }
  return runs;
}

/** The best chain may still hold coincidences. This keeps the runs that have a reason besides. */
export function trustedRuns(
  runs: Run[],
  tokens: Token[],
  clues: (Clue | undefined)[],
  region: Region,
): Run[] {
  const isMatched = new Uint8Array(tokens.length);
  for (const { links } of runs) for (const { token } of links) isMatched[token] = 1;
  const stepsOf = (
    index: number,
  ): [Step, Step] => [runs[index].links[0].step, runs[index + 1]?.links[0].step ?? "jump"];
  /** Of two runs of one length, the one that fewer jumps lead to and from is stronger. */
  const strengths = runs.map(({ weight }, index) =>
    3 * weight + stepsOf(index).filter((step) => step !== "jump").length
  );
  const strongest = new Int32Array(region.printed.text.length + 1).fill(-1);
  for (const index of [...runs.keys()].sort((a, b) => strengths[a] - strengths[b])) {
    const { links } = runs[index];
    strongest.fill(index, links[0].candidate.first, links.at(-1)!.candidate.next);
  }

  /** Text that differs from the source right next to a match, under its label, makes the match suspect. */
  function isContradicted(token: number, position: number, direction: 1 | -1): boolean {
    const isAlike = clues[token] === clues[token - direction];
    if (!tokens[token]?.isWord || !isAlike || isMatched[token]) return false;
    while (region.raw[position] === " ") position += direction;
    return region.uses[position] === Use.Printed &&
      joinsWord(region.raw[position].toLowerCase().charCodeAt(0));
  }

  const passages = passageWeights(runs);
  const returns = new Set(
    runs.flatMap(({ links: [{ step, candidate }] }) => step === "return" ? candidate.first : []),
  );
  return runs.filter((run, index) => {
    const [first, last] = [run.links[0], run.links[run.links.length - 1]];
    const isWholeArgument = first.candidate.startsArgument &&
      run.links.some(({ candidate }) => "}]".includes(region.raw[candidate.end]));
    const clue = clues[first.token]!;
    if (run.weight < TELLING && clue.kind === "labelled") {
      const { excerpt: { source, text }, shift } = region.locate(first.candidate.start);
      const offset = first.candidate.start + shift;
      const isItem = isWholeArgument ||
        first.candidate.startsArgument && "%\\".includes(region.raw[last.candidate.end]);
      if (!isItem && isFetched(clue, source, offset)) return false;
      // A lone phrase is not from a line that its label rules out, and that was typeset itself.
      const isLone = !run.links.some((link) => link.inMargin) && Math.max(...passages[index]) === 0;
      if (isLone && source.lines.placesOf(text.lineAt(offset), Role.Text).length > 0) return false;
    }
    if (run.weight >= LONG_RUN) return !isQuotedFrom(runs[strongest[first.candidate.first]], run);
    const [start, end] = [first.candidate.start, last.candidate.end];
    const [stepIn, stepOut] = stepsOf(index);
    if (stepIn !== "adjacent" && isContradicted(first.token - 1, start - 1, -1)) return false;
    if (stepOut !== "adjacent" && isContradicted(last.token + 1, end, 1)) return false;
    // A macro's output may spell a word that the source has for another reason.
    if (strengths[strongest[first.candidate.first]] > strengths[index]) return false;
    const isWholeWords = !first.candidate.startsInWord && !last.candidate.endsInWord;
    if (!isWholeWords && run.links.length === 1) return false;
    const isInTurns = first.inMargin && (stepIn === "return" || returns.has(last.candidate.next));
    if (isInTurns || run.links.some((link) => link.inWindow)) return true;
    const [before, after] = passages[index];
    if (isWholeWords && before > 0 && after > 0 && before + after >= LONG_RUN) return true;

    if (isWholeArgument && run.weight >= SHORT_RUN) return true;
    const isInSequence = stepIn !== "jump" || stepOut !== "jump";
    return clue.kind === "displaced" && isWholeWords && (isInSequence || run.weight >= SHORT_RUN);
  });
}

/** A class's own words, such as a university's name, may stand within a far longer passage too. */
function isQuotedFrom(stronger: Run | undefined, { links, weight }: Run): boolean {
  return stronger !== undefined && weight < TELLING && stronger.weight > weight &&
    !(links[0].candidate.startsArgument && stronger.weight < 2 * weight) &&
    stronger.links[0].candidate.first <= links[0].candidate.first &&
    stronger.links.at(-1)!.candidate.next >= links.at(-1)!.candidate.next &&
    [...links, ...stronger.links].every(({ candidate }) => candidate.use === Use.Printed);
}

/** For each run, the weight of its passage before it and after it. */
function passageWeights(runs: Run[]): [before: number, after: number][] {
  const weights = runs.map((): [number, number] => [0, 0]);
  const follows = runs.map(({ links: [{ step, previous, token, candidate }] }) =>
    step !== "jump" && token - previous!.token <= NEARBY &&
    candidate.first - previous!.candidate.next <= NEARBY
  );
  for (let run = 1; run < runs.length; run++) {
    if (follows[run]) weights[run][0] = weights[run - 1][0] + runs[run - 1].weight;
  }
  for (let run = runs.length - 1; run > 0; run--) {
    if (follows[run]) weights[run - 1][1] = weights[run][1] + runs[run].weight;
  }
  return weights;
}
