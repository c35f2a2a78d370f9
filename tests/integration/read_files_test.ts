// Programs and data that TeX sets from files of their own, and code within a line.

import assert from "node:assert/strict";
import { bothWays, latex, printed } from "../support/both_ways.ts";
import { middleOf, pdfWords } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { output } from "../support/run.ts";
import { sharpenInPlace } from "../support/sharpen_in_place.ts";

const tex = String.raw;

async function built(files: Record<string, string>) {
  const folder = new Folder();
  for (const [name, text] of Object.entries(files)) folder.write(name, text);
  await output("pdflatex", ["-synctex=1", "-shell-escape", "-interaction=nonstopmode", "m"], {
    cwd: folder.root,
  });
  return folder;
}

/** Checks words both ways, before and after sharpening. Each comes with its file, and which it is. */
async function check(
  folder: Folder,
  words: [text: string, file: string, nth?: number, nthWritten?: number][],
) {
  for (const isSharpened of [false, true]) {
    if (isSharpened) await sharpenInPlace(folder, "m");
    using document = await folder.open("m.pdf");
    for (const [text, file, nth = 0, nthWritten = 0] of words) {
      await bothWays(folder, document, text, { file, nth, nthWritten });
    }
  }
}

Deno.test("text that TeX takes with \\read leads to its own file", async () => {
  using folder = await built({
    "m.tex": latex([
      "The Anchor is in the log:",
      tex`\verbatiminput{log.txt}`,
      tex`\VerbatimInput[numbers=left,`,
      tex`  firstline=2]{more/log.txt}`,
      tex`\csvreader[tabular=ll]{ports.csv}{}{\csvcolii & \csvcoli}`,
      "",
      tex`\resizebox{9cm}{!}{\csvautotabular{wide.csv}}`,
      "",
      tex`\DTLdisplaydb{crew}`,
      "",
      tex`\newread\notes \openin\notes=notes.txt`,
      tex`\read\notes to\first \first`,
    ], tex`\usepackage{verbatim,fancyvrb,csvsimple,datatool,graphicx}\DTLloaddb{crew}{crew.csv}`),
    "log.txt": "first row\nthe Anchor is 100% {fouled} by a Bowline\nthird row\n",
    "more/log.txt": "no Capstan here\nbut a Capstan there\n",
    "ports.csv": "name,port\nDavit,Bergen\nEnsign,Oslo\n",
    "wide.csv": "vessel,harbour\nFairlead,Reykjavik\nGangway,Torshavn\n",
    "crew.csv": "sailor,duty\nHalyard,cooking\nJackstay,steering\n",
    "notes.txt": "The Keelson was tarred last spring\n",
  });
  await check(folder, [
    ["Anchor", "m.tex"],
    ["Anchor", "log.txt", 1],
    ["Bowline", "log.txt"],
    ["Capstan", "more/log.txt", 0, 1],
    ["Oslo", "ports.csv"],
    ["Davit", "ports.csv"],
    ["Gangway", "wide.csv"],
    ["Jackstay", "crew.csv"],
    ["Keelson", "notes.txt"],
  ]);
});

Deno.test("in a frame, and over many pages, a file that is read is found too", async () => {
  const rows = Array.from(
    { length: 600 },
    (_, row) => `reading ${row} of gauge G${row}x was steady`,
  );
  using slides = await built({
    "m.tex": latex(
      [
        tex`\begin{frame}{Log}`,
        "Before it",
        tex`\verbatiminput{log.txt}`,
        tex`\end{frame}`,
        tex`\begin{frame}[fragile]{Again}`,
        tex`\verbatiminput{other.txt}`,
        tex`\end{frame}`,
      ],
      tex`\usepackage{verbatim}`,
      "{beamer}",
    ),
    "log.txt": "an Anchor\n",
    "other.txt": "one\na Bowline\n",
  });
  await check(slides, [["Anchor", "log.txt"], ["Bowline", "other.txt"]]);
  using long = await built({
    "m.tex": latex(tex`\verbatiminput{log.txt}`, tex`\usepackage{verbatim}`),
    "log.txt": rows.join("\n"),
  });
  await check(long, [["G3x", "log.txt"], ["G310x", "log.txt"], ["G599x", "log.txt"]]);
});

Deno.test("a file that is only plotted or spoken of takes no click", async () => {
  using folder = await built({
    "m.tex": latex([
      tex`\section{See \texttt{tide.dat}}`,
      tex`\begin{tikzpicture}\begin{axis}\addplot table {tide.dat};\end{axis}\end{tikzpicture}`,
    ], tex`\usepackage{pgfplots}`),
    "tide.dat": "1 10\n2 20\n3 30\n4 40\n",
  });
  using document = await folder.open("m.pdf");
  for (const word of await pdfWords(folder.path("m.pdf"))) {
    const [match] = (await document.inverse(middleOf(word))).matches;
    assert.equal(match.input, folder.path("m.tex"), word.text);
  }
});

Deno.test("minted: code within a line, and programs right after a block", async () => {
  const program = (name: string) => `def height (hour):\n    return ${name} + hour\n`;
  const block = (name: string) => `\\begin{minted}{python}\n${program(name)}\\end{minted}`;
  using folder = await built({
    "m.tex": latex([
      tex`We call \mintinline{python}{Anchor} once,`,
      tex`\mintinline{python}|{Bowline: 1}| and \mintinline{python}{Anchor} again.`,
      "",
      block("Capstan"),
      tex`\inputminted{python}{a.py}`,
      tex`\inputminted{python}{b.py}`,
      "Then the same twice:",
      block("Fairlead"),
      tex`\inputminted{python}{c.py}`,
      tex`\inputminted{python}{d.py}`,
    ], tex`\usepackage{minted}`),
    "a.py": program("Davit"),
    "b.py": program("Ensign"),
    "c.py": program("Fairlead"),
    "d.py": "Gangway = 1\n",
  });
  await check(folder, [
    ["Anchor", "m.tex"],
    ["Anchor", "m.tex", 1, 1],
    ["Capstan", "m.tex"],
    ["Davit", "a.py"],
    ["height", "a.py", 1],
    ["height", "b.py", 2],
    ["Fairlead", "m.tex"],
    ["Fairlead", "c.py", 1],
    ["Gangway", "d.py"],
  ]);
  using document = await folder.open("m.pdf");
  const [match] = (await document.inverse(middleOf(await printed(folder, "Bowline")))).matches;
  assert.deepEqual([match.input, match.line], [folder.path("m.tex"), 4]);
});
