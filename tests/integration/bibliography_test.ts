// Every field of a reference, between the page and the database.

import assert from "node:assert/strict";
import { latex, positionOf } from "../support/both_ways.ts";
import { covers, middleOf, pdfWords } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";

const tex = String.raw;

const DATABASE = tex`@string{sq = "Seamanship Quarterly"}
@article{sand,
  author = {Tarr, Jack and M{\"o}ller, Una},
  title = {What 1987 Did to the Sand},
  journal = {AI},
  volume = 41,
  pages = {41--58},
  month = mar,
  year = 1987
}
@book{tarr,
  author = "Ann Salt",
  title = "Salt",
  publisher = {Salt Press},
  address = {Oslo},
  year = 1999
}
@article{ebb,
  author = {Wu, Xi},
  title = {Ebbing},
  journal = sq,
  url = {https://example.org/ebb},
  urldate = {2020-11-04},
  year = 2010
}
@incollection{part, author = {Quill, Ida}, title = {Knots}, crossref = {whole}}
@book{whole,
  title = {Ropework},
  booktitle = {Ropework},
  editor = {Dock, Ole},
  publisher = {Quayside},
  year = 2015
}
`;

/** A word of the bibliography, which of its kind it is, and the text at which it was written. */
type Field = [printed: string, nth: number, written: string];

const FIELDS: Field[] = [
  ["Tarr", 0, "Tarr, Jack"],
  ["ller", 0, "ller, Una"],
  ["1987", 0, "1987 Did"],
  ["1987", 1, "1987\n"],
  ["AI", 0, "AI}"],
  ["Mar", 0, "mar,"],
  ["Salt", 0, 'Salt",\n  title'],
  ["Salt", 1, 'Salt",\n  publisher'],
  ["Salt", 2, "Salt Press"],
  ["Oslo", 0, "Oslo"],
  ["Wu", 0, "Wu"],
  ["Seamanship", 0, "sq,"],
  ["Quayside", 0, "Quayside"],
];

const STYLES: Record<string, [program: string, preamble: string, list: string, more: Field[]]> = {
  ieeetr: ["bibtex", "", tex`\bibliographystyle{ieeetr}\bibliography{refs}`, [
    ["J.", 0, "Jack"],
    ["41", 0, "41,"],
    ["–58", 0, "41--58"],
  ]],
  biblatex: [
    "biber",
    tex`\usepackage[sorting=none]{biblatex}\addbibresource{refs.bib}`,
    tex`\printbibliography`,
    [["Jack", 0, "Jack"], ["41", 0, "41,"], ["–58", 0, "41--58"], ["11/04", 0, "11-04"], [
      "https",
      0,
      "https",
    ]],
  ],
};

for (const [style, [program, preamble, list, more]] of Object.entries(STYLES)) {
  Deno.test(`${style}: each printed field and its place in the database lead to each other`, async () => {
    using folder = new Folder();
    folder.write("refs.bib", DATABASE);
    const body = [
      tex`\title{Sand}\author{Jack Tarr}\maketitle`,
      tex`We went to Oslo in 1987, and back on 11/04/2020 \cite{sand,tarr,ebb,part}.`,
      tex`\lipsum[1-40]\newpage\raggedright`,
      list,
    ];
    folder.write("m.tex", latex(body, tex`\usepackage{lipsum}` + preamble));
    await typeset(folder.root, "m");
    await output(program, ["m"], { cwd: folder.root });
    for (let pass = 0; pass < 2; pass++) await typeset(folder.root, "m");
    using document = await folder.open("m.pdf");
    const all = await pdfWords(folder.path("m.pdf"));
    const words = all.filter(({ page }) => page === all.at(-1)!.page);
    const input = folder.path("refs.bib");
    for (const [text, nth, written] of [...FIELDS, ...more]) {
      const word = words.filter((word) => word.text.includes(text))[nth];
      const { line, column } = positionOf(DATABASE, written);
      const [match] = (await document.inverse({ ...middleOf(word), x: word.x + 6 })).matches;
      assert.deepEqual([match.input, match.line], [input, line], written);
      const [place] = (await document.forward({ input, line, column })).matches;
      const x = place.x + place.width / 2;
      assert(
        place.precision === "word" && covers(word, { ...place, x, width: 0, text }),
        `${written}: ${JSON.stringify([word, place])}`,
      );
    }
  });
}
