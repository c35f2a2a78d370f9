import { joinsWord } from "../source/fold.ts";
import { Use } from "../source/tex/reading.ts";
import type { Clue } from "./clues.ts";
import type { Region, RegionReading } from "./region.ts";

/** A place in a region that spells a token. */
export interface Candidate {
  reading: RegionReading;
  /** Where the token starts in `reading`. */
  index: number;
  /** Positions in the region, from the first character to just after the last. */
  start: number;
  end: number;
  /** Indices in the printed reading, which ascend in the order that TeX sets things. */
  first: number;
  next: number;
  /** `Use.Printed`, or in the literal reading the least printable use among its characters. */
  use: number;
  startsInWord: boolean;
  endsInWord: boolean;
  startsArgument: boolean;
}

/** A window as positions in a region. */
export interface Bounds {
  /** Where the previous typeset line starts. */
  margin: number;
  /** Where the line after that starts. */
  start: number;
  /** Where the labelled line starts. */
  line: number;
  end: number;
}

/** Looks tokens up in a region, each distinct one once. */
export class Candidates {
  #region: Region;
  #byText = new Map<string, Candidate[]>();
  #bounds = new Map<Clue, Bounds>();

  constructor(region: Region) {
    this.#region = region;
  }

  of(text: string): Candidate[] {
    let found = this.#byText.get(text);
    if (!found) {
      const { printed, literal } = this.#region;
      this.#byText.set(text, found = []);
      this.#search(printed, text, found);
      this.#search(literal, text, found);
    }
    return found;
  }

  boundsOf(clue: Clue): Bounds | undefined {
    if (!("window" in clue)) return undefined;
    let bounds = this.#bounds.get(clue);
    if (!bounds) {
      const { source, after, line, until } = clue.window;
      const at = (line: number): number => this.#region.positionOf(source, line);
      bounds = { margin: at(after), start: at(after + 1), line: at(line), end: at(until + 1) };
      this.#bounds.set(clue, bounds);
    }
    return bounds;
  }

  /** A token's place directly after another's, if it stands there, within its window. */
  following({ next }: Candidate, text: string, bounds: Bounds): Candidate | undefined {
    const { printed, hasSlot } = this.#region;
    const start = printed.offsets[next];
    const follows = !hasSlot[next] && start >= bounds.start && start < bounds.end &&
      printed.text.startsWith(text, next);
    const candidate = follows ? this.#candidateAt(printed, next, text.length) : undefined;
    return candidate?.endsInWord ? undefined : candidate;
  }

  #search(reading: RegionReading, text: string, found: Candidate[]): void {
    for (let at = reading.text.indexOf(text); at >= 0; at = reading.text.indexOf(text, at + 1)) {
      const candidate = this.#candidateAt(reading, at, text.length);
      if (candidate) found.push(candidate);
    }
  }

  #candidateAt(reading: RegionReading, index: number, length: number): Candidate | undefined {
    const { raw, uses, literal, printed } = this.#region;
    const isLiteral = reading === literal;
    const start = reading.offsets[index];
    const end = reading.offsets[index + length - 1] + 1;
    let use: number = Use.Printed;
    if (isLiteral) { for (let at = start; at < end; at++) use = Math.max(use, uses[at]); }
    // Wherever a literal match is plain text, the printed reading has it too.
    if (isLiteral ? use < Use.Markup : raw[start] === "\0") return undefined;
    const startsInWord = this.#isInsideWord(reading, index);
    const endsInWord = this.#isInsideWord(reading, index + length);
    // Verbatim text shows whole names. A letter of `\mathbf` is no match for a symbol.
    if (isLiteral && (startsInWord || endsInWord)) return undefined;
    return {
      reading,
      index,
      start,
      end,
      first: isLiteral ? printed.countBefore[start] : index,
      next: isLiteral ? printed.countBefore[end] : index + length,
      use,
      startsInWord,
      endsInWord,
      startsArgument: raw[start - 1] === "{" || raw[start - 1] === "[",
    };
  }

  /** Whether the characters on both sides of `index` belong to one word of the source. */
  #isInsideWord({ text, offsets }: RegionReading, index: number): boolean {
    const step = index > 0 ? offsets[index] - offsets[index - 1] : -1;
    return (step === 0 || step === 1) && this.#region.uses[offsets[index]] !== Use.Variable &&
      joinsWord(text.charCodeAt(index)) && joinsWord(text.charCodeAt(index - 1));
  }
}
