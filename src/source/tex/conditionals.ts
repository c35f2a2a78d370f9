import { type Input, isCommand, type Token } from "./input.ts";

/** A branch is not looked for further than this, so that a stray `\iffalse` costs bounded time. */
const LONGEST_BRANCH = 64_000;

/** Named like conditionals, but with arguments in place of `\fi`. */
const NO_CONDITIONAL =
  /^\\if(?:f|thenelse|(?:un|cs)?def(?:ined|empty|string)?|toggle|bool(?:expr)?|str(?:equal|empty)|blank)$/;

export function isConditional(name: string): boolean {
  return name.startsWith("\\if") && (name === "\\ifdefined" || !NO_CONDITIONAL.test(name));
}

/**
 * Follows `\if`, `\else` and `\fi`. Where the test cannot be decided, both branches are read:
 * alignment steps over text that the PDF lacks, but could not find text that was skipped.
 */
export class Conditionals {
  #input: Input;
  /** For each open conditional, whether its first branch is known to be the one taken. */
  #taken: boolean[] = [];

  constructor(input: Input) {
    this.#input = input;
  }

  begin(name: string, isMath: boolean): void {
    const verdict = this.#decide(name, isMath);
    const end = verdict === false ? this.#skip(true) : undefined;
    if (end !== "\\fi") this.#taken.push(verdict === true);
  }

  otherwise(): void {
    if (this.#taken.at(-1) && this.#skip(false)) this.end();
  }

  end(): void {
    this.#taken.pop();
  }

  #decide(name: string, isMath: boolean): boolean | undefined {
    if (name === "\\iftrue" || name === "\\iffalse") return name === "\\iftrue";
    if (name === "\\ifmmode") return isMath;
    if (name === "\\ifdefined") this.#input.next();
    return name === "\\if" || name === "\\ifx" ? this.#compare() : undefined;
  }

  /** Decides the usual tests for an empty argument, such as `\if\relax\detokenize{#1}\relax`. */
  #compare(): boolean | undefined {
    const [a, b] = [this.#operand(), this.#operand()];
    if (!a || !b) return undefined;
    if (a.text === b.text) return true;
    return isCommand(a) && a.text !== "\\relax" && (isCommand(b) || a.text !== "\\\\")
      ? undefined
      : false;
  }

  #operand(): Token | undefined {
    const input = this.#input;
    if (input.take("\\detokenize")) input.unread(input.argument() ?? []);
    return input.peek()?.text === "}" ? undefined : input.next();
  }

  /** Skips to the end of a branch and says what ended it, or skips nothing if it has no end. */
  #skip(stopsAtElse: boolean): string | undefined {
    const skipped: Token[] = [];
    for (let depth = 0; skipped.length < LONGEST_BRANCH && !this.#input.isSpent;) {
      const token = this.#input.next();
      if (!token) break;
      const { text } = token;
      if (depth === 0 && (text === "\\fi" || stopsAtElse && text === "\\else")) return text;
      if (text === "\\fi") depth--;
      else if (isConditional(text) && skipped.at(-1)?.text !== "\\newif") depth++;
      skipped.push(token);
    }
    this.#input.unread(skipped);
    return undefined;
  }
}
