import { firstIndex } from "../binary_search.ts";
import { Output, Use } from "../source/tex/reading.ts";
import type { Candidates } from "./candidates.ts";
import type { Link } from "./chain.ts";
import type { Clue } from "./clues.ts";
import type { Region } from "./region.ts";
import type { Token } from "./tokens.ts";

/** Where a token that matched nothing was written, going by its neighbours. */
export interface Inference {
  /** In the region. */
  position: number;
  /** Whether that very command or character printed it. Otherwise only its line did. */
  isExact: boolean;
}

/** A command or a character between two matches, whose own output has not been found. */
interface Suspect {
  position: number;
  /** How many characters it may have printed, if it is the only one. */
  capacity: number;
  isStructure: boolean;
}

const CAPACITIES: Record<number, number> = {
  [Output.Structure]: 0,
  [Output.Unknown]: 0,
  /** The name of an operator. */
  [Output.Symbol]: 12,
  /** Several authors and years. */
  [Output.Reference]: 400,
};

/** A known symbol that a font spells otherwise may be built from this many glyphs. */
const PIECES = 3;

/** Matches with more printed characters than this between them do not pin down what is there. */
const WIDEST_GAP = 80;

/** The tokens of a citation that opens or ends a page. */
const MOST_UNPINNED = 16;

/**
 * Says who printed the tokens that the chain left out. Between two matches, what the source has
 * and the page lacks must be what the page has and the source lacks: a reference's number, an
 * unknown symbol, or a glyph whose font names it wrongly.
 */
export function inferUnmatched(
  links: Link[],
  tokens: Token[],
  clues: (Clue | undefined)[],
  region: Region,
  candidates: Candidates,
): Map<number, Inference> {
  const inferences = new Map<number, Inference>();
  for (let index = 0; index <= links.length; index++) {
    const before = index > 0 ? links[index - 1] : undefined;
    const after = links.at(index);
    const from = (before?.token ?? -1) + 1;
    const to = after?.token ?? tokens.length;
    if (from === to) continue;
    const width = before && after ? after.candidate.first - before.candidate.next : -1;
    const isPinned = width >= 0 && width <= WIDEST_GAP;
    const groups = new Map<Clue, number[]>();
    for (let token = from; token < to; token++) {
      const clue = clues[token];
      if (clue && !groups.get(clue)?.push(token)) groups.set(clue, [token]);
    }
    if (groups.size === 0) continue;
    // A character that the author typed is itself on the page, unless its font hides that.
    const hasStrangeGlyph = tokens.slice(from, to).every(({ isWord }) => !isWord);
    const suspects = isPinned
      ? suspectsIn(region, before!.candidate.next, after!.candidate.first, hasStrangeGlyph)
      : [before?.candidate.next, after?.candidate.first].flatMap((at) =>
        at === undefined ? [] : suspectsIn(region, at, at, false)
      );

    for (const [clue, group] of groups) {
      const bounds = candidates.boundsOf(clue);
      // Without a label, only neighbours on both sides tie a token to the source.
      if (!bounds && !(isPinned && group.length === to - from)) continue;
      const isAllowed = (position: number): boolean =>
        !bounds || position >= bounds.start && position < bounds.end;
      // Much text with a match on one side only may be anything that the line sets, not one call's.
      if (!isPinned && group.length > MOST_UNPINNED) continue;
      const allowed = suspects.filter(({ position }) => isAllowed(position));
      const blamed = blame(group.map((token) => tokens[token]), allowed, region);
      // What an unknown command prints after its argument, such as a closing bar, has no slot.
      const trails = isPinned && allowed.length === 0 && before!.inWindow &&
        before!.token === group[0] - 1 && isAllowed(before!.candidate.start);
      group.forEach((token, step) => {
        if (trails) inferences.set(token, { position: before!.candidate.start, isExact: false });
        else if (blamed[step]) inferences.set(token, blamed[step]);
      });
    }
  }
  return inferences;
}

/** The slots and the characters from one index of the printed reading up to another. */
function suspectsIn(
  { slots, printed, raw, uses }: Region,
  from: number,
  to: number,
  hasStrangeGlyph: boolean,
): Suspect[] {
  const suspects = new Map<number, Suspect>();
  const add = (position: number, capacity: number, isStructure: boolean): void => {
    const known = suspects.get(position) ?? { position, capacity: 0, isStructure };
    known.capacity += capacity;
    known.isStructure &&= isStructure;
    suspects.set(position, known);
  };
  let slot = firstIndex(slots.length, (at) => slots[at].index >= from);
  for (let index = from; index <= to; index++) {
    for (; slots[slot]?.index === index; slot++) {
      const { offset, output } = slots[slot];
      add(offset, CAPACITIES[output], output === Output.Structure);
    }
    const position = printed.offsets[index];
    if (index === to || raw[position] === "\0") continue;
    add(
      position,
      uses[position] === Use.Markup
        ? PIECES
        : Number(uses[position] === Use.Variable && hasStrangeGlyph),
      false,
    );
  }
  return [...suspects.values()];
}

/** An inference for each token, or for none. */
function blame(tokens: Token[], suspects: Suspect[], { raw }: Region): Inference[] {
  // Headings and numbers are made of words, so a lone symbol is not one.
  const hasWord = tokens.some(({ isWord }) => isWord);
  const printers = hasWord ? suspects : suspects.filter(({ isStructure }) => !isStructure);
  const length = tokens.reduce((sum, { text }) => sum + text.length, 0);
  if (printers.length === 1 && length <= printers[0].capacity) {
    return tokens.map(() => ({ position: printers[0].position, isExact: true }));
  }
  const isOneEach = printers.length === tokens.length &&
    tokens.every(({ text }, index) => text.length === 1 && printers[index].capacity > 0);
  if (isOneEach) return printers.map(({ position }) => ({ position, isExact: true }));

  const positions = (printers.length > 0 ? printers : suspects).map(({ position }) => position);
  if (positions.length === 0) return [];
  const [first, last] = [Math.min(...positions), Math.max(...positions)];
  const isOneLine = !/[\r\n\0]/.test(raw.slice(first, last));
  return isOneLine ? tokens.map(() => ({ position: first, isExact: false })) : [];
}
