import { ReadingBuilder } from "./reading.ts";

/** How a group differs from the one around it. */
export type GroupKind =
  | "plain"
  | "text"
  /** The letters of a formula that spell a name, as in `\mathrm`. */
  | "name"
  | "operator"
  /** Between dollar signs. */
  | "formula"
  | "subscript"
  | "superscript";

/** TeX's state within one group. */
interface Group {
  kind: GroupKind;
  /** A script without braces, which ends after one atom. */
  isImplicit: boolean;
  isMath: boolean;
  isName: boolean;
  isDisplay: boolean;
  /** What `isDisplay` is at the start of each cell. */
  startsInDisplay: boolean;
  /** Where its output starts. */
  start: number;
  /** Where the last atom starts. */
  atom: number;
  /** Where a superscript of the last atom belongs, if not at the end. */
  superscript: number;
}

const NONE = -1;

/** Deeper groups than TeX itself allows are stray braces. */
const DEEPEST = 255;

/**
 * Puts characters in the order in which TeX sets them on the page. A superscript comes before its
 * subscript, whichever was typed first, and an upper limit before its operator.
 */
export class Typesetter {
  readonly output: ReadingBuilder;
  #group: Group = {
    kind: "plain",
    isImplicit: false,
    isMath: false,
    isName: false,
    isDisplay: false,
    startsInDisplay: false,
    start: 0,
    atom: NONE,
    superscript: NONE,
  };
  #outer: Group[] = [];
  #nextKind: GroupKind = "plain";

  constructor(capacity: number) {
    this.output = new ReadingBuilder(capacity);
  }

  get isMath(): boolean {
    return this.#group.isMath;
  }

  get isDisplay(): boolean {
    return this.#group.isDisplay;
  }

  /** Whether it is between double dollar signs. */
  get isInDisplayFormula(): boolean {
    return this.#group.kind === "formula" && this.#group.startsInDisplay;
  }

  /** Whether a letter is a symbol by itself here. */
  get setsVariables(): boolean {
    return this.#group.isMath && !this.#group.isName;
  }

  /** Prints a character or a symbol. */
  print(text: string, offset: number, hasLimits = false): void {
    const start = this.output.length;
    for (const character of text) this.output.add(character.codePointAt(0)!, offset);
    this.#endAtom(start, hasLimits);
  }

  printUnknown(output: number, offset: number): void {
    this.output.addSlot(output, offset);
    this.#endAtom(this.output.length - 1, false);
  }

  /** Says what the next group is, for a command whose argument it is. */
  expect(kind: GroupKind): void {
    this.#nextKind = kind;
  }

  open(kind: GroupKind = this.#nextKind, isImplicit = false): void {
    const outer = this.#group;
    const isScript = kind === "subscript" || kind === "superscript";
    const isDisplay = outer.isDisplay && !isScript && kind !== "text" && kind !== "formula";
    if (this.#outer.push(outer) > DEEPEST) this.#outer.shift();
    this.#nextKind = "plain";
    this.#group = {
      kind,
      isImplicit,
      isMath: kind === "formula" || outer.isMath && kind !== "text",
      isName: kind === "name" || outer.isName && kind === "plain",
      isDisplay,
      startsInDisplay: isDisplay,
      start: this.output.length,
      atom: NONE,
      superscript: NONE,
    };
  }

  close(): void {
    while (this.#group.isImplicit && this.#outer.length > 0) this.#leave();
    if (this.#outer.length > 0) this.#leave();
  }

  /** A dollar sign, which starts a formula or ends one. */
  toggleFormula(): void {
    if (this.#group.kind === "formula") this.close();
    else if (!this.#group.isMath) this.open("formula");
  }

  /** Makes the rest of the group mathematics in a style, as an environment does. */
  startMath(isDisplay: boolean): void {
    Object.assign(this.#group, { isMath: true, isDisplay, startsInDisplay: isDisplay });
  }

  setStyle(isDisplay: boolean): void {
    this.#group.isDisplay = isDisplay;
  }

  startCell(): void {
    this.#group.isDisplay = this.#group.startsInDisplay;
    this.#group.superscript = this.#group.atom = NONE;
  }

  setLimits(hasLimits: boolean): void {
    this.#group.superscript = hasLimits ? this.#group.atom : NONE;
  }

  /** No formula goes on past a paragraph's end, so a misread dollar sign is forgotten there. */
  endParagraph(): void {
    while (this.#group.isMath && this.#outer.length > 0) this.#leave();
    this.#group.isMath = false;
  }

  #leave(): void {
    const { kind, start } = this.#group;
    const group = this.#group = this.#outer.pop()!;
    if (kind === "subscript") {
      if (group.superscript === NONE) group.superscript = start;
    } else if (kind !== "superscript") this.#endAtom(start, kind === "operator");
    else if (
      group.superscript !== NONE && group.superscript <= start && start < this.output.length
    ) {
      this.output.moveBack(start, group.superscript);
      group.superscript += this.output.length - start;
    }
  }

  #endAtom(start: number, hasLimits: boolean): void {
    const group = this.#group;
    this.#nextKind = "plain";
    group.atom = start;
    group.superscript = group.isDisplay && hasLimits ? start : NONE;
    if (group.isImplicit && this.#outer.length > 0) this.#leave();
  }
}
