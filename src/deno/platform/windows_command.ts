// Windows has no shell that keeps a value apart from the command around it. So we split a template
// into words ourselves, and call on `cmd.exe` only for what nothing else can run.

import { win32 } from "node:path";
import { SyncTexError } from "../../error.ts";
import { regularFile } from "../../paths/disk.ts";
import { denoDisk } from "../disk.ts";
import { denoSystem } from "../system.ts";
import type { Invocation, Placeholders } from "./platform.ts";

/** An argument, or one of `cmd.exe`'s operators that the template itself holds. */
export type Word = string | { operator: string };

const OPERATOR = /\d?>>?(?:&\d)?|<|&&?|\|\|?/;
/** An apostrophe inside a word, as in `C:\Users\O'Neil`, is no quote. */
const QUOTED = /"((?:\\"|[^"])*)"?|(?<![\p{L}\d])'([^']*)'/u;
const PART = `${QUOTED.source}|\\\\"|[^\\s&|<>]`;
const WORD = new RegExp(`(?<operator>${OPERATOR.source})|(?:${PART})+`, "gu");
const UNQUOTE = new RegExp(`\\\\"|${QUOTED.source}`, "gu");
const REFERENCE = /%\{([^{}]*)\}|%([\w()]+)%/g;

/** Fills in `%{name}` and `%VARIABLE%` only once the words are known, so no value can make another. */
export function wordsOf(
  template: string,
  values: Placeholders,
  env: (name: string) => string | undefined,
): Word[] {
  const filled = (reference: string, name?: string, variable?: string): string =>
    String(
      variable
        ? env(variable) ?? reference
        : Object.hasOwn(values, name!)
        ? values[name!]
        : reference,
    );
  return Array.from(
    template.matchAll(WORD),
    ({ 0: word, groups }) =>
      groups!.operator ? { operator: word } : unquoted(word).replace(REFERENCE, filled),
  );
}

function unquoted(word: string): string {
  return word.replace(
    UNQUOTE,
    (_, double?: string, single?: string) => double?.replaceAll('\\"', '"') ?? single ?? '"',
  );
}

/** Starts a program directly. A batch file, a built-in command or an operator needs `cmd.exe`. */
export function invocationOf(words: Word[]): Invocation {
  const [name, ...args] = words;
  if (typeof name !== "string") {
    throw new SyncTexError("invalid-argument", "Cannot run the command: it names no program");
  }
  const program = findProgram(name) ?? name;
  const isDirect = /(?<!(^|\\)cmd)\.(exe|com)$/i.test(program);
  if (isDirect && args.every((word) => typeof word === "string")) return { program, args };
  const env: Record<string, string> = {};
  // No quoting protects a `%`, but what a variable holds is not expanded again.
  const line = lineOf([program, ...args], (text) => {
    if (!text.includes("%")) return text;
    const variable = `SYNCLINE_WORD_${Object.keys(env).length}`;
    env[variable] = text;
    return `%${variable}%`;
  });
  return {
    program: systemProgram("cmd.exe"),
    args: ["/d", "/v:off", "/s", "/c", `"${line}"`],
    env,
    windowsRawArguments: true,
  };
}

/** Words as `cmd.exe` reads them, and as the program that a batch file passes them to does. */
export function lineOf(words: Word[], protect = (text: string): string => text): string {
  return words.map((word) => {
    if (typeof word !== "string") return word.operator;
    if (/^[\w.:/\\+-]+$/.test(word)) return word;
    // A doubled quote keeps `cmd.exe` inside the quotes. A line break would end the command.
    return `"${protect(word.replace(/(\\*)("|$)/g, "$1$1$2$2").replace(/[\r\n]/g, " "))}"`;
  }).join(" ");
}

/** The working folder comes last, so that a downloaded project cannot stand in for the editor. */
function findProgram(name: string): string | undefined {
  const listed = (variable: string, otherwise: string): string[] =>
    (denoSystem.env(variable) || otherwise).replaceAll('"', "").split(";").filter(Boolean);
  const extensions = listed("PATHEXT", ".com;.exe;.bat;.cmd").map((text) => text.toLowerCase());
  // `code` is a script for Unix shells, beside `code.cmd`.
  const names = extensions.includes(win32.extname(name).toLowerCase())
    ? [name]
    : extensions.map((extension) => name + extension);
  const folders = [...win32.basename(name) === name ? listed("PATH", "") : [], "."];
  return folders.flatMap((folder) => names.map((name) => win32.resolve(folder, name)))
    .find((path) => regularFile(denoDisk, path));
}

export function systemProgram(name: string): string {
  return win32.join(denoSystem.env("SystemRoot") || "C:\\Windows", "System32", name);
}
