import assert from "node:assert/strict";
import type { SyncTexDocument } from "../../mod.ts";
import { bothWays, latex, positionOf, printed } from "../support/both_ways.ts";
import { covers, middleOf, pdfWords, type Word } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { run, typeset } from "../support/run.ts";

const tex = String.raw;

/** Typesets m.tex until its lists are there, with some tools after the first pass. */
async function built(files: Record<string, string>, tools: string[][] = [], engine = "pdflatex") {
  const folder = new Folder();
  for (const [name, text] of Object.entries(files)) folder.write(name, text);
  await typeset(folder.root, "m", engine);
  for (const [tool, ...args] of tools) await run(tool, args, { cwd: folder.root });
  await typeset(folder.root, "m", engine);
  return folder;
}

/** What clicks on some words give, as "file:line precision". */
async function clicks(document: SyncTexDocument, words: Word[]) {
  const answers = [];
  for (const word of words) {
    const [{ input, line, precision }] = (await document.inverse(middleOf(word))).matches;
    answers.push(`${input.split("/").at(-1)}:${line} ${precision}`);
  }
  return answers;
}

async function wordsOn(folder: Folder, page: number, pattern: RegExp) {
  const all = await pdfWords(folder.path("m.pdf"));
  const number = page < 0 ? all.at(-1)!.page : page;
  return all.filter((word) => word.page === number && pattern.test(word.text))
    .sort((a, b) => Math.round((a.y - b.y) / 4) || a.x - b.x);
}

for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
  Deno.test(`${engine}: equal entries of a list lead each to its own command, leaders and all`, async () => {
    const body = [
      tex`\tableofcontents\listoftables\newpage`,
      tex`\section{Pears}`,
      tex`\subsection{Results}`,
      tex`Results and outlook are good.\newpage`,
      tex`\subsection{Results and outlook}`,
      tex`\subsection*{Results}`,
      tex`\section[Plums]{Plums at great length}`,
      tex`\subsection{Results}`,
      tex`\begin{table}[h]\caption{Results}\end{table}`,
      tex`\section*{Thanks}`,
      tex`\addcontentsline{toc}{section}{Thanks}`,
    ];
    using folder = await built({ "m.tex": latex(body, tex`\usepackage{hyperref}`) }, [], engine);
    using document = await folder.open("m.pdf");
    assert.deepEqual(
      await clicks(document, await wordsOn(folder, 1, /^(Results|Thanks)/)),
      [5, 7, 10, 13, 11].map((line) => `m.tex:${line} word`),
    );
    const [entry] = await wordsOn(folder, 1, /^outlook/);
    const row = (await wordsOn(folder, 1, /^[\d.]+$/)).filter(({ y }) => Math.abs(y - entry.y) < 3);
    assert(row.length > 10);
    assert.deepEqual(new Set(await clicks(document, row)), new Set(["m.tex:7 line"]));
    await bothWays(folder, document, "Plums");
  });

  Deno.test(`${engine}: the index leads to its commands, and each page number to its own`, async () => {
    const body = [
      tex`Apples keep.\index{apples}`,
      tex`So does other fruit.\index{fruit!apples}\newpage`,
      tex`More \term{quinces} here.\index{zeta@\textit{Omega}|textbf}\newpage`,
      tex`Apples again.\index{apples}`,
      tex`\madeup{medlars}`,
      tex`\printindex`,
    ];
    const preamble = tex`\usepackage{makeidx}\makeindex\newcommand\term[1]{\emph{#1}\index{#1}}` +
      tex`\newcommand\madeup[1]{\begingroup\csname @wrindex\endcsname{#1}}`;
    const files = { "m.tex": latex(body, preamble) };
    using folder = await built(files, [["makeindex", "-q", "m"]], engine);
    using document = await folder.open("m.pdf");
    assert.deepEqual(await clicks(document, await wordsOn(folder, -1, /^(apples|fruit|quinces)/)), [
      "m.tex:3 word",
      "m.tex:4 word",
      "m.tex:4 word",
      "m.tex:5 word",
    ]);
    const [first] = await wordsOn(folder, -1, /^apples/);
    const pages = (await wordsOn(folder, -1, /^\d/)).filter(({ y }) => Math.abs(y - first.y) < 3);
    assert.deepEqual(await clicks(document, pages), ["m.tex:3 line", "m.tex:6 line"]);
    await bothWays(folder, document, "Omega");
    const again = { input: "m.tex", ...positionOf(files["m.tex"], "apples}", 2) };
    assert(covers((await document.forward(again)).matches[0], first));
    // No command that is known made this entry, so the records' answer stands.
    assert.match(
      (await clicks(document, await wordsOn(folder, -1, /^medlars/)))[0],
      /^m\.ind:\d+ line/,
    );
  });
}

