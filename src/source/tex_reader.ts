import { fold } from "./fold.ts";
import { SYMBOLS, UNPRINTED_ARGUMENTS } from "./tex_commands.ts";

/** Folded characters without spaces, each with the offset in the source that it came from. */
export interface Reading {
  text: string;
  offsets: Int32Array;
}

/** What a source character is to TeX. */
export const Use = {
  Printed: 0,
  /** Commands, braces and the like. */
  Markup: 1,
  /** Comments, keys and definitions. */
  Hidden: 2,
} as const;

/**
 * A source read in two ways, because only running TeX tells which applies where: as TeX prints it
 * normally, and letter for letter, as in verbatim text. Alignment takes whichever fits the PDF.
 */
export interface TexReadings {
  printed: Reading;
  literal: Reading;
  /** The `Use` of each code unit of the source. */
  uses: Uint8Array;
}

/** An argument is not looked for further than this, so that stray braces cost bounded time. */
const LONGEST_ARGUMENT = 4000;
const LONGEST_DISABLED = 64_000;

const COMMAND = /\\(?:[a-zA-Z@]+|[^\r\n])?/y;
const CONDITIONAL = /\\(?:if(?!f\b|thenelse)[a-zA-Z@]*|else\b|fi\b)/g;
const COMMENT = /%[^\r\n]*/y;
/** What may stand before an argument: a star, an option, `\def`'s parameters, a line break. */
const BEFORE_ARGUMENT = /(?:[ \t*]|\[[^\]\r\n]{0,200}\]|#\d){0,20}(?:%?\r?\n[ \t]*(?=\{))?/y;
const SPECIAL = /[\\%{}$&~^_#]|(?<=[a-zA-Z])"(?=[a-zA-Z])/g;

export function readTex(source: string): TexReadings {
  const uses = new Uint8Array(source.length);
  const printed = new ReadingBuilder(source.length);
  let at = 0;
  while (at < source.length) {
    SPECIAL.lastIndex = at;
    const special = SPECIAL.exec(source)?.index ?? source.length;
    printed.addRange(source, at, special);
    at = special < source.length ? readSpecial(source, special, uses, printed) : special;
  }
  const literal = new ReadingBuilder(source.length);
  literal.addRange(source, 0, source.length);
  return { printed: printed.finish(), literal: literal.finish(), uses };
}

/** Reads what starts with a special character, and returns where it ends. */
function readSpecial(
  source: string,
  at: number,
  uses: Uint8Array,
  printed: ReadingBuilder,
): number {
  if (source[at] === "%") {
    const end = endOf(COMMENT, source, at);
    uses.fill(Use.Hidden, at, end);
    return end;
  }
  const end = source[at] === "\\" ? endOf(COMMAND, source, at) : at + 1;
  uses.fill(Use.Markup, at, end);
  const name = source.slice(at + 1, end);
  for (const character of SYMBOLS.get(name) ?? "") printed.add(character.codePointAt(0)!, at);

  let hiddenEnd = endOfDisabled(source, name, end) ?? end;
  for (let count = UNPRINTED_ARGUMENTS.get(name) ?? 0; count > 0; count--) {
    hiddenEnd = endOfArgument(source, hiddenEnd) ?? hiddenEnd;
  }
  uses.fill(Use.Hidden, end, hiddenEnd);
  return hiddenEnd;
}

/** Where the text that `\iffalse` or a `comment` environment switches off ends. */
function endOfDisabled(source: string, command: string, from: number): number | undefined {
  const isComment = command === "begin" && source.startsWith("{comment}", from);
  if (command !== "iffalse" && !isComment) return undefined;
  const ahead = source.slice(from, from + LONGEST_DISABLED);
  let depth = 1;
  for (
    const { 0: mark, index } of ahead.matchAll(isComment ? /\\end(?=\{comment\})/g : CONDITIONAL)
  ) {
    if (mark.startsWith("\\if")) depth++;
    else if (mark === "\\else" ? depth === 1 : --depth === 0) return from + index + mark.length;
  }
  return undefined;
}

/** Where the next argument ends, if it is a command or a balanced group. */
function endOfArgument(source: string, from: number): number | undefined {
  const start = endOf(BEFORE_ARGUMENT, source, from);
  if (source[start] === "\\") return endOf(COMMAND, source, start);
  if (source[start] !== "{") return undefined;
  const limit = Math.min(source.length, start + LONGEST_ARGUMENT);
  for (let at = start, depth = 0; at < limit; at++) {
    if (source[at] === "\\") at++;
    else if (source[at] === "{") depth++;
    else if (source[at] === "}" && --depth === 0) return at + 1;
  }
  return undefined;
}

function endOf(pattern: RegExp, source: string, at: number): number {
  pattern.lastIndex = at;
  pattern.test(source);
  return pattern.lastIndex;
}

/** Where the character, or the command for a symbol, that starts at `offset` ends. */
export function endOfCharacter(source: string, offset: number, asPrinted: boolean): number {
  if (asPrinted && source[offset] === "\\") return endOf(COMMAND, source, offset);
  return offset + (source.codePointAt(offset)! > 0xffff ? 2 : 1);
}

class ReadingBuilder {
  #codes: Uint16Array;
  #offsets: Int32Array;
  #length = 0;

  constructor(capacity: number) {
    this.#codes = new Uint16Array(capacity + 1);
    this.#offsets = new Int32Array(capacity + 1);
  }

  addRange(source: string, from: number, to: number): void {
    for (let at = from; at < to; at++) {
      const codePoint = source.codePointAt(at)!;
      this.add(codePoint, at);
      if (codePoint > 0xffff) at++;
    }
  }

  add(codePoint: number, offset: number): void {
    const text = fold(codePoint);
    for (let index = 0; index < text.length; index++) {
      if (this.#length === this.#codes.length) this.#grow();
      this.#codes[this.#length] = text.charCodeAt(index);
      this.#offsets[this.#length++] = offset;
    }
  }

  finish(): Reading {
    const text = new TextDecoder("utf-16le").decode(this.#codes.subarray(0, this.#length));
    return { text, offsets: this.#offsets.slice(0, this.#length) };
  }

  #grow(): void {
    const [codes, offsets] = [this.#codes, this.#offsets];
    this.#codes = new Uint16Array(codes.length * 2);
    this.#offsets = new Int32Array(codes.length * 2);
    this.#codes.set(codes);
    this.#offsets.set(offsets);
  }
}
