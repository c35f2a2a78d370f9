// Generated documents of the constructs that defeat SyncTeX's records, with exact truth.

import type { Folder } from "../support/project.ts";
import type { Random } from "../support/random.ts";
import { typeset } from "../support/run.ts";
import { FONTS, labelByNumber, wordFor } from "./numbered.ts";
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

/** The vocabulary is so small that no word can be found by looking for it alone. */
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
    yield await labelByNumber(folder, `${engine}/${job}`, lines, {
      groups,
      spell: () => random.between(1, VOCABULARY),
      build: () => typeset(folder.path(engine), job, engine),
    });
  }
}