Deno.test("a title page leads to whole arguments, and not to the class's own words", async () => {
  const style = tex`\newcommand\school[1]{\def\@school{#1}}\let\@members\empty
\newcommand\member[2]{\g@addto@macro\@members{\par#2 #1}}
\newcommand\cover{\begin{center}\@title\par At the University of Nowhere\par\@school\@members
\par Abstract\end{center}\newpage}`;
  const body = [
    tex`\title{Winter apples keep}`,
    tex`\school{University of Hard Fruit}`,
    tex`\member{Anna Birch}{Professor}`,
    tex`\member{Carl Dove}{Professor}`,
    tex`\cover`,
    "Winter apples keep for months.",
    tex`\section{Abstract}`,
  ];
  using folder = await built({
    "m.tex": latex(body, tex`\usepackage{texmf/tex/cover}`),
    "texmf/tex/cover.sty": style,
  });
  using document = await folder.open("m.pdf");
  const words = await wordsOn(folder, 1, /^(apples|University|Professor|Abstract)/);
  assert.deepEqual(
    await clicks(document, words),
    ["3 word", "7 line", "4 word", "5 word", "6 word", "7 line"].map((end) => `m.tex:${end}`),
  );
});

Deno.test("a heading's words within generated prose are not its echo", async () => {
  const body = [
    tex`\lipsum[2]\newpage`,
    tex`\section{Nam dui ligula}`,
    tex`\section{Euismod sodales}`,
  ];
  using folder = await built({ "m.tex": latex(body, tex`\usepackage{lipsum}`) });
  using document = await folder.open("m.pdf");
  const answers = await clicks(document, await wordsOn(folder, 1, /^(ligula|sodales)/));
  assert.deepEqual(new Set(answers), new Set(["m.tex:3 line"]));
});

Deno.test("two passages that fit equally well give no word", async () => {
  const preamble = tex`\usepackage{fancyhdr}\pagestyle{fancy}\fancyhf{}
\fancyhead[LE]{Orchard news}
\fancyhead[RO]{Orchard news}
\fancyfoot[C]{Spring issue}`;
  using folder = await built({ "m.tex": latex("Text.", preamble, "[twoside]{article}") });
  using document = await folder.open("m.pdf");
  assert.deepEqual(await clicks(document, await wordsOn(folder, 1, /^(Orchard|Spring)/)), [
    "m.tex:2 near",
    "m.tex:4 word",
  ]);
});

Deno.test("glossaries and a nomenclature are found both ways, far from their entries", async () => {
  const preamble = tex`\usepackage[acronym]{glossaries}\usepackage{nomencl,lipsum}
\makeglossaries\makenomenclature
\newglossaryentry{store}{name={cellar},
  description={A cool room, under the house}}
\newacronym{ca}{CAS}{controlled atmosphere storage}`;
  const body = [
    tex`\glsadd{store}\glsadd{ca}Text.\nomenclature{$T$}{Temperature of the fruit}`,
    ...Array.from({ length: 30 }, () => tex`\lipsum[1]\newpage`),
    tex`\printglossaries\printnomenclature`,
  ];
  using folder = await built({ "m.tex": latex(body, preamble) }, [
    ["makeglossaries", "-q", "m"],
    ["makeindex", "-q", "m.nlo", "-s", "nomencl.ist", "-o", "m.nls"],
  ]);
  using document = await folder.open("m.pdf");
  for (const word of ["cellar", "cool", "house", "CAS", "atmosphere", "Temperature"]) {
    await bothWays(folder, document, word);
  }
});

