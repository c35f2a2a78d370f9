/** One call of a macro in the source, with all the expansion that it sets off. */
export interface Call {
  /** The command as written. */
  name: string;
  offset: number;
  /** Whether the author defined it. */
  isAuthors: boolean;
  /** How many more tokens it may make. */
  fuel: number;
  /** How much had been printed before it. */
  printedBefore: number;
}

/** A command with its backslash, a character, a space, or `\par` for a blank line. */
export interface Token {
  text: string;
  /** Where it stands in the source, or else where the call that made it does. */
  offset: number;
  /** The call whose definition it comes from, unless it stands in the source itself. */
  call?: Call;
}

/** All that it takes to read on from a place again. */
export interface InputState {
  at: number;
  pending: readonly Token[];
}

const PARAGRAPH = "\\par";

/** An argument is not looked for further than this, so that stray braces cost bounded time. */
const LONGEST_ARGUMENT = 8000;

/** A state holds no more tokens than this, so that many in one argument cost bounded memory. */
const LONGEST_MARKED = 1000;

/** The tokens that may be read ahead and put back, for each character of the source. */
const REREADING = 32;

const COMMAND = /\\(?:[a-zA-Z@]+|[^\r\n])?/uy;
const COMMENT = /%[^\r\n]*(?:\r\n?|\n)?[ \t]*/y;
const SPACE = /[ \t]*(?:(?:\r\n?|\n)[ \t]*)?/y;

/** In a documented source the leading `%` is skipped, and `^^A` starts a comment. */
const DOCUMENTED_COMMENT = /(?<=^|[\r\n])%|(?:%|\^\^A)[^\r\n]*/y;
const DOCUMENTED_SPACE = /[ \t]*(?:(?:\r\n?|\n)%?[ \t]*)?/y;

/** Where the command that starts at `offset` ends. */
export function endOfCommand(source: string, offset: number): number {
  return endOf(COMMAND, source, offset);
}

/** The tokens that TeX is about to read: those put back, and then the rest of the source. */
export class Input {
  readonly source: string;
  /** The offset of the first character that has not been read. */
  at = 0;
  /** The last first. */
  #pending: Token[] = [];
  #isDocumented: boolean;
  #allowance: number;

  constructor(source: string, isDocumented: boolean) {
    this.source = source;
    this.#isDocumented = isDocumented;
    this.#allowance = REREADING * (source.length + LONGEST_ARGUMENT);
  }

  /** Whether the next token comes straight from the source. */
  get isRaw(): boolean {
    return this.#pending.length === 0;
  }

  /** Whether so much was read again that the rest must be read as it stands. */
  get isSpent(): boolean {
    return this.#allowance < 0;
  }

  get state(): InputState {
    return { at: this.at, pending: this.#pending.slice(-LONGEST_MARKED) };
  }

  returnTo({ at, pending }: InputState): void {
    this.at = at;
    this.#pending = [...pending];
  }

  next(): Token | undefined {
    return this.#pending.pop() ?? this.#lex();
  }

  unread(tokens: readonly Token[]): void {
    this.#allowance -= tokens.length;
    for (let index = tokens.length - 1; index >= 0; index--) this.#pending.push(tokens[index]);
  }

  /** Forgets what a call has made and is still to be read. */
  abandon(call: Call): void {
    this.#pending = this.#pending.filter((token) => token.call !== call);
  }

  /** The next token that is not a space, which stays to be read. */
  peek(): Token | undefined {
    let token = this.next();
    while (token?.text === " ") token = this.next();
    if (token) this.#pending.push(token);
    return token;
  }

  /** Reads the next token if it is this one. */
  take(text: string): Token | undefined {
    return this.peek()?.text === text ? this.next() : undefined;
  }

  /** Reads a group without its braces, or a single token. Reads nothing if there is neither. */
  argument(): Token[] | undefined {
    const first = this.peek();
    if (!first || first.text === "}" || first.text === PARAGRAPH) return undefined;
    return first.text === "{" ? this.enclosed("{", "}") : [this.next()!];
  }

  /** Reads what stands between two delimiters, if the first comes next and the second follows. */
  enclosed(open: string, close: string): Token[] | undefined {
    const first = this.take(open);
    const tokens = first && this.until([close]);
    if (first && !tokens) this.#pending.push(first);
    return tokens;
  }

  /** Reads up to and including a delimiter outside any group, or nothing if there is none. */
  until(delimiter: readonly string[]): Token[] | undefined {
    const tokens: Token[] = [];
    const last = delimiter[delimiter.length - 1];
    for (let depth = 0; depth >= 0 && tokens.length < LONGEST_ARGUMENT && !this.isSpent;) {
      const token = this.next();
      if (!token) break;
      const start = tokens.push(token) - delimiter.length;
      const isEnd = depth === 0 && token.text === last &&
        delimiter.every((text, step) => tokens[start + step]?.text === text);
      if (isEnd) return tokens.slice(0, start);
      if (token.text === "{") depth++;
      else if (token.text === "}") depth--;
    }
    this.unread(tokens);
    return undefined;
  }

  /** Goes back to the source, so that it can be read letter for letter, unless a macro is open. */
  rewind(): boolean {
    const [peeked, other] = this.#pending;
    if (other || peeked && (peeked.call || peeked.offset + peeked.text.length !== this.at)) {
      return false;
    }
    this.at = this.#pending.pop()?.offset ?? this.at;
    return true;
  }

  #lex(): Token | undefined {
    const { source } = this;
    while (this.at < source.length) {
      const offset = this.at;
      const first = source[offset];
      if (first === "\\") {
        return { text: source.slice(offset, this.at = endOfCommand(source, offset)), offset };
      }
      if (first === "%" || this.#isDocumented && source.startsWith("^^A", offset)) {
        this.at = endOf(this.#isDocumented ? DOCUMENTED_COMMENT : COMMENT, source, offset);
      } else if (first === " " || first === "\t" || first === "\n" || first === "\r") {
        this.at = endOf(this.#isDocumented ? DOCUMENTED_SPACE : SPACE, source, offset);
        const isBlankLine = source[this.at] === "\n" || source[this.at] === "\r";
        return { text: isBlankLine ? PARAGRAPH : " ", offset };
      } else {
        this.at += source.codePointAt(offset)! > 0xffff ? 2 : 1;
        return { text: source.slice(offset, this.at), offset };
      }
    }
    return undefined;
  }
}

export function textOf(tokens: readonly Token[] | undefined): string {
  return tokens?.map(({ text }) => text).join("") ?? "";
}

export function isCommand({ text }: Token): boolean {
  return text.charCodeAt(0) === 0x5c;
}

export function endOf(pattern: RegExp, source: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(source) ? pattern.lastIndex : at;
}
