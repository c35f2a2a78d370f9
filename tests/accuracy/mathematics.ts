// Mathematics with a label on nearly every symbol: generated, and in a real paper.

import { gunzipSync } from "node:zlib";
import type { Folder } from "../support/project.ts";
import type { Random } from "../support/random.ts";
import { labelByColour, type Piece } from "./coloured.ts";

const tex = String.raw;

const PREAMBLE = tex`\documentclass{article}
\usepackage{amsmath,amssymb}
FONTS
\newcommand{\R}{\mathbb{R}}
\newcommand{\abs}[1]{\lvert#1\rvert}
\newcommand{\swap}[2][k]{\langle#2\mid#1\rangle}
\def\pair(#1,#2){[#2;#1]}
\DeclareMathOperator{\Hom}{Hom}
\NewDocumentCommand{\hull}{s m}{\IfBooleanTF{#1}{\mathrm{Cl}}{\mathrm{cl}}(#2)}
\newcommand{\etal}{and others}
\begin{document}\section{Formulas}\label{here}
`;

const SYMBOLS = [..."aaxxyni122", tex`\alpha `, tex`\sigma `, tex`\infty `, tex`\ell `];
const SIGNS = ["+", "+", "=", tex`\le `, tex`\cap `, tex`\to `, tex`\subseteq `, tex`\otimes `];
const WORDS = "let then where holds for every such that we have".split(" ");

/** A piece starts at one of these, which says its group. */
const GROUPS = { "①": "text", "②": "inline", "③": "display", "④": "macro" };

/** Few symbols in many arrangements, so that every one has twins nearby. */
function formula(random: Random, mark: string, depth: number): string {
  const symbol = () => mark + random.pick(SYMBOLS);
  const part = () => depth > 0 ? formula(random, mark, depth - 1) : symbol();
  const term = () =>
    random.pick([
      symbol,
      () => symbol() + symbol(),
      () => `${symbol()}_{${symbol()}}^{${symbol()}}`,
      () => `${symbol()}^{${symbol()}}_{${symbol()}}`,
      () => `${symbol()}_{${symbol()}}'`,
      () => tex`\frac{${part()}}{${part()}}`,
      () => tex`\sqrt[{${symbol()}}]{${part()}}`,
      () => tex`\sum_{${symbol()}=${symbol()}}^{${symbol()}} ${symbol()}`,
      () => tex`\int_{-${symbol()}}^{${symbol()}} ${symbol()}`,
      () => tex`\lim_{${symbol()}} ${symbol()}`,
      () => tex`\left(${part()}\right)`,
      () => tex`\hat{${symbol()}}\underset{${symbol()}}{${symbol()}}`,
      () => tex`\begin{pmatrix}${symbol()}&${symbol()}\\${symbol()}&${symbol()}\end{pmatrix}`,
      () => tex`④\R^{${symbol()}}`,
      () => tex`④\abs{${symbol()}}`,
      () => tex`④\swap[{${symbol()}}]{${symbol()}}`,
      () => tex`④\pair({${symbol()}},{${symbol()}})`,
      () => tex`④\Hom(${symbol()})`,
      () => tex`④\hull*{${symbol()}}`,
    ])();
  return term() + mark + random.pick(SIGNS) + (mark === "③" && depth > 0 ? "\n  " : "") + term();
}

function block(random: Random) {
  const words = () => Array.from({ length: 3 }, () => `①${random.pick(WORDS)}`).join(" ");
  const row = () => `${formula(random, "③", 0)} &= ${formula(random, "③", 1)}`;
  return [
    `${words()} $${formula(random, "②", 0)}$ ${words()} ④\\ref{here},`,
    `${words()} ④\\etal{} $${formula(random, "②", 0)}$ ${words()}`,
    random.pick([
      () => `\\[\n${formula(random, "③", 1)}\n\\]`,
      () =>
        `\\begin{equation}\n${formula(random, "③", 0)}\n\\text{ and }\n${
          formula(random, "③", 0)
        }\n\\end{equation}`,
      () => `\\begin{align}\n${row()}\\\\\n${row()}\n\\end{align}`,
    ])(),
    `${words()}.\n`,
  ].join("\n");
}

/** pdfLaTeX has TeX's own fonts, and the other engines unicode-math. */
export function generatedMathematics(
  folder: Folder,
  engine: string,
  blocks: number,
  random: Random,
) {
  const body = Array.from({ length: blocks }, () => block(random)).join("\n");
  const parts = `${body}\\end{document}\n`.split(/(?=[①-④])/);
  let source = PREAMBLE.replace(
    "FONTS",
    engine === "pdflatex" ? "" : tex`\usepackage{unicode-math}`,
  );
  const pieces: Piece[] = [];
  for (const part of parts) {
    const group = GROUPS[part[0] as "①"];
    const [written] = (group === "text" ? /^\w+/ : /^\\[a-zA-Z]+|^./).exec(part.slice(1))!;
    pieces.push({ offset: source.length, length: written.length, group });
    source += part.slice(1);
  }
  return labelByColour(folder, `mathematics-${engine}`, engine, source, pieces);
}

const FORMULA =
  /\\begin\{verbatim\}[^]*?\\end\{verbatim\}|\\verb(.).*?\1|%.*|(\$[^$]+\$)|(\\\[[^]*?\\\]|\\begin\{((?:equation|align|gather|multline)\*?)\}[^]*?\\end\{\4\})/g;
const KEYS =
  /\\(?:begin|end|label|ref|eqref|tag|hspace|text|intertext)\*?\{[^}]*\}(?:\{\w+\})?|\[[^\]]*\]/g;

/** A letter that no command could take as its argument. */
const LETTER =
  /(?<=[$&({=+,-]\s?)(?:[a-zA-Z]|\\(?:alpha|beta|gamma|delta|lambda|mu|nu|phi|psi|sigma)\b)/g;

/** The sample paper of amsmath. */
export function realMathematics(folder: Folder) {
  const path = "/usr/share/doc/texlive-doc/latex/amsmath/testmath.tex.gz";
  const source = gunzipSync(Deno.readFileSync(path)).toString();
  const pieces = [...source.matchAll(FORMULA)].flatMap(
    ({ 2: inline, 3: display, index: start }) => {
      const formula = start > source.indexOf("\\begin{document}") ? inline ?? display ?? "" : "";
      const group = inline ? "testmath, inline" : "testmath, displays";
      return [...formula.replace(KEYS, (keys) => "~".repeat(keys.length)).matchAll(LETTER)]
        .map(({ 0: letter, index }) => ({ offset: start + index, length: letter.length, group }));
    },
  );
  return labelByColour(folder, "testmath-symbols", "pdflatex", source, pieces);
}
