import { denoDisk } from "../deno/disk.ts";
import type { SourceMatch } from "../index/query.ts";
import { regularFile } from "../paths/disk.ts";
import { decodeSource } from "../source/source_encoding.ts";
import { MAX_SOURCE_BYTES } from "../source/sources.ts";
import type { Excerpt } from "./messages.ts";

/** How many characters are kept on each side, since a paragraph is often one line. */
const CONTEXT = 160;

/** A command, a word, or any other character. Chinese and Japanese go by the character. */
const TOKEN = /\\(?:[a-zA-Z]+|.)|[[\p{L}\p{M}\p{N}]--[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]]+|./gsv;

/** The source line of a match, or `null` if its file cannot be read. */
export async function readExcerpt({ input, line, column }: SourceMatch): Promise<Excerpt | null> {
  const facts = regularFile(denoDisk, input);
  if (!facts || facts.size > MAX_SOURCE_BYTES) return null;
  const bytes = await Deno.readFile(input).catch(() => undefined);
  const text = bytes && decodeSource(bytes, () => undefined).split(/\r\n?|\n/, line)[line - 1];
  return text === undefined ? null : excerptOf(text, column);
}

/** Cuts a line around the word at a column of code points. */
export function excerptOf(line: string, column: number | null): Excerpt {
  if (column === null) return clipped("", "", line.trimStart());
  let next = 1;
  for (const { 0: word, index } of line.matchAll(TOKEN)) {
    next += [...word].length;
    if (next > column) {
      return clipped(line.slice(0, index).trimStart(), word, line.slice(index + word.length));
    }
  }
  return clipped(line.trimStart(), "", "");
}

function clipped(before: string, word: string, after: string): Excerpt {
  return {
    before: before.slice(-CONTEXT).toWellFormed(),
    word: word.slice(0, CONTEXT).toWellFormed(),
    after: after.slice(0, CONTEXT).toWellFormed(),
  };
}