Deno.test("slides: notes, the navigation bar, a frame shown again, and what commands make", async () => {
  const body = [
    tex`\section{Winter apples}`,
    tex`\begin{frame}[label=why]{Winter apples}`,
    "They are cheap in autumn and keep until the spring.",
    tex`\note{Mention the cellar}`,
    tex`\end{frame}`,
    tex`\section{Summer pears}`,
    tex`\begin{frame}`,
    tex`\begin{fact}`,
    tex`\begin{enumerate}`,
    tex`\item`,
    "Eat them soon.",
    tex`\end{enumerate}`,
    tex`\end{fact}`,
    tex`\note{Mention the wasps}`,
    tex`\end{frame}`,
    tex`\againframe{why}`,
  ];
  const preamble = tex`\useoutertheme[subsection=false]{miniframes}\setbeameroption{show notes}` +
    tex`\setbeamertemplate{note page}[plain]`;
  using folder = await built({ "m.tex": latex(body, preamble, "{beamer}") });
  using document = await folder.open("m.pdf");
  assert.deepEqual(await clicks(document, await wordsOn(folder, 1, /^(Winter|Summer)/)), [
    "m.tex:3 word",
    "m.tex:8 word",
    "m.tex:4 word",
  ]);
  assert.deepEqual(await clicks(document, await wordsOn(folder, 3, /^(Fact|1\.)/)), [
    "m.tex:10 line",
    "m.tex:12 line",
  ]);
  assert.deepEqual(await clicks(document, await wordsOn(folder, 5, /^cheap/)), ["m.tex:5 word"]);
  for (const word of ["cellar", "wasps"]) await bothWays(folder, document, word);
});

Deno.test("a restated theorem leads to its statement", async () => {
  const body = [
    tex`\begin{restatable}{thm}{keeping}`,
    "Every sound apple keeps until the spring comes round.",
    tex`\end{restatable}`,
    tex`Other text.\newpage More text.`,
    "",
    tex`\keeping*`,
  ];
  const preamble = tex`\usepackage{amsthm,thmtools,thm-restate}\declaretheorem{thm}`;
  using folder = await built({ "m.tex": latex(body, preamble) });
  using document = await folder.open("m.pdf");
  assert.deepEqual(await clicks(document, [await printed(folder, "sound", 1)]), ["m.tex:4 word"]);
});

Deno.test("a bibliography is not taken for the citation on its line", async () => {
  using folder = await built({
    "m.tex": latex(
      tex`See \cite{a}.\newpage\printbibliography`,
      tex`\usepackage{biblatex}\addbibresource{m.bib}`,
    ),
    "m.bib":
      "@book{a,\n author = {Rowan, Ida},\n title = {Grafting in cold districts},\n publisher = {Hedge Press},\n year = 1987}\n",
  }, [["biber", "--quiet", "m"]]);
  using document = await folder.open("m.pdf");
  await bothWays(folder, document, "Grafting", { file: "m.bib" });
});

