import type { Folder } from "../support/project.ts";
import { typeset } from "../support/run.ts";

const PROSE = "the tide comes up the river twice a day and goes down again as often";

/**
 * Builds a paper of two files, with contents, running heads, footnotes and floats of every kind.
 * Each line of its main text starts with its number in reading order, as "Step12". Each line of
 * what is set elsewhere ends with "% aside".
 */
export async function buildFloatingPaper(folder: Folder, engine = "pdflatex", options = "") {
  let step = 0;
  const text = (count: number) =>
    Array.from({ length: count }, (_, at) => `Step${++step} ${PROSE}.${at % 6 === 5 ? "\n" : ""}`)
      .join("\n");
  const aside = (...lines: string[]) => lines.map((line) => `${line}% aside`).join("\n");
  const note = aside("\\footnote{A note says that", PROSE, PROSE, PROSE, `${PROSE}.}`);
  const figure = (where: string, height: number) =>
    aside(
      `\\begin{figure}[${where}]\\centering`,
      `\\rule{4cm}{${height}cm}`,
      `\\caption{A picture of how ${PROSE},`,
      `and how ${PROSE}.}`,
      "\\end{figure}",
    );
  const table = aside(
    "\\begin{table}[t]\\centering\\begin{tabular}{lrr}",
    ...Array.from({ length: 22 }, (_, row) => `Station ${row} & ${row}.5 & ${row}.25 \\\\`),
    "\\end{tabular}\\caption{Heights.}\\end{table}",
  );
  const first = [text(20), figure("t", 3), text(4), note, text(52), table, text(9), note, text(30)];
  const second = [text(8), figure("b", 2), text(3), figure("p", 14), figure("p", 14), text(70)];
  const last = [aside("\\input{figure}"), text(15), note, text(50)];
  folder.write("figure.tex", figure("t", 4));
  folder.write("second.tex", `\\section{Ebb}\n${second.join("\n")}\n`);
  folder.write(
    "paper.tex",
    `\\documentclass[${options}]{article}\\pagestyle{headings}\n\\begin{document}\\tableofcontents
\\section{Flood}\n${first.join("\n")}\n\\input{second}\n\\section{Slack}\n${last.join("\n")}
\\end{document}\n`,
  );
  for (let pass = 0; pass < 2; pass++) await typeset(folder.root, "paper", engine);
}

export function sourceLine(input: string, line: number) {
  return Deno.readTextFileSync(input).split("\n")[line - 1];
}

export function stepOf(text: string) {
  const [, step] = /^Step(\d+)/.exec(text) ?? [];
  return step ? Number(step) : undefined;
}
