// Pages on which the records and the text are hard to bring together.

import assert from "node:assert/strict";
import { bothWays, latex, positionOf, printed } from "../support/both_ways.ts";
import { covers, middleOf, pdfWords } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";

const tex = String.raw;

async function built(source: string, engine = "pdflatex", passes = 1) {
  const folder = new Folder();
  folder.write("m.tex", source);
  for (let pass = 0; pass < passes; pass++) await typeset(folder.root, "m", engine);
  return folder;
}

Deno.test("Japanese from upTeX has the right line from the records, and the character with the PDF", async () => {
  const lines = [
    "港の朝は早く、漁師たちは網を繕う。",
    "沖には白い帆が見え、風は南から吹く。",
    "夕暮れには灯台に火がともる。",
  ];
  using folder = await built(latex([...lines, ""], "", "[uplatex,dvipdfmx]{jsarticle}"), "uplatex");
  await output("dvipdfmx", ["-q", "m"], { cwd: folder.root });
  using document = await folder.open("m.pdf");
  for (const [index, text] of lines.entries()) {
    for (let column = 1; column < text.length; column += 3) {
      const [place] = (await document.forward({ input: "m.tex", line: 3 + index, column })).matches;
      const [match] = (await document.inverse(middleOf(place))).matches;
      assert.deepEqual([match.line, match.column, place.precision], [3 + index, column, "word"]);
      const [rough] = (await document.inverse({ ...middleOf(place), refine: false })).matches;
      assert.equal(rough.line, 3 + index, text[column - 1]);
    }
  }
});

for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
  Deno.test(`${engine}: a landscape page has its lines from the records alone`, async () => {
    const names = ["Anchor", "Bowline", "Capstan", "Davit"];
    const rows = names.map((name) =>
      `${name} opens a row that goes on for quite some time, and so`
    );
    const body = ["Upright", tex`\begin{landscape}`, ...rows, "", "Last", tex`\end{landscape}`];
    using folder = await built(latex(body, tex`\usepackage{pdflscape}`), engine);
    using document = await folder.open("m.pdf");
    for (const name of names) {
      const { line } = await bothWays(folder, document, name);
      const word = await printed(folder, name);
      assert.equal(
        (await document.inverse({ ...middleOf(word), refine: false })).matches[0].line,
        line,
      );
      const { matches } = await document.forward({ input: "m.tex", line, refine: false });
      assert(matches.some((match) => covers(match, word)), name);
    }
  });
}

const BOXES = {
  "a crop box": [
    "xelatex",
    tex`\AtBeginDvi{\special{pdf:put @pages <</CropBox [90 90 520 750]>>}}`,
  ],
  "a media box off the origin": ["pdflatex", tex`\pdfpageattr{/MediaBox [70 50 540 730]}`],
};
for (const [name, [engine, preamble]] of Object.entries(BOXES)) {
  Deno.test(`${name} moves neither the words nor the records`, async () => {
    const body = ["First Anchor here", "", tex`\noindent\rule{5cm}{3cm}`, "", "Then Bowline there"];
    using folder = await built(latex(body, preamble), engine);
    using document = await folder.open("m.pdf");
    for (const word of ["Anchor", "Bowline"]) await bothWays(folder, document, word);
    const [above, below] = [await printed(folder, "Anchor"), await printed(folder, "Bowline")];
    const [rule] = (await document.forward({ input: "m.tex", line: 5 })).matches;
    assert(rule.y > above.y + 5 && rule.y + rule.height < below.y + 5, JSON.stringify(rule));
    assert.equal(
      (await document.inverse({ ...middleOf(rule), y: rule.y + 20 })).matches[0].line,
      5,
    );
  });
}

for (const [engine, bidi] of [["lualatex", "basic"], ["xelatex", "bidi"]]) {
  Deno.test(`${engine}: right-to-left text is found to the letter`, async () => {
    const preamble = tex`\usepackage[bidi=${bidi}]{babel}\babelprovide[import,main]{hebrew}` +
      tex`\babelfont{rm}{DejaVu Sans}`;
    const text = "הספינה יצאה מהנמל בשנת 1948 בבוקר";
    using folder = await built(latex(text, preamble), engine);
    using document = await folder.open("m.pdf");
    let left = Infinity;
    for (const { 0: word, index } of text.matchAll(/\S+/g)) {
      const [place] =
        (await document.forward({ input: "m.tex", line: 3, column: index + 1 })).matches;
      assert(place.precision === "word" && place.x + place.width < left, word);
      left = place.x;
      const [match] = (await document.inverse({ ...middleOf(place), x: left + 1 })).matches;
      assert.equal(match.column, word === "1948" ? index + 1 : index + word.length);
    }
  });
}

