// Text that reaches TeX through a generated file.

import assert from "node:assert/strict";
import { SyncTexIndex } from "../../mod.ts";
import { bothWays, latex, positionOf, printed } from "../support/both_ways.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";
import { sharpenInPlace } from "../support/sharpen_in_place.ts";

const tex = String.raw;

const block = (name: string, text: string, options = "") =>
  `\\begin{${name}}${options}\n${text}\n\\end{${name}}`;

/** Each has "Anchor" in two blocks of the same text, and "Bowline" in another. */
const COPIES: Record<string, [preamble: string, wrap: (text: string) => string, end?: string]> = {
  "xsim": [tex`\usepackage[use-files]{xsim}`, (text) => block("exercise", text)],
  "comment": [tex`\usepackage{comment}\includecomment{aside}`, (text) => block("aside", text)],
  "minted": [tex`\usepackage{minted}`, (text) => block("minted", text, "{python}")],
  "tcolorbox": [
    tex`\usepackage[listings]{tcolorbox}`,
    (text) => block("tcblisting", text, "{text only}"),
  ],
  "proof-at-the-end": [
    tex`\usepackage{amsthm}\newtheorem{thm}{Theorem}\usepackage{proof-at-the-end}`,
    (text) => `${block("theoremEnd", "It holds.", "[end]{thm}")}\n${block("proofEnd", text)}`,
    tex`\newpage\printProofs`,
  ],
};

for (const [name, [preamble, wrap, end = ""]] of Object.entries(COPIES)) {
  Deno.test(`${name}: a block that was copied to a file leads to the author's`, async () => {
    using folder = new Folder();
    const twin = wrap("the heavy Anchor holds in mud\nand in sand too");
    const body = [
      "Opening words.",
      "",
      twin,
      "Between them.",
      "",
      twin,
      wrap("a Bowline never slips"),
      end,
    ];
    folder.write("m.tex", latex(body, preamble));
    for (let pass = 0; pass < 2; pass++) {
      await output("pdflatex", ["-synctex=1", "-shell-escape", "-interaction=nonstopmode", "m"], {
        cwd: folder.root,
      });
    }
    using document = await folder.open("m.pdf");
    for (const nth of [0, 1]) await bothWays(folder, document, "Anchor", { nth });
    const { generated } = await bothWays(folder, document, "Bowline");
    const word = await printed(folder, "Bowline");
    const [recorded] = (await document.inverse({ ...middleOf(word), refine: false })).matches;
    assert(generated?.input === recorded.input && recorded.input !== folder.path("m.tex"));
    const { matches } = await document.forward({
      ...generated,
      column: generated.column ?? undefined,
    });
    assert(matches.some((match) => covers(match, word)), "the generated file is still known");

    const sharpened = await SyncTexIndex.parse(await document.sharpen());
    const [{ input, line }] = sharpened.inverse(middleOf(word));
    assert.deepEqual([input, line], [
      folder.path("./m.tex").replace("/m.tex", "/./m.tex"),
      positionOf(folder.read("m.tex"), "Bowline").line,
    ]);
  });
}

Deno.test("a listed program leads to its own file", async () => {
  using folder = new Folder();
  folder.write("tide.py", "def height(hour):\n    return Anchor + hour\n");
  folder.write(
    "m.tex",
    latex(["Before", tex`\inputminted{python}{tide.py}`, "After"], tex`\usepackage{minted}`),
  );
  await output("pdflatex", ["-synctex=1", "-shell-escape", "-interaction=nonstopmode", "m"], {
    cwd: folder.root,
  });
  using document = await folder.open("m.pdf");
  await bothWays(folder, document, "Anchor", { file: "tide.py" });
});

Deno.test("hand-written files with the same text each stay their own answer", async () => {
  using folder = new Folder();
  const text = "The heavy Anchor holds in mud and in sand.\n\n";
  for (const file of ["a.tex", "part1.tex", "part2.tex"]) folder.write(file, text);
  const loop = tex`\def\n{1}\input{part\n}\def\n{2}\input{part\n}`;
  folder.write("m.tex", latex([text, tex`\input{a}`, loop]));
  await typeset(folder.root, "m");
  using document = await folder.open("m.pdf");
  for (const [nth, file] of ["m.tex", "a.tex", "part1.tex", "part2.tex"].entries()) {
    const match = await bothWays(folder, document, "Anchor", { file, nth, nthWritten: 0 });
    assert.equal(match.generated, undefined);
  }
});

const DATABASE = `@string{press = "Harbour Press"}
@article{first,
  author = {Tarr, Jack and Salt, Ann},
  title = {On the Holding of the {Anchor} in Mud},
  journal = {Seamanship Quarterly},
  year = 1987
}
@book{unused, author = {Tarr, Jack}, title = {Nobody Cites This}, year = 1990}
@article{second,
  year = 1999,
  journal = {Seamanship Quarterly},
  title = {Why a {Bowline} Never Slips},
  author = {Tarr, Jack}
}
@book{third,
  author = {Wake, Una}, title = {Collected Storms}, publisher = press, year = 2001
}
`;

