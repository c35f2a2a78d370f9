import { Conditionals, isConditional } from "./conditionals.ts";
import { type Defined, DEFINERS, macroOf } from "./definitions.ts";
import { type Call, endOf, Input, isCommand, textOf, type Token } from "./input.ts";
import { latexMacro } from "./latex.ts";
import { type Definitions, type Macro, PLAIN, readArguments, substitute } from "./macro.ts";
import { VERBATIM } from "./prelude.ts";
import { dropKeys, type Machine, PRIMITIVES } from "./primitives.ts";
import { Output, type Print, type TexReadings, Use } from "./reading.ts";
import { type Bookmark, OPTIONS, SAVING, type Storing, storingOf } from "./stores.ts";
import { symbolNamed } from "./symbols.ts";
import { Typesetter } from "./typesetter.ts";

export interface ReadOptions {
  /** The macros in force at the start. They are left as they are. */
  definitions?: Definitions;
  /** Whether it is a `.dtx` file, whose prose stands behind `%`. */
  isDocumented?: boolean;
}

/** The tokens that one call may make, beyond a few copies of its arguments. Real ones make dozens. */
const FUEL = 2000;
const ARGUMENT_COPIES = 16;

/** Text that needs no thought. A `"` within a word is one of babel's shorthands. */
const PROSE = /[^\\%{}$&~^_#"\r\n]*/y;

/** In a song, `\[G]` is a chord: no `\]` closes it before the next one or the end of the verse. */
const CHORD = /\\\[[^\]\\\n[]{1,40}\](?!(?:[^\\]|\\[^[]){0,2000}?\\\])/y;

const CAPTIONED = /\s*\[[^\]]{0,400}?caption\s*=.{0,400}/y;

export function readTex(source: string, options: ReadOptions = {}): TexReadings {
  const definitions = new Map(options.definitions);
  const reader = new Reader(new Input(source, options.isDocumented ?? false), definitions);
  reader.read();
  const { uses, calls, bookmarks } = reader;
  return { ...reader.typesetter.output.finish(), uses, calls, bookmarks, definitions };
}

/** What some tokens of a source print by themselves. */
export function readTokens(
  source: string,
  tokens: readonly Token[],
  definitions: Definitions,
): Print {
  const input = new Input(source, false);
  input.returnTo({ at: source.length, pending: tokens.toReversed() });
  const reader = new Reader(input, definitions, 0);
  reader.read();
  return reader.typesetter.output.finish();
}

/** Adds the macros that a source defines to `definitions`. */
export function learnDefinitions(source: string, definitions: Definitions): void {
  new Reader(new Input(source, false), definitions).read();
}

/** Reads a source much as TeX would, expanding the macros that it knows. */
class Reader implements Machine {
  readonly input: Input;
  readonly typesetter: Typesetter;
  readonly conditionals: Conditionals;
  readonly definitions: Definitions;
  readonly uses: Uint8Array;
  readonly arrowLabels: Token[] = [];
  readonly calls = new Map<number, number>();
  readonly bookmarks: Bookmark[] = [];
  /** How many environments are open within the document's own. */
  #depth = 0;
  /** By offset, so that a call that is read again and again still runs out of fuel. */
  #started = new Map<number, Call>();
  /** Environments whose end was looked for in vain, and would be again. */
  #unclosed = new Set<string>();

  /** `length` is how much of the source it will read, and so note the uses of. */
  constructor(input: Input, definitions: Definitions, length = input.source.length) {
    this.input = input;
    this.typesetter = new Typesetter(length);
    this.conditionals = new Conditionals(input);
    this.definitions = definitions;
    // Whatever is never read as text or as markup is a comment, a key or a definition.
    this.uses = new Uint8Array(length).fill(Use.Hidden);
  }

  read(): void {
    const { input, typesetter } = this;
    while (true) {
      if (input.isRaw && !typesetter.isMath) this.#printRange(endOf(PROSE, input.source, input.at));
      const token = input.next();
      if (!token) return;
      if (isCommand(token)) this.#readCommand(token);
      else this.#readCharacter(token);
    }
  }

  expand(token: Token): boolean {
    const macro = this.#meaningOf(token.text);
    if (typeof macro === "string") return false;
    this.#call(macro, token);
    return true;
  }

  beginEnvironment(token: Token): void {
    const name = textOf(this.input.argument());
    const captionEnd = endOf(CAPTIONED, this.input.source, this.input.at);
    if (captionEnd > this.input.at) {
      this.calls.set(token.offset, captionEnd);
      this.#bookmark(`\\${name}`, token.offset, OPTIONS);
    }
    if (name === "comment" && this.#skipToEnd(name, false)) return;
    if (VERBATIM.test(name) && this.#skipToEnd(name, true)) return;
    if (name !== "document") this.#depth++;
    this.typesetter.open("plain");
    this.#callEnvironment(`\\${name}`, token);
  }

  endEnvironment(token: Token): void {
    const name = textOf(this.input.argument());
    this.#depth = Math.max(0, this.#depth - 1);
    this.input.unread([{ ...token, text: "\\egroup", call: this.#callOf(token, false) }]);
    this.#callEnvironment(`\\end${name}`, token);
  }

  #callEnvironment(name: string, token: Token): void {
    const own = this.definitions.get(name);
    const macro = own && "body" in own ? own : latexMacro(name.replace(/\*$/, ""), "environment");
    if (macro) this.#call(macro, { ...token, text: name });
    else this.#readUnknown(Output.Structure, token);
  }

  /** Passes over the lines of an environment without reading them as TeX. */
  #skipToEnd(name: string, prints: boolean): boolean {
    const { input } = this;
    if (!input.rewind()) return false;
    const closing = `\\end{${name}}`;
    const end = this.#unclosed.has(name) ? -1 : input.source.indexOf(closing, input.at);
    if (end < 0) this.#unclosed.add(name);
    const options = /^\s*\[[^\]]*\]|^\{.*\}/.exec(input.source.slice(input.at, input.at + 400));
    // With command characters, it is TeX after all.
    if (end < 0 || options?.[0].includes("commandchars")) return false;
    if (!/^verbatim|^macrocode/.test(name)) {
      input.at = endOf(/[^\r\n]*?(?=\\end|$)/my, input.source, input.at);
    }
    if (prints) this.#printRange(end);
    input.at = end + closing.length;
    return true;
  }

  #printRange(end: number): void {
    const { input } = this;
    if (end <= input.at) return;
    this.uses.fill(Use.Printed, input.at, end);
    this.typesetter.output.addRange(input.source, input.at, end);
    this.typesetter.expect("plain");
    input.at = end;
  }

  #readCharacter(token: Token): void {
    const { input, typesetter } = this;
    const { text, offset } = token;
    this.#mark(token, Use.Markup);
    if (text === " ") this.#mark(token, Use.Printed);
    else if (text === "{") typesetter.open();
    else if (text === "}") typesetter.close();
    else if (text === "&") typesetter.startCell();
    else if (text === "$") this.#readDollar(offset);
    else if (text === "^" || text === "_") {
      if (!typesetter.isMath) return;
      const isImplicit = !input.take("{");
      typesetter.open(text === "^" ? "superscript" : "subscript", isImplicit);
    } else if (text !== "~" && text !== "#" && !this.#isShorthand(token)) {
      const character = text.startsWith(PLAIN) ? text.slice(1) : text;
      const isVariable = typesetter.setsVariables && !(character >= "0" && character <= "9");
      this.#mark(token, isVariable ? Use.Variable : Use.Printed, character);
      if (text === "'" && typesetter.isMath) typesetter.open("superscript", true);
      typesetter.print(character, offset);
    }
  }

  #isShorthand({ text, offset, call }: Token): boolean {
    return text === '"' && !call &&
      /^[a-zA-Z]"[a-zA-Z]$/.test(this.input.source.slice(offset - 1, offset + 2));
  }

  #readDollar(offset: number): void {
    const { input, typesetter } = this;
    const isDouble = input.source.startsWith("$$", offset) &&
      (!typesetter.isMath || typesetter.isInDisplayFormula) && input.take("$");
    typesetter.toggleFormula();
    if (isDouble && typesetter.isMath) typesetter.startMath(true);
  }

  #readCommand(token: Token): void {
    const { typesetter } = this;
    this.#mark(token, Use.Markup);
    if (this.#isChord(token)) return this.#readUnknown(Output.Unknown, token);
    const meaning = this.#meaningOf(token.text);
    const storing = storingOf(token.text);
    if (storing || this.#mayBeOfClass(token, meaning)) {
      this.#bookmark(token.text, token.offset, storing);
    }
    if (typeof meaning !== "string") return this.#call(meaning, token);
    if (!meaning.startsWith("\\")) return this.#readCharacter({ ...token, text: meaning });

    const primitive = PRIMITIVES.get(meaning);
    if (primitive) return primitive(this, token);
    const symbol = symbolNamed(meaning.slice(1));
    if (symbol?.text) return typesetter.print(symbol.text, token.offset, symbol.hasLimits);
    if (symbol) return;
    const definer = DEFINERS.get(meaning);
    if (definer) {
      const isDefault = meaning.toLowerCase().startsWith("\\provide");
      for (const defined of definer(this.input)) this.#define(defined, isDefault);
    } else if (isConditional(meaning)) this.conditionals.begin(meaning, typesetter.isMath);
    else this.#readUnknown(typesetter.isMath ? Output.Symbol : Output.Unknown, token);
  }

  #bookmark(command: string, offset: number, storing: Storing | undefined): void {
    this.bookmarks.push({ command, offset, storing, arguments: this.input.state });
  }

  #isChord({ text, offset, call }: Token): boolean {
    return text === "\\[" && !call && endOf(CHORD, this.input.source, offset) > offset;
  }

  /** A class's own commands, such as `\supervisor`, stand outside every environment. */
  #mayBeOfClass({ text: name, call }: Token, meaning: Macro | string): boolean {
    if (this.#depth > 0 || this.typesetter.isMath) return false;
    if (typeof meaning !== "string") return meaning.isAuthors && !call;
    return !PRIMITIVES.has(meaning) && !DEFINERS.has(meaning) && !name.includes("@") &&
      !symbolNamed(meaning.slice(1));
  }

  #readUnknown(output: number, { offset }: Token): void {
    this.typesetter.printUnknown(output, offset);
    if (!this.typesetter.isMath) dropKeys(this.input);
  }

  /** A macro, or else the name of the command or the character that a command stands for. */
  #meaningOf(name: string): Macro | string {
    const own = this.definitions.get(name);
    if (own && "body" in own) return own;
    const meant = own?.alias ?? name;
    // An author's environment may call `\equation` for `\begin{equation}`.
    return latexMacro(meant, "command") ?? latexMacro(meant, "environment") ?? meant;
  }

  #define(defined: Defined, isDefault: boolean): void {
    const { name, body } = defined;
    const isKnown = latexMacro(name.text, "command") ?? latexMacro(name.text, "environment") ??
      PRIMITIVES.get(name.text) ?? DEFINERS.get(name.text);
    if (
      isDefault && (isKnown || this.definitions.has(name.text) || symbolNamed(name.text.slice(1)))
    ) {
      return;
    }
    // A class that rewrites LaTeX's commands with its internals keeps what they do.
    if (isKnown && body.some(({ text }) => text.includes("@"))) return;
    // A command like `\title` saves its argument for later. That text stays the author's own.
    const saved = name.call?.isAuthors ? body.filter((token) => !token.call) : [];
    if (saved.length === 0) this.definitions.set(name.text, macroOf(defined, true));
    else {
      this.definitions.delete(name.text);
      this.input.unread([{ ...name, text: "{" }, ...saved, { ...name, text: "}" }]);
      this.#bookmark(name.text, name.call!.offset, SAVING);
    }
  }

  #call(macro: Macro, token: Token): void {
    const { input, typesetter } = this;
    if (input.isSpent) return typesetter.printUnknown(Output.Unknown, token.offset);
    const isFirst = !token.call && !this.#started.has(token.offset);
    const call = this.#callOf(token, macro.isAuthors);
    const given = readArguments(input, macro, call);
    const own: Token[] = [];
    for (const argument of given) for (const token of argument) if (!token.call) own.push(token);
    if (isFirst) call.fuel += ARGUMENT_COPIES * own.length;
    this.#extend(call, own);

    const tokens = substitute(macro, given, call);
    if ((call.fuel -= tokens.length + 1) >= 0) return input.unread(tokens);
    // It recurs without end, or at least without a test that can be decided here.
    input.abandon(call);
    typesetter.output.retract(call.printedBefore, call.offset);
    typesetter.printUnknown(Output.Unknown, call.offset);
    if (call.isAuthors) this.definitions.delete(call.name);
    input.unread([...new Set(own)].filter(({ offset }) => offset !== call.offset));
  }

  #callOf({ text: name, offset, call }: Token, isAuthors: boolean): Call {
    call ??= this.#started.get(offset);
    if (!call) {
      const printedBefore = this.typesetter.output.length;
      this.#started.set(offset, call = { name, offset, isAuthors, fuel: FUEL, printedBefore });
    }
    call.isAuthors ||= isAuthors;
    return call;
  }

  #extend({ offset }: Call, own: Token[]): void {
    let end = this.calls.get(offset) ?? offset;
    for (const token of own) end = Math.max(end, token.offset + 1);
    if (end > offset) this.calls.set(offset, end);
  }

  #mark(token: Token, use: number, text: string = token.text): void {
    const { offset } = token;
    if (token.call) return;
    // A blank line is a command that is not written out.
    const length = this.input.source.startsWith(text, offset) ? text.length : 1;
    for (let at = offset; at < offset + length; at++) this.uses[at] = use;
  }
}
