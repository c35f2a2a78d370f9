import type { Bounds, Candidate, Candidates } from "./candidates.ts";
import type { Clue } from "./clues.ts";
import { weightOf } from "../source/fold.ts";
import type { Region } from "./region.ts";
import { Use } from "../source/tex/reading.ts";
import type { Token } from "./tokens.ts";

/**
 * Evidence is counted in bits: a match earns about as many as it is unlikely by chance, and a move
 * through the source costs as many as it takes to say where to.
 */
const Bits = {
  /** A letter of running text carries between two and three bits. */
  PrintedLetter: 2.5,
  /** Less, so that text wins over a command or a comment that spells the same. */
  LiteralLetter: 2,
  /** A label is right for at least nine tokens in ten. It earns this, or costs as much. */
  InWindow: 3,
  /** Only enough to settle a tie. In a block, the labelled line is no likelier than the others. */
  OnLine: 0.01,
  /** The line before the window holds the start of an argument, but mostly other text. */
  InMargin: 1.5,
  /** Stepping over source text that is not on the page, such as a table's column format. */
  Gap: 3,
  GapPerLetter: 0.08,
  /** Leaving tokens out where no command could have printed them. In a slot that is free. */
  Insertion: 2,
  /** Naming a place in a page's worth of source, 2^14 characters. */
  Jump: 14,
  /** Text is typeset out of order by being an argument, and arguments are 16 times fewer. */
  JumpToArgument: 10,
  /** Naming a place in a block of 2^9 characters or a line of 2^6: the label's, or the last match's. */
  JumpToWindow: 9,
  JumpToLine: 6,
  /** Going on where the chain left off a few words ago, as lines do that are set in turns. */
  Return: 3,
  /** Entering or leaving in the middle of a source word. */
  SplitWord: 3,
} as const;

const BLOCK = 2 ** Bits.JumpToWindow;

/** The other lines of a gloss take no more tokens than this between two words of one. */
const LONGEST_TURN = 16;

/** The most candidates weighed for a page: about a tenth of a second. */
const MOST_CANDIDATES = 8_000_000;

/** How a match follows the one before it in the source. */
export type Step = "adjacent" | "gap" | "return" | "jump";

/** A token matched to a place, at the end of the best chain that leads there. */
export interface Link {
  token: number;
  candidate: Candidate;
  step: Step;
  bounds: Bounds | undefined;
  /** On the lines that its label allows, and on those or the line before them. */
  inWindow: boolean;
  inMargin: boolean;
  score: number;
  previous: Link | undefined;
}

/**
 * Matches tokens, in page order, to places in the region so that the evidence is greatest. Tokens
 * may be left out, and the source may be stepped over or jumped through, so one mechanism serves
 * macros, floats, footnotes and tables. A token without a clue is left out.
 */
export function bestChain(
  tokens: Token[],
  clues: (Clue | undefined)[],
  region: Region,
  candidates: Candidates,
): Link[] {
  const ends = new ChainEnds(region);
  let budget = MOST_CANDIDATES;
  let leader: Link | undefined;
  for (let token = 0; token < tokens.length; token++) {
    const clue = clues[token];
    if (!clue) continue;
    const { text } = tokens[token];
    const bounds = candidates.boundsOf(clue);
    // A new label may mean a return from a note in the margin, so it gets a fresh look.
    const next = leader?.token === token - 1 && bounds && clue === clues[token - 1] &&
      candidates.following(leader.candidate, text, bounds);
    const places = next ? [next] : candidates.of(text);
    if ((budget -= places.length) < 0) return [];
    const weight = weightOf(text);
    const links: Link[] = [];
    for (const candidate of places) {
      const link = ends.extend(token, candidate, weight, bounds);
      if (link) links.push(link);
    }
    // Only now, or a token could follow itself.
    for (const link of links) ends.add(link, text.length);
    leader = leaderOf(links, ends.best);
  }
  const chain: Link[] = [];
  for (let link = ends.best; link; link = link.previous) chain.push(link);
  return chain.reverse();
}

