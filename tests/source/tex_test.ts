import assert from "node:assert/strict";
import fc from "fast-check";
import { SourceText } from "../../src/source/source_text.ts";
import { passagesAt } from "../../src/source/stored/passages.ts";
import { Input } from "../../src/source/tex/input.ts";
import { latexMacro } from "../../src/source/tex/latex.ts";
import { COMMANDS, ENVIRONMENTS } from "../../src/source/tex/prelude.ts";
import { readTex } from "../../src/source/tex/reader.ts";

const tex = String.raw;

function assertPrints(cases: [source: string, printed: string][]) {
  for (const [source, printed] of cases) {
    assert.equal(readTex(source).printed.text, printed, source);
  }
}

Deno.test("a formula is read in the order that TeX sets it", () =>
  assertPrints([
    [tex`$x_a^b + x^b_a + x_a'$`, "xba+xba+x'a"],
    [tex`$\sum_a^b$ \[\sum_a^b \int_a^b\]`, "∑bab∑a∫ba"],
    [
      tex`\[\frac{\sum_a^b}{\displaystyle\prod^b_a} \sum\nolimits_a^b\] $\int\limits_a^b$`,
      "∑bab∏a∑bab∫a",
    ],
    [tex`$$\max_a^b$$ $x_a{}^b \sqrt[n]{y} \underset ab \xrightarrow[u]{o}$`, "bmaxaxabn√ybao→u"],
    [tex`\begin{align} a \\[2pt] [b] \\ [c] \end{align}`, "a[b][c]"],
    [tex`\[\begin{pmatrix} \sum_a^b \end{pmatrix} \left. x \right|\]`, "(∑ba)x|"],
    [tex`\[\begin{tabular}{l} $\sum_a^b$ \end{tabular} \sum_a^b\]`, "∑bab∑a"],
    [tex`$\BbbR \mbfalpha \upsilon \varPhi \nleq \lessapprox \mapsto$`, "rαυφ≤⪅|→"],
  ]));

Deno.test("the author's macros are expanded", () =>
  assertPrints([
    [tex`\newcommand\a[2][o]{#2-#1}\a{x} \a[y]z`, "x-oz-y"],
    [tex`\def\a##1##2{##2##1}\newcommand\b[1]{(##1)}\a xy \b z 1 2`, "yx(z)12"],
    [tex`\def\a{\def\b##1{##1!}}\a\b x`, "x!"],
    [tex`\def\a(#1,#2){#2#1}\a(x,{y,z})`, "y,zx"],
    [tex`\DeclareMathOperator*{\a}{arg}\DeclareMathOperator\b{tr}\[\a^x \b^y\]`, "xargtry"],
    [
      tex`\NewDocumentCommand\a{s o m}{\IfBooleanT{#1}{s}\IfValueTF{#2}{#2}{n}#3}\a*x\a[y]z`,
      "snxyz",
    ],
    [tex`\DeclarePairedDelimiter\a{<}{>}$\a*{x}\a[\big]{y}$`, "<x><y>"],
    [tex`\let\old\phi\renewcommand\phi{\old\old}$\phi$ \providecommand\phi{no}$\phi$`, "φφφφ"],
    [tex`\newenvironment{e}[1]{#1:}{!}\begin{e}{a}b\end{e}`, "a:b!"],
    [tex`\def\a{\@ifnextchar[{x}{y}}\a[ \a b`, "x[yb"],
    [tex`\def\make#1{\expandafter\def\csname c#1\endcsname{<#1>}}\make a\ca`, "<a>"],
    [tex`\def\a#1{\if\relax\detokenize{#1}\relax none\else#1\fi}\a{}\a{x}`, "nonex"],
    [tex`\def\title#1{\gdef\saved{#1}}\title{Text} then \saved`, "textthen"],
    [tex`\def\a{x}\begin{verbatim}\def\a{%}\end{verbatim}\a \verb|\a|`, tex`\def\a{%}x\a`],
  ]));

Deno.test("output has the offset of its call, and an argument its own", () => {
  const source = tex`\def\a#1#2{(#2#1)}\a xy`;
  const call = source.lastIndexOf("\\a");
  assert.deepEqual([...readTex(source).printed.offsets], [call, call + 4, call + 3, call]);
});

Deno.test("a macro that recurs without end prints nothing, and the text goes on", () =>
  assertPrints([
    [tex`\def\a{x\a}before \a{} after \a`, "beforeafter"],
    [tex`\def\a#1{\a{#1#1}}before \a{y} after`, "beforeyafter"],
    [tex`\def\a#1{#1#1}before \a\a after`, "beforeafter"],
    [tex`\def\a{\b\b}\def\b{\a\a}before \a after`, "beforeafter"],
  ]));

Deno.test("every row of the prelude is a definition", () => {
  const first = (names: string) => `\\${names.split(/\s/)[0]}`;
  for (const [names] of COMMANDS) assert(latexMacro(first(names), "command")?.body, names);
  for (const [names] of ENVIRONMENTS) assert(latexMacro(first(names), "environment")?.body, names);
});

Deno.test("any text is read to its end, with offsets inside it", () => {
  const parts = tex`{ } $ $$ ^ _ # #1 % [ ] & x \a \def \let \newcommand \NewDocumentCommand \csname
    \expandafter \iffalse \if \else \fi \begin{align} \end{align} \begin{verbatim} \verb \frac \sum
    \limits \[ \] \\ \kern \@ifnextchar \newenvironment \cite \ar`.split(/\s+/);
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...parts, " ", "\n"), { maxLength: 50, size: "max" }),
      (chosen) => {
        const source = chosen.join("");
        const { printed: { offsets, anchors }, slots } = readTex(source);
        const all = [...offsets, ...slots.map(({ offset }) => offset)];
        assert(all.every((offset) => offset >= 0 && offset < source.length));
        assert(anchors.every((anchor, at) => anchor >= offsets[at] && !(anchor < anchors[at - 1])));
      },
    ),
    { seed: 5, numRuns: 2000 },
  );
});

Deno.test("stored text is read as it would be in place", () => {
  const source = tex`\title{Gr"une \tool}\def\tool{Axe}\index{a@Oak!bark|see{x}}`;
  const text = new SourceText(source);
  const input = new Input(source, false);
  const stored = text.read().bookmarks.flatMap((mark) =>
    mark.storing ? passagesAt(mark, mark.storing, input, text) : []
  );
  assert.deepEqual(stored.map(({ printed }) => printed.text), ["gruneaxe", "oak", "bark"]);
});
