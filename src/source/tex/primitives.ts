import type { Conditionals } from "./conditionals.ts";
import { type Input, isCommand, textOf, type Token } from "./input.ts";
import { type Definitions, NO_VALUE, TRUE } from "./macro.ts";
import { Output } from "./reading.ts";
import type { Typesetter } from "./typesetter.ts";

/** The reader, as a primitive sees it. */
export interface Machine {
  readonly input: Input;
  readonly typesetter: Typesetter;
  readonly conditionals: Conditionals;
  readonly definitions: Definitions;
  /** What a commutative diagram prints after its last cell. */
  readonly arrowLabels: Token[];
  /** Replaces a macro that has been read by its body, or says that the token is no macro. */
  expand(token: Token): boolean;
  beginEnvironment(token: Token): void;
  endEnvironment(token: Token): void;
}

type Primitive = (machine: Machine, token: Token) => void;

/** No name or length is made of more tokens than this. */
const LONGEST_NAME = 100;
const LONGEST_LENGTH = 16;

const LENGTH =
  /^[-+ ]*(?:[\d.,]+ ?(?:true)?(?:pt|em|ex|mu|[cm]m|in|[bs]p|pc)|[\d.,]*\\[a-zA-Z@]+)$/;

/** The commands that no macro could stand for. */
export const PRIMITIVES: ReadonlyMap<string, Primitive> = table({
  "begin": (machine, token) => machine.beginEnvironment(token),
  "end": (machine, token) => machine.endEnvironment(token),
  "bgroup": ({ typesetter }) => typesetter.open(),
  "egroup": ({ typesetter }) => typesetter.close(),
  "\\": endRow,
  "par": ({ typesetter }) => typesetter.endParagraph(),

  "displaystyle": ({ typesetter }) => typesetter.setStyle(true),
  "textstyle scriptstyle scriptscriptstyle": ({ typesetter }) => typesetter.setStyle(false),
  "limits": ({ typesetter }) => typesetter.setLimits(true),
  "nolimits": ({ typesetter }) => typesetter.setLimits(false),
  "mathop": ({ typesetter }) => typesetter.expect("operator"),
  "left middle right": ({ input }) => input.take("."),
  "kern mkern hskip vskip mskip raise lower": skipLength,
  "ar arrow": readArrow,
  "@labels": ({ input, arrowLabels }) => input.unread(arrowLabels.splice(0)),
  "mathchoice": ({ input, typesetter }) => choose(input, 4, typesetter.isDisplay ? 0 : 1),

  "@text": ({ typesetter }) => typesetter.expect("text"),
  "@name": ({ typesetter }) => typesetter.expect("name"),
  "@inline": ({ typesetter }) => typesetter.startMath(false),
  "@display": ({ typesetter }) => typesetter.startMath(true),
  "@structure": ({ typesetter }, { offset }) => typesetter.output.addSlot(Output.Structure, offset),
  "@unknown": ({ typesetter }, { offset }) => typesetter.printUnknown(Output.Unknown, offset),
  "@symbol": ({ typesetter }, { offset }) => typesetter.printUnknown(Output.Symbol, offset),
  "@reference": ({ typesetter }, { offset }) => typesetter.printUnknown(Output.Reference, offset),

  "else": ({ conditionals }) => conditionals.otherwise(),
  "fi": ({ conditionals }) => conditionals.end(),
  "IfNoValueTF": ({ input }) => choose(input, 2, textOf(input.argument()) === NO_VALUE ? 0 : 1),
  "IfBooleanTF": ({ input }) => choose(input, 2, textOf(input.argument()) === TRUE ? 0 : 1),
  "@ifnextchar": ({ input }) => {
    const [wanted, yes, no] = [textOf(input.argument()), input.argument(), input.argument()];
    input.unread((input.peek()?.text === (wanted === "\\bgroup" ? "{" : wanted) ? yes : no) ?? []);
  },

  "let NewCommandCopy LetLtxMacro": ({ input, definitions }) => {
    const name = textOf(input.argument());
    input.take("=");
    const other = textOf(input.argument());
    if (other !== "") definitions.set(name, definitions.get(other) ?? { alias: other });
  },
  "csname": makeName,
  "expandafter": expandAfter,
});