/**
 * The best chain, if every rival that has run beside it is a jump behind. While it goes on matching
 * in its window no rival can gain on it, so no other place need be weighed.
 */
function leaderOf(links: Link[], best: Link | undefined): Link | undefined {
  if (best?.step !== "adjacent" || best.candidate.use !== Use.Printed) return undefined;
  const isRival = (link: Link): boolean =>
    link !== best && link.step === "adjacent" && link.score > best.score - Bits.JumpToLine + 0.5;
  return links.some(isRival) ? undefined : best;
}

/** The best chains so far, arranged so that each kind of step finds its predecessor at once. */
class ChainEnds {
  best: Link | undefined;
  #bestScore = 0;
  /** The indices at which the best chain has lately left the printed reading. */
  #departures: number[] = [];
  #region: Region;
  #beforePrinted: Predecessors;
  #beforeLiteral: Predecessors;
  /** A Fenwick tree over the printed reading, for the best chain that ends before an index. */
  #gapScores: Float64Array;
  #gapLinks: (Link | undefined)[];

  constructor(region: Region) {
    const { printed, literal } = region;
    this.#region = region;
    this.#beforePrinted = new Predecessors(printed.text.length);
    this.#beforeLiteral = new Predecessors(literal.text.length);
    this.#gapScores = new Float64Array(printed.text.length + 2).fill(-Infinity);
    this.#gapLinks = new Array(printed.text.length + 2).fill(undefined);
  }

  /** The best way to reach a candidate, unless no later token could gain by it. */
  extend(
    token: number,
    candidate: Candidate,
    weight: number,
    bounds: Bounds | undefined,
  ): Link | undefined {
    const { start, first, use } = candidate;
    const inMargin = bounds !== undefined && start >= bounds.margin && start < bounds.end;
    const inWindow = inMargin && start >= bounds.start;
    const onLine = inWindow && start >= bounds.line;
    if (use === Use.Hidden && !(onLine || inMargin && this.#isVerbatim(candidate))) {
      return undefined;
    }

    const split = candidate.startsInWord ? Bits.SplitWord : 0;
    const jump = onLine
      ? Bits.JumpToLine
      : inWindow || this.#isNearBest(candidate)
      ? Bits.JumpToWindow
      : candidate.startsArgument
      ? Bits.JumpToArgument
      : Bits.Jump;
    // A page has to start somewhere, so the first jump is free.
    let score = Math.max(this.#bestScore - jump, -jump / Bits.Jump) - split;
    let previous = this.#bestScore - jump >= -jump / Bits.Jump ? this.best : undefined;
    let step: Step = "jump";

    if (
      inMargin && this.#departures.includes(first) && this.#bestScore - Bits.Return - split > score
    ) {
      score = this.#bestScore - Bits.Return - split;
      previous = this.best;
      step = "return";
    }
    const gapCost = Bits.Gap + split + Bits.GapPerLetter * first;
    for (let node = first + 1; node > 0; node -= node & -node) {
      if (this.#gapScores[node] - gapCost > score) {
        score = this.#gapScores[node] - gapCost;
        previous = this.#gapLinks[node];
        step = "gap";
      }
    }
    const adjacent = this.#adjacentTo(token, candidate);
    const joined = adjacent ? adjacent.score - this.#insertion(adjacent, token, first) : -Infinity;
    if (joined >= score) {
      score = joined;
      previous = adjacent;
      step = "adjacent";
    }

    if (onLine) score += Bits.OnLine;
    // A label that is a line late is so for all its tokens, and that counts against them once.
    const isKnownLate = step === "adjacent" && previous!.bounds === bounds && previous!.inMargin &&
      !previous!.inWindow;
    score += weight * (use === Use.Printed ? Bits.PrintedLetter : Bits.LiteralLetter) +
      (!inMargin
        ? bounds ? -Bits.InWindow : 0
        : inWindow || isKnownLate
        ? Bits.InWindow
        : Bits.InMargin);
    if (score <= this.#bestScore - Bits.Jump - (candidate.endsInWord ? Bits.SplitWord : 0)) {
      return undefined;
    }
    return { token, candidate, step, bounds, inWindow, inMargin, score, previous };
  }

  add(link: Link, length: number): void {
    const { literal } = this.#region;
    const { reading, index, end, next, endsInWord } = link.candidate;
    this.#beforePrinted.add(next, link);
    this.#beforeLiteral.add(reading === literal ? index + length : literal.countBefore[end], link);

    const leaving = link.score - (endsInWord ? Bits.SplitWord : 0);
    if (leaving > this.#bestScore) {
      this.#bestScore = leaving;
      const goesOn = link.step === "adjacent" && link.previous === this.best;
      this.best = link;
      if (!goesOn || this.#departures.length > 0) this.#noteDepartures(link);
    }
    const gapScore = leaving + Bits.GapPerLetter * next;
    for (
      let node = next + 1;
      node < this.#gapScores.length && gapScore > this.#gapScores[node];
      node += node & -node
    ) {
      this.#gapScores[node] = gapScore;
      this.#gapLinks[node] = link;
    }
  }

  #noteDepartures(last: Link): void {
    this.#departures.length = 0;
    for (
      let link = last;
      link.previous && last.token - link.token < LONGEST_TURN;
      link = link.previous
    ) {
      if (link.step !== "adjacent") this.#departures.push(link.previous.candidate.next);
    }
  }

  #isNearBest({ start }: Candidate): boolean {
    const end = this.best?.candidate.end;
    return end !== undefined && Math.abs(start - end) < BLOCK / 2;
  }

  /** Verbatim text shows the `%` or the command that would hide it. A macro's output does not. */
  #isVerbatim({ index, start }: Candidate): boolean {
    return this.#region.raw[start] === "%" ||
      this.#beforeLiteral.best[index]?.candidate.reading === this.#region.literal;
  }

