import assert from "node:assert/strict";
import type { SyncTexDocument } from "../../mod.ts";
import { covers, middleOf, pdfWords } from "./pdf_words.ts";
import type { Folder } from "./project.ts";

/** A document whose body starts on line 3. */
export function latex(body: string | string[], preamble = "", kind = "{article}") {
  const lines = [body].flat().join("\n");
  return `\\documentclass${kind}${preamble}\n\\begin{document}\n${lines}\n\\end{document}\n`;
}

/** The line and column of the `nth` time that a text has `written`. */
export function positionOf(text: string, written: string, nth = 0) {
  const lines = text.split(written).slice(0, nth + 1).join(written).split("\n");
  assert(text.split(written).length > nth + 1, `the source lacks "${written}"`);
  return { line: lines.length, column: [...lines.at(-1)!].length + 1 };
}

export async function printed(folder: Folder, word: string, nth = 0) {
  const found = (await pdfWords(folder.path("m.pdf"))).filter(({ text }) => text.includes(word));
  assert(found[nth], `m.pdf lacks "${word}"`);
  return found[nth];
}

/** Checks that a word of m.pdf and its place in a file lead to each other. Returns the click's match. */
export async function bothWays(
  folder: Folder,
  document: SyncTexDocument,
  text: string,
  { file = "m.tex", written = text, nth = 0, nthWritten = nth } = {} as {
    file?: string;
    written?: string;
    nth?: number;
    nthWritten?: number;
  },
) {
  const word = await printed(folder, text, nth);
  const input = folder.path(file);
  const { line, column } = positionOf(folder.read(file), written, nthWritten);
  const [match] = (await document.inverse(middleOf(word))).matches;
  const isInWord = match?.column! >= column && match.column! < column + written.length;
  assert(
    match?.input === input && match.line === line && isInWord && match.precision === "word",
    `"${text}" is at ${file}:${line}:${column}, not ${JSON.stringify(match)}`,
  );
  const [place] = (await document.forward({ input, line, column: column + 1 })).matches;
  assert(
    covers(place, word) && place.precision === "word" && place.width < word.width + 20,
    `"${text}" is at ${JSON.stringify(word)}, not ${JSON.stringify(place)}`,
  );
  return match;
}