const BIBLIOGRAPHIES = {
  bibtex: ["", tex`\bibliographystyle{unsrt}\bibliography{refs}`],
  biber: [
    tex`\usepackage[sorting=none]{biblatex}\addbibresource{refs.bib}`,
    tex`\printbibliography`,
  ],
};

for (const [program, [preamble, list]] of Object.entries(BIBLIOGRAPHIES)) {
  Deno.test(`${program}: an entry leads to its field, and a cited field to the entry`, async () => {
    using folder = new Folder();
    folder.write("refs.bib", DATABASE);
    folder.write("m.tex", latex([tex`See \cite{first,second,third}.\newpage`, list], preamble));
    await typeset(folder.root, "m");
    await output(program, ["m"], { cwd: folder.root });
    for (let pass = 0; pass < 2; pass++) await typeset(folder.root, "m");
    using document = await folder.open("m.pdf");
    const file = "refs.bib";
    for (const word of ["Anchor", "Bowline", "Salt", "1999"]) {
      await bothWays(folder, document, word, { file });
    }
    await bothWays(folder, document, "Quarterly", { file, nth: 1 });
    await bothWays(folder, document, "Tarr", { file, nth: 1, nthWritten: 2 });

    const input = folder.path(file);
    const [publisher] =
      (await document.inverse(middleOf(await printed(folder, "Harbour")))).matches;
    assert.deepEqual([publisher.input, publisher.line], [input, 16]);
    const { matches } = await document.forward({ input, line: 9, column: 3 });
    const bowline = await printed(folder, "Bowline");
    assert(matches.some((match) => covers(match, bowline)), "an entry's first line finds it");
    assert.deepEqual((await document.forward({ input, line: 8, column: 50 })).matches, []);

    Deno.removeSync(input);
    const [orphan] = (await document.inverse(middleOf(bowline))).matches;
    assert.deepEqual([orphan.input, orphan.precision], [folder.path("m.bbl"), "word"]);
  });
}

const CHUNK = "<<>>=\nCapstan <- 6 * 7\nCapstan + 1000\n@";
const WEAVERS = {
  knitr: ["", "knitr::opts_knit$set(concordance = TRUE); knitr::knit('m.Rnw')"],
  Sweave: [tex`\SweaveOpts{concordance=TRUE}` + "\n\\SweaveInput{child.Rnw}", "Sweave('m.Rnw')"],
};

for (const [name, [opening, script]] of Object.entries(WEAVERS)) {
  Deno.test(`${name}: prose leads to the word in the .Rnw file, and output to its chunk`, async () => {
    using folder = new Folder();
    folder.write("child.Rnw", "A Davit lowers the boat.\n\n");
    const source = latex([opening, "The Anchor holds.", "", CHUNK, "", "Then a Bowline follows."]);
    folder.write("m.Rnw", source);
    await output("Rscript", ["-e", script], { cwd: folder.root });
    const styles = (await output("Rscript", ["-e", "cat(R.home('share'))"])) + "/texmf//:";
    await output("pdflatex", ["-synctex=1", "-interaction=nonstopmode", "m"], {
      cwd: folder.root,
      env: { TEXINPUTS: styles },
    });
    using document = await folder.open("m.pdf");
    for (const word of ["Anchor", "Bowline"]) {
      await bothWays(folder, document, word, { file: "m.Rnw" });
    }
    if (name === "Sweave") await bothWays(folder, document, "Davit", { file: "child.Rnw" });

    const input = folder.path("m.Rnw");
    const start = positionOf(source, "<<>>=").line;
    for (const text of ["Capstan", "1042"]) {
      const [match] = (await document.inverse(middleOf(await printed(folder, text)))).matches;
      assert(
        match.input === input && match.line >= start && match.line <= start + 3,
        JSON.stringify(match),
      );
    }

    document.setText(input, `% a new first line\n${source}`);
    const { matches: [moved], stale } = await document.inverse(
      middleOf(await printed(folder, "Bowline")),
    );
    assert.deepEqual([moved.line, stale], [positionOf(source, "Bowline").line + 1, true]);
  });
}

