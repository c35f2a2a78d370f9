// Generated documents of the constructs that defeat SyncTeX's records, with exact truth.

import assert from "node:assert/strict";
import { pdfWords } from "../support/pdf_words.ts";
import type { Folder } from "../support/project.ts";
import type { Random } from "../support/random.ts";
import { typeset } from "../support/run.ts";
import type { Labelled } from "./truth.ts";

/** Makes between `low` and `high` words. */
type Words = (low: number, high?: number) => string;
type Constructs = Record<string, (words: Words) => string[]>;

const within = (
  name: string,
  argument: string,
  lines: string[],
) => [`\\begin{${name}}${argument}`, ...lines, `\\end{${name}}`];
const rows = (count: number, make: () => string) => Array.from({ length: count }, make);

const ARTICLE: Constructs = {
  "paragraph": (w) => rows(5, () => w(5, 10)),
  "paragraph on one line": (w) => [w(35, 50)],
  "heading": (w) => [`\\subsection*{${w(2, 3)}}`, w(6, 9)],
  "list": (w) => within("itemize", "", rows(3, () => `\\item ${w(2, 12)}`)),
  "footnote": (w) => [`${w(4, 8)} \\footnote{ ${w(2, 4)}`, `${w(5, 9)}} ${w(1, 3)}`, w(4, 8)],
  "argument": (w) => [`\\textsl{${w(4, 8)}`, w(4, 8), `${w(4, 8)}}`],
  "align": (w) => within("align*", "", rows(3, () => `x &< y && \\text{${w(1, 3)}} \\\\`)),
  "tabular": (w) =>
    within("tabular", "{ccc}", rows(3, () => `${w(1)} & ${w(1)} & ${w(1, 2)} \\\\`)),
  "tabularx": (w) =>
    within("tabularx", "{10cm}{XX}", rows(3, () => `${w(1, 2)} & ${w(3, 8)} \\\\`)),
  "float": (w) => within("table", "", [`\\caption{${w(4, 8)}`, `${w(4, 8)}}`]),
  "two columns": (w) => within("multicols", "{2}", rows(4, () => w(5, 9))),
  "verbatim": (w) => within("verbatim", "", rows(3, () => `% ${w(2, 5)}`)),
  "TikZ nodes": (w) =>
    within(
      "tikzpicture",
      "",
      [0, 1, 2].map((step) => `\\node at (${3 * step},${-step}) {${w(1, 2)}};`),
    ),
  "resized": (
    w,
  ) => [
    "\\resizebox{5cm}{!}{",
    ...within("tabular", "{ll}", rows(3, () => `${w(2)} & ${w(1, 3)} \\\\`)),
    "}",
  ],
  "rotated": (w) => ["\\rotatebox{90}{\\parbox{3cm}{\\raggedright", w(2, 3), `${w(2, 3)}}}`],
};

const TALK: Constructs = {
  "frame": (w) =>
    within("frame", `{${w(1, 3)}}`, [
      w(5, 9),
      ...within("itemize", "", rows(3, () => `\\item ${w(2, 8)}`)),
    ]),
  "fragile frame": (w) =>
    within("frame", "[fragile]", [
      w(5, 9),
      ...within("verbatim", "", rows(2, () => w(2, 4))),
      w(3, 6),
    ]),
};

// In Computer Modern all digits have one size, so renumbering the words moves nothing.
const FONTS =
  "\\usepackage[OT1]{fontenc}\\renewcommand\\rmdefault{cmr}\\renewcommand\\sfdefault{cmss}\\renewcommand\\ttdefault{cmtt}";
const DOCUMENTS = [
  {
    job: "article",
    constructs: ARTICLE,
    preamble:
      "\\documentclass{article}\\usepackage{amsmath,graphicx,multicol,tabularx,tikz}\\sloppy",
  },
  { job: "talk", constructs: TALK, preamble: "\\documentclass{beamer}" },
];

const VOCABULARY = 30;
const WORD = /n(\d{4})/g;
const wordFor = (number: number) => `n${String(number).padStart(4, "0")}`;

/**
 * Each document is typeset with every word numbered, which gives the truth, and then with a
 * vocabulary so small that no word can be found by looking for it alone.
 */
export async function* labelledConstructs(
  folder: Folder,
  engine: string,
  copies: number,
  random: Random,
): AsyncGenerator<Labelled> {
  for (const { job, constructs, preamble } of DOCUMENTS) {
    const groups: string[] = [];
    const body = random.shuffled(rows(copies, () => "").flatMap(() => Object.keys(constructs)))
      .flatMap((group) => {
        const words: Words = (low, high = low) =>
          random.times(low, high, () => wordFor(groups.push(group) - 1)).join(" ");
        return [...constructs[group](words), ""];
      });
    const lines = [preamble + FONTS, ...within("document", "", body)];
    const places = lines.flatMap((text, index) =>
      [...text.matchAll(WORD)].map((word) => ({ line: index + 1, column: word.index + 1 }))
    );

    const [source, pdf] = ["tex", "pdf"].map((extension) =>
      folder.path(`${engine}/${job}.${extension}`)
    );
    const wordsOf = async (text: string) => {
      folder.write(`${engine}/${job}.tex`, text);
      await typeset(folder.path(engine), job, engine);
      return (await pdfWords(pdf)).filter(({ text }) => /^n\d{4}$/.test(text));
    };
    const numbered = await wordsOf(lines.join("\n"));
    const scrambled = await wordsOf(
      lines.join("\n").replace(WORD, () => wordFor(random.between(1, VOCABULARY))),
    );
    const layout = (words: typeof numbered) =>
      words.map(({ page, x, y }) => `${page} ${x} ${y}`).sort();
    assert.deepEqual(layout(scrambled), layout(numbered));

    const words = numbered.map((word) => {
      const number = Number(word.text.slice(1));
      return { ...word, ...places[number], group: groups[number], length: word.text.length };
    });
    yield { pdf, source, words };
  }
}