Deno.test("a page without records answers from its text", async () => {
  using folder = await built(
    latex(["The Anchor holds in any weather", tex`\newpage`, "More words"]),
  );
  folder.rewriteGzip("m.synctex.gz", (text) => text.replace(/^\{1\n[^]*?^\}1$/m, "{1\n}1"));
  using document = await folder.open("m.pdf");
  await bothWays(folder, document, "Anchor");
  const [blank] = (await document.inverse({ page: 1, x: 300, y: 400 })).matches;
  assert.deepEqual([blank.line, blank.precision], [3, "near"]);
});

Deno.test("the prose and the code of a .dtx file have columns", async () => {
  using folder = new Folder();
  folder.write(
    "m.dtx",
    tex`% \iffalse
\documentclass{ltxdoc}\begin{document}\DocInput{m.dtx}\end{document}
% \fi
% The Anchor is set by \emph{this} macro. ^^A Bowline is only a comment
% A Bowline follows.
%    \begin{macrocode}
\let\x = Capstan % rest
%    \end{macrocode}
`,
  );
  await typeset(folder.root, "m.dtx");
  using document = await folder.open("m.pdf");
  await bothWays(folder, document, "Anchor", { file: "m.dtx" });
  await bothWays(folder, document, "Bowline", { file: "m.dtx", nthWritten: 1 });
  await bothWays(folder, document, "Capstan", { file: "m.dtx" });
});

Deno.test("whatever a click finds, a caret finds", async () => {
  const rows = Array.from(
    { length: 130 },
    (_, row) => tex`berth${row} & holds cargo number ${7 * row}\\`,
  );
  const body = [
    tex`Opening words\endnote{A remark that is set much later} go on.`,
    tex`\keep{Saved for the very last page} More text.`,
    "",
    tex`\begin{longtblr}[caption={Berths}]{colspec={lX}}`,
    ...rows,
    tex`\end{longtblr}`,
    ...Array.from({ length: 30 }, (_, page) => tex`Filler sheet ${page}.\newpage`),
    tex`\theendnotes\newpage`,
    tex`\kept`,
  ];
  const preamble = tex`\usepackage{tabularray,endnotes}\newcommand\keep[1]{\gdef\kept{#1}}`;
  using folder = await built(latex(body, preamble));
  using document = await folder.open("m.pdf");
  for (const word of ["remark", "Saved", "berth3", "berth77", "berth129"]) {
    await bothWays(folder, document, word);
  }
  for (const word of await pdfWords(folder.path("m.pdf"))) {
    const click = { ...middleOf(word), x: word.x + 1 };
    const [{ input, line, column, precision }] = (await document.inverse(click)).matches;
    if (precision !== "word") continue;
    const { matches } = await document.forward({ input, line, column: column! });
    const start = { ...word, width: 2 };
    assert(matches.some((match) => covers(match, start)), `${word.text}, from ${line}:${column}`);
  }
});

Deno.test("a call's output leads to the call, and its arguments to themselves", async () => {
  using folder = new Folder();
  folder.write("own.sty", tex`\newcommand{\ship}[2][Mary]{the good #2 called #1}`);
  folder.write(
    "m.tex",
    latex([
      tex`\section{Start}\label{s}\begin{equation}a\label{e}\end{equation}`,
      tex`We saw \ship{Brig} and \ship[Rose]{Sloop} there, by \eqref{e} and`,
      tex`\cite[page nine]{k} within \ref{s} today. \iffalse\loop\fi`,
      tex`\begin{thebibliography}{9}\bibitem[Tar99]{k} Text.\end{thebibliography}`,
    ], tex`\usepackage{amsmath,own}`),
  );
  for (let pass = 0; pass < 2; pass++) await typeset(folder.root, "m");
  using document = await folder.open("m.pdf");
  for (const word of ["Brig", "Rose", "Sloop", "page"]) await bothWays(folder, document, word);
  await bothWays(folder, document, "(1)", { written: tex`\eqref`, nth: 1, nthWritten: 0 });
  for (
    const [text, nth, line, column] of [["Mary", 0, 4, 8], ["good", 1, 4, 24], [
      "Tar99",
      0,
      5,
      1,
    ]] as const
  ) {
    const word = await printed(folder, text, nth);
    const [match] = (await document.inverse(middleOf(word))).matches;
    assert.deepEqual([match.line, match.column, match.precision], [line, column, "word"], text);
    const { matches } = await document.forward({ input: "m.tex", line, column: column + 2 });
    assert(matches.some((match) => covers(match, word) && match.precision === "word"), text);
  }
});

