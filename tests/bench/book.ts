import { Random } from "../support/random.ts";
import type { Folder } from "../support/project.ts";
import { typeset } from "../support/run.ts";

const WORDS =
  `a an the of to in on by as at is be it we if or and for that with then from which every
where field group ring module ideal kernel image finite normal simple prime basis degree splits
extension polynomial invariant generated isomorphic assume observe conclude`.split(/\s+/);
const FORMULAS = ["$g_k^{-1}$", "$H\\le G$", "$|K:F|=n$", "$\\prod_i p_i$", "$\\sigma(\\xi)$"];

/** A word of running text, as a place to ask about. */
export interface Place {
  input: string;
  line: number;
  column: number;
  word: string;
}

/** Typesets `book.pdf`: about 24 pages and 1 MB of SyncTeX data a chapter. */
export async function makeBook(folder: Folder, chapters: number) {
  const random = new Random(1);
  const word = () => random.pick(WORDS);
  const sentence = () =>
    `${
      random.times(9, 16, () => random.between(1, 16) === 1 ? random.pick(FORMULAS) : word()).join(
        " ",
      )
    }.`;
  const equation = () => "c_{m-1} &= \\sum_{j=0}^m \\frac{a_j}{1-q^j} + \\sqrt{d_m}";
  const block = (kind = random.between(1, 10)) =>
    kind <= 7
      ? random.times(4, 10, sentence)
      : kind === 8
      ? ["\\begin{align}", `${equation()} \\\\`, equation(), "\\end{align}"]
      : kind === 9
      ? [
        "\\begin{enumerate}",
        ...random.times(3, 5, () => `\\item ${sentence()}`),
        "\\end{enumerate}",
      ]
      : [
        "\\begin{tabular}{llll}",
        ...random.times(5, 6, () => `${random.times(4, 4, word).join(" & ")} \\\\`),
        "\\end{tabular}",
      ];

  const places: Place[] = [];
  const names = Array.from({ length: chapters }, (_, index) => `chapters/c${index + 1}.tex`);
  for (const name of names) {
    const section = () => [
      `\\section{${word()} ${word()}}`,
      ...random.times(15, 15, () => [...block(), ""]).flat(),
    ];
    const lines = [`\\chapter{On the ${word()}}`, ...random.times(10, 10, section).flat()];
    const input = folder.write(name, lines.join("\n"));
    lines.forEach((text, index) => {
      const [, before, word] = /^((?:[a-z]+ ){2})([a-z]+) [a-z]/.exec(text) ?? [];
      if (word) places.push({ input, line: index + 1, column: before.length + 1, word });
    });
  }
  const body = names.map((name) => `\\input{${name}}\n`).join("");
  folder.write(
    "book.tex",
    `\\documentclass{book}\\usepackage{amsmath}\n\\begin{document}\n${body}\\end{document}\n`,
  );
  await typeset(folder.root, "book");
  return random.shuffled(places);
}
