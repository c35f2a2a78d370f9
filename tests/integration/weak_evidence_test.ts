import assert from "node:assert/strict";
import { covers, middleOf, pdfWords } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { typeset } from "../support/run.ts";

/** A document whose body starts on line 3. */
const article = (body: string[], preamble = "") =>
  `\\documentclass{article}${preamble}\n\\begin{document}\n${body.join("\n")}\n\\end{document}\n`;

/** What a click on each word of the PDF gives, as "word line precision". */
async function clicks(folder: Folder) {
  using document = await folder.open("m.pdf");
  const answers = [];
  for (const word of await pdfWords(folder.path("m.pdf"))) {
    const [{ line, precision }] = (await document.inverse(middleOf(word))).matches;
    answers.push(`${word.text} ${line} ${precision}`);
  }
  return answers;
}

Deno.test("text that only spells the same as the source is not taken for it", async () => {
  using folder = new Folder();
  folder.write(
    "figure.tex",
    "\\nopagenumbers\\pdfpagewidth=6cm\\pdfpageheight=1cm\\hoffset=-1in\\voffset=-1in Measured velocity\\bye",
  );
  await typeset(folder.root, "figure", "pdftex");
  folder.write(
    "m.tex",
    article([
      "\\newcommand{\\tool}{Grand Unified Machinery}",
      "We use \\tool{} and \\lipsum[1][1]",
      "",
      "\\includegraphics[width=4cm]{figure}",
      "",
      "Measured velocity is shown.",
      "\\begin{thm}[Name] Let",
      "$x^1$ be.\\end{thm}",
    ], "\\usepackage{graphicx,lipsum}\\newtheorem{thm}{Theorem}"),
  );
  await typeset(folder.root, "m");
  const answers = await clicks(folder);
  for (
    const expected of [
      "use 4 word",
      "Unified 4 word",
      "ipsum 4 line",
      "velocity 6 line",
      "velocity 8 word",
      "1 9 line",
    ]
  ) {
    assert(answers.includes(expected), `${expected} is not in ${answers}`);
  }
});

Deno.test("a command's name is not its output, and a line switched off is not its twin", async () => {
  using folder = new Folder();
  const body = [
    "\\chapter{Waves}",
    "Trivial, as $\\sin$ shows.",
    "",
    "See:",
    "\\iffalse",
    "Final words here.",
    "\\fi",
    "Final words here.",
  ];
  folder.write("m.tex", article(body).replace("article", "report"));
  await typeset(folder.root, "m");
  const answers = await clicks(folder);
  for (const expected of ["Chapter 3 line", "sin 4 word", "Final 10 word", "here. 10 word"]) {
    assert(answers.includes(expected), `${expected} is not in ${answers}`);
  }
});

Deno.test("a caption is not drawn to prose that happens to have its words", async () => {
  using folder = new Folder();
  const float = (kind: string) => [`\\begin{${kind}}[h]`, "\\caption{Results}", `\\end{${kind}}`];
  folder.write(
    "m.tex",
    article([
      "Table 1 gives the results, and Figure 1 the rest.",
      "",
      "More text follows.",
      "",
      ...float("table"),
      ...float("figure"),
    ]),
  );
  await typeset(folder.root, "m");
  assert.deepEqual((await clicks(folder)).filter((answer) => answer.startsWith("Results")), [
    "Results 8 word",
    "Results 11 word",
  ]);
});

Deno.test("a PDF of as many pages, from an earlier build, gives no word", async () => {
  using folder = new Folder();
  folder.write("m.tex", article(["Alpha beta gamma delta", "", "Second paragraph here"]));
  await typeset(folder.root, "m");
  const earlier = Deno.readFileSync(folder.path("m.pdf"));
  folder.write("m.tex", article(["Totally beta different", "", "Alpha beta gamma delta"]));
  await typeset(folder.root, "m");
  folder.write("m.pdf", earlier);
  assert.deepEqual((await clicks(folder)).filter((answer) => answer.endsWith("word")), []);
});

Deno.test("large operators are found although their font has no Unicode mapping", async () => {
  using folder = new Folder();
  folder.write("m.tex", article(["\\[ a = \\sum b", "+ \\int c \\]"], "\\pdfgentounicode=0"));
  await typeset(folder.root, "m");
  using document = await folder.open("m.pdf");
  for (const [line, column] of [[3, 8], [4, 3]]) {
    const [place] = (await document.forward({ input: "m.tex", line, column: column + 1 })).matches;
    assert.deepEqual((await document.inverse(middleOf(place))).matches, [{
      input: folder.path("m.tex"),
      line,
      column,
      precision: "word",
    }]);
  }
});

