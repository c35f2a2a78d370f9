import type { Call, Input, Token } from "./input.ts";

/** How a macro takes one argument. */
export type Parameter =
  | { kind: "group" }
  /** An address or code, in which `%` and `\` are plain characters. */
  | { kind: "verbatim" }
  | { kind: "option"; open: string; close: string; fallback: string[] }
  /** A star or the like, which is there or not. */
  | { kind: "flag"; text: string }
  /** An option that `^` or `_` introduces. */
  | { kind: "script"; text: string }
  | { kind: "delimited"; delimiter: string[] };

export interface Macro {
  /** The tokens that must follow its name. */
  prefix?: string[];
  parameters: Parameter[];
  /** Tokens, and the indices of the arguments that go between them. */
  body: (string | number)[];
  isAuthors: boolean;
}

/** A name that `\let` gave to a command as LaTeX has it, whatever the author makes of that later. */
export interface Alias {
  alias: string;
}

/** What the author's commands mean, by their names with the backslash. */
export type Definitions = Map<string, Macro | Alias>;

/** What an absent option is, and a flag that is there. They print nothing. */
export const NO_VALUE = "\\NoValue";
export const TRUE = "\\BooleanTrue";

export function bodyOf(tokens: readonly Token[]): Macro["body"] {
  const body: Macro["body"] = [];
  for (let at = 0; at < tokens.length; at++) {
    const next = tokens[at].text === "#" ? tokens[++at]?.text ?? "#" : undefined;
    body.push(
      next === undefined ? tokens[at].text : /^[1-9]$/.test(next) ? Number(next) - 1 : next,
    );
  }
  return body;
}

/** Reads a call's arguments. One that is missing is empty, and leaves the input as it was. */
export function readArguments(input: Input, { prefix, parameters }: Macro, call: Call): Token[][] {
  const made = (text: string): Token => ({ text, offset: call.offset, call });
  for (const text of prefix ?? []) input.take(text);
  return parameters.map((parameter) => {
    switch (parameter.kind) {
      case "group":
        return input.argument() ?? [];
      case "verbatim":
        return readVerbatim(input) ?? input.argument() ?? [];
      case "option":
        return input.enclosed(parameter.open, parameter.close) ?? parameter.fallback.map(made);
      case "flag":
        return input.take(parameter.text) ? [made(TRUE)] : [];
      case "script":
        return input.take(parameter.text) ? input.argument() ?? [] : [made(NO_VALUE)];
      case "delimited":
        return input.until(parameter.delimiter) ?? [];
    }
  });
}

export function substitute({ body }: Macro, given: Token[][], call: Call): Token[] {
  const tokens: Token[] = [];
  for (const part of body) {
    if (typeof part === "string") tokens.push({ text: part, offset: call.offset, call });
    else for (const token of given[part] ?? []) tokens.push(token);
  }
  return tokens;
}

const LONGEST_VERBATIM = 1000;

/** Marks a character as one that prints, whatever it is. */
export const PLAIN = "\0";

/** Reads text between braces or between two of any other character, within one line. */
function readVerbatim(input: Input): Token[] | undefined {
  if (!input.rewind()) return undefined;
  const { source, at: start } = input;
  const close = source[start] === "{" ? "}" : source[start];
  const tokens: Token[] = [];
  const limit = Math.min(source.length, start + LONGEST_VERBATIM);
  for (let at = start + 1, depth = 0; at < limit && source[at] !== "\n";) {
    const character = String.fromCodePoint(source.codePointAt(at)!);
    if (character === close && depth-- === 0) {
      input.at = at + 1;
      return tokens;
    }
    if (character === "{" && close === "}") depth++;
    tokens.push({ text: PLAIN + character, offset: at });
    at += character.length;
  }
  return undefined;
}