Deno.test("numbers, leaders and a logo in the contents go with their entry", async () => {
  const body = [
    tex`\tableofcontents\newpage`,
    tex`\section{Grafting}`,
    tex`\subsection{Citing with \AmS}`,
    tex`\section{1987}`,
  ];
  // Each of these could pass for text that a class keeps.
  const settings = tex`\usepackage{amsmath}\linespread{1}\date{2}\title{\dots}`;
  using folder = await built({ "m.tex": latex(body, settings) });
  using document = await folder.open("m.pdf");
  const words = await wordsOn(folder, 1, /./);
  for (const [text, line] of [["Grafting", 4], ["Citing", 5], ["1987", 6]] as const) {
    const { y } = words.find((word) => word.text === text)!;
    const answers = await clicks(document, words.filter((word) => Math.abs(word.y - y) < 5));
    assert(
      answers.length > 2 && answers.every((one) => one.startsWith(`m.tex:${line} `)),
      `${answers}`,
    );
  }
});

Deno.test("a class's own heading is not taken for the author's of the same name", async () => {
  const body = [
    tex`\subsection*{References}`,
    "Cite what you have read.",
    "",
    tex`\begin{thebibliography}{9}`,
    tex`\bibitem{a} Ida Rowan, Grafting.`,
    tex`\end{thebibliography}`,
  ];
  using folder = await built({ "m.tex": latex(body) });
  using document = await folder.open("m.pdf");
  const [own, made] = await clicks(document, await wordsOn(folder, 1, /^References/));
  assert.equal(own, "m.tex:3 word");
  assert.match(made, /^m.tex:[67] line$/);
});

Deno.test("a list of listings leads to the captions among their options", async () => {
  const body = [
    tex`\lstlistoflistings\newpage`,
    tex`\begin{lstlisting}[language=C,caption={Sorting crates},label=sort]`,
    "int crates;",
    tex`\end{lstlisting}`,
    tex`\lstinputlisting[caption=Weighing baskets]{scale.c}`,
  ];
  using folder = await built({
    "m.tex": latex(body, tex`\usepackage{listings}`),
    "scale.c": "int kilos;\n",
  });
  using document = await folder.open("m.pdf");
  for (const page of [1, 2]) {
    const words = await wordsOn(folder, page, /^(Sorting|baskets)/);
    assert.deepEqual(await clicks(document, words), ["m.tex:4 word", "m.tex:7 word"]);
  }
  const caret = { input: folder.path("m.tex"), line: 4, column: body[1].indexOf("Sorting") + 1 };
  const [{ page, precision }] = (await document.forward(caret)).matches;
  assert.deepEqual([page, precision], [2, "word"]);
});

Deno.test("a frame's text above a tall block is its own, though another frame has the same", async () => {
  const frame = [
    tex`\begin{frame}{Keeping apples through the winter}`,
    "We start with the firm ones.",
    tex`\begin{block}{Shelves}`,
    tex`\rule{1cm}{6cm}`,
    tex`\end{block}`,
    tex`\end{frame}`,
  ];
  using folder = await built({ "m.tex": latex([...frame, ...frame], "", "{beamer}") });
  using document = await folder.open("m.pdf");
  for (const nth of [0, 1]) {
    for (const word of ["apples", "firm"]) await bothWays(folder, document, word, { nth });
  }
});

Deno.test("a sharpened list has each word's column, and is not stale for its leaders", async () => {
  const body = [
    tex`\tableofcontents`,
    tex`\section{Pears}`,
    tex`\subsection{Late kinds}`,
    tex`\subsection{Early kinds}`,
    tex`\addcontentsline{toc}{section}{\refname}`,
  ];
  using folder = await built({ "m.tex": latex(body) });
  using before = await folder.open("m.pdf");
  folder.write("m.synctex", await new Response(await before.sharpen()).bytes());
  Deno.removeSync(folder.path("m.synctex.gz"));
  const later = new Date(Date.now() + 60_000);
  Deno.utimeSync(folder.path("m.synctex"), later, later);
  using document = await folder.open("m.pdf");
  for (const [word, line, column] of [["Late", 5, 13], ["References", 7, 32]] as const) {
    const click = middleOf(await printed(folder, word));
    const [match] = document.index.inverse(click);
    assert.deepEqual([match.line, match.column], [line, column]);
    assert.equal((await document.inverse(click)).stale, false);
  }
});