Deno.test("text that was cropped off a picture takes no click from the text over it", async () => {
  using folder = new Folder();
  const page =
    "\\nopagenumbers\\baselineskip=7.3pt\\def\\w{zig zag zog zug }\\def\\ww{\\w\\w\\w\\w\\w\\w}";
  folder.write("figure.tex", `${page}${"\\ww".repeat(30)}\\bye`);
  await typeset(folder.root, "figure", "pdftex");
  const prose = "Pilots trust the lead line more than any table of tides that was ever printed";
  const lines = [5, 6, 7, 8, 9, 10, 11, 12];
  folder.write(
    "m.tex",
    article([
      "\\noindent\\includegraphics[trim=72 740 200 72,clip]{figure}",
      "",
      ...lines.map(() => `\\noindent ${prose}\\par`),
    ], "\\usepackage{graphicx}"),
  );
  await typeset(folder.root, "m");
  const wanted = new Set(prose.split(" "));
  const answers = (await clicks(folder)).filter((answer) => wanted.has(answer.split(" ")[0]));
  assert.deepEqual(
    answers.sort(),
    lines.flatMap((line) => prose.split(" ").map((word) => `${word} ${line} word`)).sort(),
  );
});

Deno.test("a dedication that quotes the title keeps those words", async () => {
  using folder = new Folder();
  folder.write(
    "m.tex",
    [
      "\\documentclass{amsart}",
      "\\title{Notes on Sounding Shallow Harbour Channels}",
      "\\dedicatory{%",
      "To all who go sounding shallow harbour channels for the",
      "\\AmS, and find that the lead line serves them better in winter weather",
      "than any printed table of the tides, however carefully that was worked out.}",
      "\\begin{document}",
      "\\maketitle",
      "\\end{document}",
    ].join("\n"),
  );
  await typeset(folder.root, "m");
  const answers = await clicks(folder);
  for (const expected of ["HARBOUR 2 word", "harbour 4 word"]) {
    assert(answers.includes(expected), `${expected} is not in ${answers}`);
  }
});

Deno.test("a caret on a brace means the word before it, unless the brace is printed", async () => {
  using folder = new Folder();
  const line = "\\emph{slack} and \\verb|ebb{ }| or \\verb|$ flood|";
  folder.write("m.tex", article([line]));
  await typeset(folder.root, "m");
  const words = await pdfWords(folder.path("m.pdf"));
  using document = await folder.open("m.pdf");
  for (const [at, shown] of [["} and", "slack"], ["}| or", "}"], ["$ flood", "$"]]) {
    const caret = { input: folder.path("m.tex"), line: 3, column: line.indexOf(at) + 1 };
    const [match] = (await document.forward(caret)).matches;
    assert.equal(match.precision, "word", at);
    assert.deepEqual(words.filter((word) => covers(match, word)).map(({ text }) => text), [shown]);
  }
});

Deno.test("a watermark takes no click between the rows that cross it", async () => {
  using folder = new Folder();
  const rows = new Array(45).fill(
    "\\noindent Sound the channel twice before you trust the chart of it at low water.\\par",
  );
  folder.write(
    "m.tex",
    article(rows, "\\usepackage{lmodern,draftwatermark}\\SetWatermarkText{Unchecked}"),
  );
  await typeset(folder.root, "m");
  using document = await folder.open("m.pdf");
  const words = (await pdfWords(folder.path("m.pdf"))).filter(({ text }) => text === "trust");
  assert.equal(words.length, rows.length);
  for (const [row, word] of words.entries()) {
    const [{ line }] = (await document.inverse({ ...middleOf(word), y: word.y - 1.2 })).matches;
    assert(line === row + 3 || line === row + 2 && row > 0, `row ${row} leads to line ${line}`);
  }
});

Deno.test("an accent that is a glyph of its own does not part its word", async () => {
  using folder = new Folder();
  const line = "Un repère, \\texttt{fenêtre} et \\verb|a`b| voilà";
  folder.write("m.tex", article([line]));
  await typeset(folder.root, "m");
  using document = await folder.open("m.pdf");
  async function widthOf(word: string) {
    const caret = { input: folder.path("m.tex"), line: 3, column: line.indexOf(word) + 1 };
    const [{ width, precision }] = (await document.forward(caret)).matches;
    assert.equal(precision, "word", word);
    return Math.round(width);
  }
  // From the fonts' metrics: a typewriter letter is 5.23 bp wide.
  assert.deepEqual([await widthOf("repère"), await widthOf("fenêtre"), await widthOf("a`b")], [
    27,
    37,
    5,
  ]);
});
