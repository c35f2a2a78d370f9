// Labels a generated document: it is typeset with every word numbered, which gives the truth, and
// then with the same layout in words that repeat.

import assert from "node:assert/strict";
import { pdfWords } from "../support/pdf_words.ts";
import type { Folder } from "../support/project.ts";
import type { Labelled } from "./truth.ts";

// In Computer Modern all digits have one size, so renumbering the words moves nothing.
export const FONTS =
  "\\usepackage[OT1]{fontenc}\\renewcommand\\rmdefault{cmr}\\renewcommand\\sfdefault{cmss}\\renewcommand\\ttdefault{cmtt}";

const WORD = /n(\d{4})/g;
export const wordFor = (number: number) => `n${String(number).padStart(4, "0")}`;

interface Numbering {
  /** The group of each word, by its number. */
  groups: string[];
  /** The number that a word has in the final build. */
  spell(number: number): number;
  build(): Promise<unknown>;
}

export async function labelByNumber(
  folder: Folder,
  job: string,
  lines: string[],
  { groups, spell, build }: Numbering,
): Promise<Labelled> {
  const places = new Map(
    lines.flatMap((text, index) =>
      [...text.matchAll(WORD)].map((
        word,
      ) => [Number(word[1]), { line: index + 1, column: word.index + 1 }])
    ),
  );
  const [source, pdf] = ["tex", "pdf"].map((extension) => folder.path(`${job}.${extension}`));
  const wordsOf = async (text: string) => {
    folder.write(`${job}.tex`, text);
    await build();
    // A running head is in capitals, and a comma follows an entry of the index.
    return (await pdfWords(pdf)).filter(({ text }) => /^n\d{4},?$/i.test(text));
  };
  const numbered = await wordsOf(lines.join("\n"));
  const scrambled = await wordsOf(
    lines.join("\n").replace(WORD, (_, number) => wordFor(spell(Number(number)))),
  );
  const layout = (words: typeof numbered) =>
    words.map(({ page, x, y }) => `${page} ${x} ${y}`).sort();
  assert.deepEqual(layout(scrambled), layout(numbered));

  const words = numbered.map((word) => {
    const number = parseInt(word.text.slice(1));
    return {
      ...word,
      ...places.get(number)!,
      group: groups[number],
      length: wordFor(number).length,
    };
  });
  return { pdf, source, words };
}
