import assert from "node:assert/strict";
import { bothWays, latex, printed } from "../support/both_ways.ts";
import { middleOf, pdfWords } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { typeset } from "../support/run.ts";

const tex = String.raw;

async function built(body: string[], preamble: string, engine = "pdflatex") {
  const folder = new Folder();
  folder.write("m.tex", latex(body, preamble));
  await typeset(folder.root, "m", engine);
  return folder;
}

/** The lines that clicks on some words lead to, from the top of the page. */
async function linesOf(folder: Folder, text: string) {
  using document = await folder.open("m.pdf");
  const words = (await pdfWords(folder.path("m.pdf"))).filter((word) => word.text === text);
  const lines = [];
  for (const word of words.sort((a, b) => a.y - b.y)) {
    lines.push((await document.inverse(middleOf(word))).matches[0].line);
  }
  return lines;
}

for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
  Deno.test(`${engine}: nearly equal rows of an array keep their lines, though labelled late`, async () => {
    const rows = ["00", "01", "01", "10", "11"].map(([a, b]) =>
      tex`${a} & \mathrm{unless}\ f(u,v) < ${a} - g(u,v) < ${b}\\`
    );
    const body = [tex`\[\begin{array}{cl}`, ...rows, tex`\end{array}\]`];
    using folder = await built(body, tex`\usepackage{array}`, engine);
    assert.deepEqual(await linesOf(folder, "unless"), [4, 5, 6, 7, 8]);
  });

  Deno.test(`${engine}: the keyword that ends an algorithm's line is of that line`, async () => {
    const body = [
      tex`\begin{algorithmic}[1]`,
      tex`\If{$x$}`,
      tex`\If{$y$}`,
      tex`\State stop`,
      tex`\EndIf`,
      tex`\EndIf`,
      tex`\end{algorithmic}`,
    ];
    using folder = await built(body, tex`\usepackage{algpseudocode}`, engine);
    assert.deepEqual(await linesOf(folder, "if"), [4, 5, 7, 8]);
  });
}

Deno.test("lines that are set in turns keep their own words", async () => {
  const body = [
    tex`\begin{exe}\ex`,
    tex`\glll katten min ligger ved ovnen\\`,
    tex`kat-ten mitt lig-ger nær ovn-en\\`,
    tex`cat my lies by stove\\`,
    tex`\glt It is warm there.\end{exe}`,
  ];
  using folder = await built(body, tex`\usepackage{gb4e}`);
  using document = await folder.open("m.pdf");
  for (const word of ["katten", "min", "ved", "ovnen", "mitt", "my", "lies", "by", "stove"]) {
    await bothWays(folder, document, word);
  }
});

Deno.test("a chord does not start a display", async () => {
  const body = [
    tex`\begin{songs}{}\beginsong{Tune}\beginverse`,
    tex`\[Am]Down by the riverside \[E7]road`,
    tex`\endverse\endsong\end{songs}`,
  ];
  using folder = await built(body, tex`\usepackage[chorded]{songs}`);
  using document = await folder.open("m.pdf");
  await bothWays(folder, document, "riverside");
});

Deno.test("a caret on a combining mark is in its word", async () => {
  using folder = await built(
    ["Un re\u0301sume\u0301 court"],
    tex`\usepackage{fontspec}`,
    "xelatex",
  );
  using document = await folder.open("m.pdf");
  const word = await printed(folder, "sum");
  for (const column of [6, 11]) {
    const [place] = (await document.forward({ input: "m.tex", line: 3, column })).matches;
    assert(place.precision === "word" && Math.abs(place.width - word.width) < 2, `at ${column}`);
  }
});

Deno.test("a reflected word is of the line that the space on its left bears", async () => {
  const body = [tex`\TeXXeTstate=1 \noindent\beginR one two`, "three four", tex`five six\endR`];
  using folder = await built(body, "");
  using document = await folder.open("m.pdf");
  for (const [word, line] of [["owt", 3], ["eerht", 4], ["ruof", 4]] as const) {
    const click = { ...middleOf(await printed(folder, word)), refine: false };
    assert.equal((await document.inverse(click)).matches[0].line, line, word);
  }
});
