import { type Input, isCommand, textOf, type Token } from "./input.ts";
import { bodyOf, type Macro, NO_VALUE, type Parameter } from "./macro.ts";

/** A definition as it was written. */
export interface Defined extends Omit<Macro, "body" | "isAuthors"> {
  /** The command, with its backslash. */
  name: Token;
  body: Token[];
}

/** Reads what follows a defining command. */
type Definer = (input: Input) => Defined[];

const GROUP: Parameter = { kind: "group" };

/** `\def` looks no further than this for its body. */
const LONGEST_PARAMETER_TEXT = 60;

/** The commands that define macros. */
export const DEFINERS: ReadonlyMap<string, Definer> = new Map([
  ...each("def gdef edef xdef", readDef),
  ...each(
    "newcommand renewcommand providecommand DeclareRobustCommand newrobustcmd renewrobustcmd",
    (input) => command(input, readCount),
  ),
  ...each(
    "NewDocumentCommand RenewDocumentCommand ProvideDocumentCommand DeclareDocumentCommand " +
      "NewExpandableDocumentCommand",
    (input) => command(input, readSpecification),
  ),
  ...each("newenvironment renewenvironment", (input) => environment(input, readCount)),
  ...each(
    "NewDocumentEnvironment RenewDocumentEnvironment DeclareDocumentEnvironment",
    (input) => environment(input, readSpecification),
  ),
]);

export function macroOf({ prefix, parameters, body }: Defined, isAuthors: boolean): Macro {
  return { prefix, parameters, body: bodyOf(undoubled(body)), isAuthors };
}

/**
 * A hook or `\IfFileExists` may keep its argument in a macro, so a definition in there is written
 * with `##1`. Otherwise that is the parameter of a definition within the body.
 */
function undoubled(body: Token[]): Token[] {
  const isHash = (at: number): boolean => body[at]?.text === "#";
  const isDoubled = body.every(({ text }, at) =>
    !DEFINERS.has(text) && (!isHash(at) || isHash(at - 1) !== isHash(at + 1))
  );
  return isDoubled ? body.filter((_, at) => !(isHash(at) && isHash(at + 1))) : body;
}

function each(names: string, definer: Definer): [string, Definer][] {
  return names.split(" ").map((name) => [`\\${name}`, definer]);
}

function readDef(input: Input): Defined[] {
  const name = input.peek();
  if (!name || !isCommand(name)) return [];
  input.next();
  const delimiters: string[][] = [[]];
  for (let count = 0; count < LONGEST_PARAMETER_TEXT && input.peek()?.text !== "{"; count++) {
    const text = input.next()?.text ?? "";
    if (text !== "#") delimiters[delimiters.length - 1].push(text);
    else if (!"{#".includes(input.peek()?.text ?? "{") && input.next()) delimiters.push([]);
  }
  const [prefix, ...rest] = delimiters;
  const parameters = rest.map((delimiter): Parameter =>
    delimiter.length > 0 ? { kind: "delimited", delimiter } : GROUP
  );
  const body = input.enclosed("{", "}");
  return body ? [{ name, prefix, parameters, body }] : [];
}

function command(input: Input, readParameters: (input: Input) => Parameter[]): Defined[] {
  input.take("*");
  const name = input.argument()?.find(isCommand);
  const parameters = readParameters(input);
  const body = input.argument();
  return name && body ? [{ name, parameters, body }] : [];
}

/** LaTeX keeps an environment as two commands, `\name` and `\endname`. */
function environment(input: Input, readParameters: (input: Input) => Parameter[]): Defined[] {
  input.take("*");
  const letters = input.argument();
  const parameters = readParameters(input);
  const [begin, end] = [input.argument(), input.argument()];
  if (!letters?.length || !begin || !end) return [];
  const named = (start: string): Token => ({ ...letters[0], text: start + textOf(letters) });
  return [
    { name: named("\\"), parameters, body: begin },
    { name: named("\\end"), parameters: [], body: end },
  ];
}

/** `[2][default]`. */
function readCount(input: Input): Parameter[] {
  const count = Math.min(Number(textOf(input.enclosed("[", "]"))) || 0, 9);
  const fallback = input.enclosed("[", "]");
  return Array.from(
    { length: count },
    (_, index) => index === 0 && fallback ? option("[", "]", fallback) : GROUP,
  );
}

/** `{s O{default} m}`, as `\NewDocumentCommand` takes it. */
function readSpecification(input: Input): Parameter[] {
  const end: Token = { text: "}", offset: 0 };
  input.unread([...input.argument() ?? [], end]);
  const character = (): string => textOf(input.argument());
  const parameters: Parameter[] = [];
  for (let letter = character(); letter !== ""; letter = character()) {
    if (letter === "m") parameters.push(GROUP);
    else if (letter === "v") parameters.push({ kind: "verbatim" });
    else if (letter === "s") parameters.push({ kind: "flag", text: "*" });
    else if (letter === "t") parameters.push({ kind: "flag", text: character() });
    else if (letter === "u") parameters.push({ kind: "delimited", delimiter: [character()] });
    else if (letter === ">" || letter === "=") input.argument();
    else if (/^[oOgGdDrR]$/.test(letter)) {
      const [open, close] = "oO".includes(letter)
        ? "[]"
        : "gG".includes(letter)
        ? "{}"
        : [character(), character()];
      parameters.push(option(open, close, letter < "a" ? input.argument() : undefined));
    } else if (letter === "e" || letter === "E") {
      for (const { text } of input.argument() ?? []) parameters.push({ kind: "script", text });
      if (letter === "E") input.argument();
    }
  }
  // An empty group ends the loop early.
  for (let token = input.next(); token && token !== end;) token = input.next();
  return parameters;
}

function option(open: string, close: string, fallback: Token[] | undefined): Parameter {
  return { kind: "option", open, close, fallback: fallback?.map(({ text }) => text) ?? [NO_VALUE] };
}