  /** The best chain that ends right before a candidate, with only markup or nothing between. */
  #adjacentTo(token: number, { reading, index, start, first }: Candidate): Link | undefined {
    const { printed, literal, hasSlot } = this.#region;
    const insertion = hasSlot[first] ? 0 : Bits.Insertion;
    const literalIndex = reading === literal ? index : literal.countBefore[start];
    let byLiteral = this.#beforeLiteral.before(literalIndex, token, insertion);
    // Two printed neighbours in the source need not be neighbours on the page.
    if (reading === printed && byLiteral?.candidate.reading === printed) byLiteral = undefined;
    const byPrinted = this.#beforePrinted.before(first, token, insertion);
    const inOrder = byPrinted !== undefined &&
      (byPrinted.candidate.end <= start ||
        reading === printed && byPrinted.candidate.reading === printed);
    if (!inOrder) return byLiteral;
    return byLiteral !== undefined && byLiteral.score >= byPrinted.score ? byLiteral : byPrinted;
  }

  #insertion(previous: Link, token: number, first: number): number {
    return previous.token === token - 1 || this.#region.hasSlot[first] ? 0 : Bits.Insertion;
  }
}

/** Chains by the index, in one reading, of the character that would come next. */
class Predecessors {
  readonly best: (Link | undefined)[];
  #latest: (Link | undefined)[];

  constructor(length: number) {
    this.best = new Array(length + 1).fill(undefined);
    this.#latest = new Array(length + 1).fill(undefined);
  }

  add(index: number, link: Link): void {
    const best = this.best[index];
    const latest = this.#latest[index];
    if (best === undefined || link.score > best.score) this.best[index] = link;
    if (latest?.token !== link.token || link.score > latest.score) this.#latest[index] = link;
  }

  /** The best one for a token to follow, given what it costs to leave tokens out between. */
  before(index: number, token: number, insertion: number): Link | undefined {
    const best = this.best[index];
    const latest = this.#latest[index];
    return latest?.token === token - 1 && latest.score > best!.score - insertion ? latest : best;
  }
}