Deno.test("a running head leads to its own heading, not to another of that name", async () => {
  using folder = new Folder();
  const chapter = (name: string) =>
    tex`\chapter{${name}}Text\newpage More\newpage
\section{Exercises}Some\newpage Rest`;
  folder.write("a.tex", chapter("Knots"));
  folder.write("b.tex", chapter("Sails"));
  folder.write("m.tex", latex(tex`\input{a}\input{b}`, "", "{book}"));
  await typeset(folder.root, "m");
  using document = await folder.open("m.pdf");
  const [match] = (await document.inverse(middleOf(await printed(folder, "EXERCISES", 1)))).matches;
  assert.deepEqual([match.input, match.line], [folder.path("b.tex"), 2]);
});

Deno.test("a package's unknown commands keep their own line in a display", async () => {
  const rows = [tex`a &= \norm{b} + c \\`, tex`d &= \grad e`, tex`+ \abs{f} = g`];
  const body = [tex`\begin{align*}`, ...rows, tex`\end{align*}`];
  using folder = await built(latex(body, tex`\usepackage{physics}\pagestyle{empty}`));
  using document = await folder.open("m.pdf");
  const lineAt = async (text: string, across: number) => {
    const word = await printed(folder, text);
    const click = { ...middleOf(word), x: word.x + across * word.width };
    const [{ line, precision }] = (await document.inverse(click)).matches;
    return `${line} ${precision}`;
  };
  assert.deepEqual(
    [
      await lineAt("b", 0.1),
      await lineAt("b", 0.9),
      await lineAt("∇", 0.2),
      await lineAt("f", 0.1),
    ],
    ["4 word", "4 line", "5 word", "6 word"],
  );
});

Deno.test("a program that XeLaTeX lists is no sign of another build", async () => {
  using folder = new Folder();
  const rows = Array.from({ length: 9 }, (_, row) => `depth${row} = soundings[${row}] - Anchor`);
  folder.write("tide.py", rows.join("\n"));
  const body = [
    "A Bowline first.",
    tex`\lstinputlisting[basicstyle=\ttfamily,caption={The Capstan}]{tide.py}`,
  ];
  folder.write("m.tex", latex(body, tex`\usepackage{listings}`));
  await typeset(folder.root, "m", "xelatex");
  using document = await folder.open("m.pdf");
  await new Response(await document.sharpen()).text();
  for (const word of ["Bowline", "Capstan"]) await bothWays(folder, document, word);
  const [{ input, line }] =
    (await document.inverse(middleOf(await printed(folder, "=", 3)))).matches;
  assert.deepEqual([input, line], [folder.path("tide.py"), 4]);
});

Deno.test("a commutative diagram's cells and labels each lead to themselves", async () => {
  const diagram = tex`\[\begin{tikzcd}
P \arrow[r, "u"] \arrow[d, "v"'] & Q \arrow[d, "w", dashed] \\
R \arrow[r, "z"'] & S
\end{tikzcd}\]`;
  using folder = await built(latex(diagram, tex`\usepackage{tikz-cd}`));
  using document = await folder.open("m.pdf");
  for (const letter of "PQRSuvwz") {
    const [match] = (await document.inverse(middleOf(await printed(folder, letter)))).matches;
    const { line, column } = positionOf(folder.read("m.tex"), letter < "a" ? letter : `"${letter}`);
    assert.deepEqual([match.line, match.column], [line, column + Number(letter > "a")], letter);
  }
});

Deno.test("generated text keeps its label's line beside a line that could have made it", async () => {
  using folder = new Folder();
  folder.write("part.tex", tex`\section{One}\label{s}` + "\nIt all follows from\n" + tex`\cref{s}`);
  const body = [
    tex`\begin{enumerate}\item First we bound it.\newpage`,
    tex`\item Then we iterate.\end{enumerate}\begin{algorithmic}`,
    tex`\For{$k$}`,
    tex`\State stop\EndFor\end{algorithmic}`,
    tex`\include{part}`,
  ];
  folder.write("m.tex", latex(body, tex`\usepackage{algpseudocode,cleveref}\pagestyle{empty}`));
  for (let pass = 0; pass < 2; pass++) await typeset(folder.root, "m");
  using document = await folder.open("m.pdf");
  const lineOf = async (text: string, nth = 0) => {
    const word = await printed(folder, text, nth);
    const click = { ...middleOf(word), x: word.x + word.width - 1 };
    return (await document.inverse(click)).matches[0].line;
  };
  assert.deepEqual([await lineOf("2."), await lineOf("do"), await lineOf("1", 2)], [4, 5, 3]);
});