Deno.test("a declared origin leads to Markdown that pandoc has wrapped anew", async () => {
  using folder = new Folder();
  const long = "The tide turns and the tide falls, ".repeat(6);
  folder.write(
    "m.md",
    `# Rigging notes\n\n${long}so the **Anchor** drags ${long}\n\n- one Bowline\n- two\n\nIt costs 5% of $x^2$ for a Capstan.\n`,
  );
  await output("pandoc", ["-s", "-o", "m.tex", "m.md"], { cwd: folder.root });
  await typeset(folder.root, "m");
  using document = await folder.open("m.pdf", {
    origins: { [folder.path("m.tex")]: folder.path("m.md") },
  });
  for (const word of ["Rigging", "Anchor", "Bowline", "Capstan"]) {
    const { generated } = await bothWays(folder, document, word, { file: "m.md" });
    assert.equal(generated?.input, folder.path("m.tex"));
  }
  await bothWays(folder, document, "turns", { file: "m.md", nth: 8 });
  using plain = await folder.open("m.pdf");
  await bothWays(folder, plain, "Anchor");

  const sharpen = (...flags: string[]) =>
    syncline(folder, ["sharpen", "--no-daemon", "m.pdf", ...flags]);
  assert.match((await sharpen("--origin", "m.tex=typo.md")).stderr, /typo.md", which is missing/);
  assert.match((await sharpen("--origin", "m.tex=m.md")).stdout, /^Sharpened/);
  assert.match((await sharpen("--origin", "m.tex=m.md")).stdout, /^Already/);
  using sharpened = await folder.open("m.pdf");
  for (const word of ["Rigging", "Anchor", "Capstan"]) {
    await bothWays(folder, sharpened, word, { file: "m.md" });
  }
});

const SLIDES = {
  "Markdown": {
    file: "m.md",
    text:
      "# Knots\n\nSome Anchor words stand on this slide\n\n# Code\n\nA Bowline never slips\n\n    x = 1\n",
    make: ["pandoc", "-s", "-t", "beamer", "-o", "m.tex", "m.md"],
  },
  "knitr": {
    file: "m.Rnw",
    text: latex(
      [
        block("frame", "Some Anchor words stand on this slide"),
        block("frame", "<<>>=\n1:3\n@\nA Bowline never slips", "[fragile]"),
      ],
      "",
      "{beamer}",
    ),
    make: ["Rscript", "-e", "knitr::opts_knit$set(concordance = TRUE); knitr::knit('m.Rnw')"],
  },
};

for (const [name, { file, text, make: [program, ...args] }] of Object.entries(SLIDES)) {
  Deno.test(`${name}: slides that were saved just before the build lead to their original`, async () => {
    using folder = new Folder();
    folder.write(file, text);
    await output(program, args, { cwd: folder.root });
    await typeset(folder.root, "m");
    const options = file === "m.md"
      ? { origins: { [folder.path("m.tex")]: folder.path(file) } }
      : {};
    for (const state of ["built", "without a log", "sharpened"]) {
      if (state === "without a log") Deno.removeSync(folder.path("m.log"));
      if (state === "sharpened") await sharpenInPlace(folder, "m", options);
      using document = await folder.open("m.pdf", options);
      for (const word of ["Anchor", "Bowline"]) await bothWays(folder, document, word, { file });
    }
  });
}

Deno.test("a fresh file with a computed name is no copy of a frame with the same text", async () => {
  using folder = new Folder();
  const frame = block("frame", "The heavy Anchor holds in mud and in sand.");
  folder.write("part1.tex", frame);
  const other = (text: string) => block("frame", text);
  const body = [frame, other("One"), other("Two"), tex`\def\n{1}\input{part\n}`];
  folder.write("m.tex", latex(body, "", "{beamer}"));
  await typeset(folder.root, "m");
  using document = await folder.open("m.pdf");
  await bothWays(folder, document, "Anchor", { file: "part1.tex", nth: 1, nthWritten: 0 });
});

Deno.test("a heading in a chapter that was left out finds its entry in the contents", async () => {
  using folder = new Folder();
  folder.write("a.tex", "\\chapter{The Anchor stands first}\nText");
  folder.write("b.tex", "\\chapter{Bowline}\nText");
  for (const preamble of ["", tex`\includeonly{b}`]) {
    folder.write("m.tex", latex(tex`\tableofcontents\include{a}\include{b}`, preamble, "{report}"));
    await typeset(folder.root, "m");
  }
  using document = await folder.open("m.pdf");
  await bothWays(folder, document, "Anchor", { file: "a.tex" });
});

Deno.test("an entry that biblatex keeps for two lists is found in the one that shows it", async () => {
  using folder = new Folder();
  folder.write("refs.bib", DATABASE);
  folder.write(
    "m.tex",
    latex([
      tex`See \cite{first,third}.\newpage`,
      tex`\printbibliography[type=book]`,
      tex`\newrefcontext[labelprefix=A]\printbibliography[type=article]`,
    ], tex`\usepackage[style=alphabetic,defernumbers]{biblatex}\addbibresource{refs.bib}`),
  );
  await output("latexmk", ["-norc", "-pdf", "-synctex=1", "m"], { cwd: folder.root });
  using document = await folder.open("m.pdf");
  for (const word of ["Storms", "Anchor"]) {
    await bothWays(folder, document, word, { file: "refs.bib" });
  }
});