function table(byNames: Record<string, Primitive>): Map<string, Primitive> {
  return new Map(
    Object.entries(byNames).flatMap(([names, primitive]) =>
      names.split(" ").map((name) => [`\\${name}`, primitive])
    ),
  );
}

/** Reads so many arguments, and goes on with one of them. */
function choose(input: Input, count: number, chosen: number): void {
  input.unread(Array.from({ length: count }, () => input.argument())[chosen] ?? []);
}

/** In a formula, a bracket after `\\` may be the start of the next row. */
function endRow({ input, typesetter }: Machine, { offset }: Token): void {
  typesetter.startCell();
  typesetter.output.addSlot(Output.Structure, offset);
  input.take("*");
  const tokens: Token[] = input.peek()?.text === "[" ? [input.next()!] : [];
  if (tokens.length > 0 && !(takeLength(input, tokens) && input.take("]"))) input.unread(tokens);
}

/** An arrow's options are drawn, not printed. tikz-cd sets the labels in quotes among them last. */
function readArrow({ input, arrowLabels }: Machine): void {
  let isQuoted = false;
  for (const token of input.enclosed("[", "]") ?? []) {
    if (token.text === '"') {
      isQuoted = !isQuoted;
      arrowLabels.push({ ...token, text: isQuoted ? "{" : "}" });
    } else if (isQuoted) arrowLabels.push(token);
  }
}

/** Keeps only the values of an unknown command's `[key=value, ...]`, which may be a caption. */
export function dropKeys(input: Input): void {
  const open = input.source[input.at] === "[" && input.isRaw ? input.next()! : undefined;
  const options = open && input.until(["]"]);
  if (!options) return input.unread(open ? [open] : []);
  if (!/^\s*[a-zA-Z][\w /.-]*(,\s*[\w /.-]+)*=/.test(textOf(options))) {
    return input.unread([open, ...options, { text: "]", offset: input.at - 1 }]);
  }
  let [depth, isValue] = [0, false];
  input.unread(options.filter(({ text }) => {
    depth += text === "{" ? 1 : text === "}" ? -1 : 0;
    const isSeparator = depth === 0 && text === (isValue ? "," : "=");
    if (isSeparator) isValue = !isValue;
    return isValue && !isSeparator;
  }));
}

function skipLength({ input }: Machine): void {
  const tokens: Token[] = [];
  if (!takeLength(input, tokens)) input.unread(tokens);
}

/** Reads tokens into `taken` until they spell a length, and says whether they did. */
function takeLength(input: Input, taken: Token[]): boolean {
  for (let text = ""; taken.length < LONGEST_LENGTH;) {
    const token = input.next();
    if (!token) break;
    taken.push(token);
    if (LENGTH.test(text += token.text)) return true;
  }
  return false;
}

function makeName(machine: Machine, csname: Token): void {
  const { input } = machine;
  const letters: Token[] = [];
  for (let count = 0; count < LONGEST_NAME; count++) {
    const token = input.next();
    if (!token || token.text === "\\endcsname") break;
    if (token.text !== " " && !(isCommand(token) && machine.expand(token))) letters.push(token);
  }
  // A name that the author spelled is the author's, and a made one must not be taken for its call.
  const written = letters.find((letter) => !letter.call);
  input.unread([{ ...written ?? csname, text: `\\${textOf(letters)}` }]);
}

function expandAfter(machine: Machine): void {
  const { input } = machine;
  const held: Token[] = [];
  let token: Token | undefined;
  do {
    const first = input.peek() && input.next();
    if (first) held.push(first);
    token = input.peek() && input.next();
  } while (token?.text === "\\expandafter" && held.length < LONGEST_NAME);

  if (token?.text === "\\csname") makeName(machine, token);
  else if (token?.text === "\\else" || token?.text === "\\fi") {
    PRIMITIVES.get(token.text)!(machine, token);
  } else if (token && !(isCommand(token) && machine.expand(token))) input.unread([token]);
  input.unread(held);
}
