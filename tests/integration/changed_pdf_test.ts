// PDFs that a tool changed after the build, and PDFs of another build.

import assert from "node:assert/strict";
import { bothWays, latex, positionOf, printed } from "../support/both_ways.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";
import { sharpenInPlace } from "../support/sharpen_in_place.ts";

const tex = String.raw;

const PAGES = latex([
  "We rowed out past the pier at dawn, and let the heavy",
  "Anchor down where the chart shows mud and broken shells.",
  "",
  tex`\noindent\rule{5cm}{3cm}`,
  "",
  "Nothing stirred until noon.",
  tex`\newpage`,
  "Later we tied a",
  "Bowline round the mast.",
  tex`\newpage`,
  "When the wind got up at last, all hands went forward to the",
  "Capstan and walked it round until the cable stood straight.",
]);

async function built(source = PAGES, folder = new Folder()) {
  folder.write("m.tex", source);
  await typeset(folder.root, "m");
  return folder;
}

/** Runs a command that makes m.pdf from built.pdf and cover.pdf. */
async function change(folder: Folder, command: string) {
  folder.write("cover.tex", tex`A cover sheet from the library\bye`);
  await output("pdftex", ["cover"], { cwd: folder.root });
  Deno.renameSync(folder.path("m.pdf"), folder.path("built.pdf"));
  const [program, ...args] = command.split(" ");
  await output(program, args, { cwd: folder.root });
}

const GS = "gs -q -sDEVICE=pdfwrite -o m.pdf";
const FOLLOWED = {
  "recompressed by qpdf": "qpdf --object-streams=disable built.pdf m.pdf",
  "rewritten by Ghostscript": `${GS} built.pdf`,
  "cropped": "pdfcrop built.pdf m.pdf",
  "scaled by pdfjam": "pdfjam -q --paper a5paper --scale 0.9 built.pdf -o m.pdf",
  "scaled by Ghostscript": `${GS} -sPAPERSIZE=a5 -dFIXEDMEDIA -dPDFFitPage built.pdf`,
  "given a cover": "qpdf --empty --pages cover.pdf built.pdf -- m.pdf",
  "given a back": "pdfunite built.pdf cover.pdf m.pdf",
  "given both and scaled": "pdfjam -q --scale 0.8 cover.pdf built.pdf cover.pdf -o m.pdf",
  "given a page in the middle": "qpdf --empty --pages built.pdf 1 cover.pdf built.pdf 2-3 -- m.pdf",
};

for (const [name, command] of Object.entries(FOLLOWED)) {
  for (const isSharpened of [false, true]) {
    Deno.test(`a PDF that was ${name} is followed${isSharpened ? ", sharpened" : ""}`, async () => {
      using folder = await built();
      if (isSharpened) await sharpenInPlace(folder, "m");
      await change(folder, command);
      using document = await folder.open("m.pdf");
      for (const word of ["Anchor", "Bowline", "Capstan"]) {
        await bothWays(folder, document, word);
        const click = await document.inverse(middleOf(await printed(folder, word)));
        const caret = await document.forward({ input: "m.tex", ...positionOf(PAGES, word) });
        assert.deepEqual([click.stale, caret.stale], [false, false], word);
      }
      const [rule] = (await document.forward({ input: "m.tex", line: 6 })).matches;
      const [above, below] = [await printed(folder, "Anchor"), await printed(folder, "Nothing")];
      assert(rule.y > above.y + 3 && rule.y + rule.height < below.y + 3, JSON.stringify(rule));
      assert.equal((await document.inverse(middleOf(rule))).matches[0].line, 6);
    });
  }
}

Deno.test("a click on a page that was added has no answer", async () => {
  using folder = await built();
  await change(folder, FOLLOWED["given a cover"]);
  using document = await folder.open("m.pdf");
  const { matches, stale } = await document.inverse(middleOf(await printed(folder, "library")));
  assert.deepEqual([matches, stale], [[], true]);
  await assert.rejects(document.sharpen(), { code: "other-build" });
});

Deno.test("a cropped PDF is sharpened to where its words are now", async () => {
  using folder = await built();
  await change(folder, FOLLOWED.cropped);
  await sharpenInPlace(folder, "m");
  using document = await folder.open("m.pdf");
  const word = await printed(folder, "Bowline");
  assert.equal(document.index.inverse(middleOf(word))[0].line, 11);
  await bothWays(folder, document, "Bowline");
});

const LOST = {
  "put two to a sheet": "pdfjam -q --nup 2x1 --landscape built.pdf -o m.pdf",
  "turned": "pdfjam -q --angle 90 built.pdf -o m.pdf",
  "reversed": "qpdf --empty --pages built.pdf z-1 -- m.pdf",
  "cut down": "qpdf --empty --pages built.pdf 1,3 -- m.pdf",
};

for (const [name, command] of Object.entries(LOST)) {
  Deno.test(`a PDF that was ${name} gets the right answer, or a stale one`, async () => {
    using folder = await built();
    await change(folder, command);
    using document = await folder.open("m.pdf");
    for (
      const text of name === "cut down" ? ["Anchor", "Capstan"] : ["Anchor", "Bowline", "Capstan"]
    ) {
      const [word, { line, column }] = [await printed(folder, text), positionOf(PAGES, text)];
      const click = await document.inverse(middleOf(word));
      assert(click.stale || click.matches[0].line === line, `${text}: ${JSON.stringify(click)}`);
      const caret = await document.forward({ input: "m.tex", line, column });
      assert(caret.stale || covers(caret.matches[0], word), `${text}: ${JSON.stringify(caret)}`);
    }
  });
}

const lipsum = (first: number) =>
  Array.from({ length: 14 }, (_, at) => tex`\lipsum[${first + at}]` + "\n");
const numbered = (count: number) =>
  Array.from({ length: count }, (_, at) => `Entry ${100 + at} of the log says all is well.\n`);

const OTHERS: Record<string, [ours: string, theirs: string]> = {
  "another document": [
    latex(lipsum(1), tex`\usepackage{lipsum}`),
    latex(lipsum(2), tex`\usepackage{lipsum}`),
  ],
  "an earlier draft": [
    PAGES,
    PAGES.replace("We rowed", tex`It was a calm day.\par We rowed`).replace(
      "When",
      tex`Hours passed.\par Hours more.\par When`,
    ).replace("Later", tex`We ate.\par Later`),
  ],
};

for (const [name, [ours, theirs]] of Object.entries(OTHERS)) {
  Deno.test(`${name}: the PDF of another build is not sharpened`, async () => {
    using other = await built(theirs);
    using folder = await built(ours);
    Deno.copyFileSync(other.path("m.pdf"), folder.path("m.pdf"));
    await assert.rejects(sharpenInPlace(folder, "m"), { code: "other-build" });
  });
}

Deno.test("records that were put back beside a PDF with its pages in another order are refused", async () => {
  const pages = PAGES.split("\n").slice(2, -2).join("\n").split("\\newpage\n");
  using other = await built(latex(pages.toReversed().join("\n\\newpage\n")));
  using folder = await built();
  Deno.copyFileSync(other.path("m.pdf"), folder.path("m.pdf"));
  Deno.utimeSync(folder.path("m.synctex.gz"), new Date(), new Date());
  await assert.rejects(sharpenInPlace(folder, "m"), { code: "other-build" });
});

Deno.test("a page of another build keeps its records, and the rest is sharpened", async () => {
  const body = numbered(120);
  using folder = await built(latex(body));
  using other = await built(latex([...body.slice(0, 100), ...body.slice(95, 115)]));
  Deno.copyFileSync(other.path("m.pdf"), folder.path("m.pdf"));
  await sharpenInPlace(folder, "m");
  using document = await folder.open("m.pdf");
  const [first] = document.index.inverse(middleOf(await printed(folder, "105")));
  assert.deepEqual([first.line, first.precision], [13, "word"]);
  const [last] = document.index.inverse(middleOf(await printed(folder, "210")));
  assert.equal(last.precision, "line");
});

const GOOD = {
  "a phrase that comes back": latex(
    [
      "We saw it on the fourth of March.",
      "",
      "It was calm.",
      "",
      tex`\newpage\entry{a}{Seen things}`,
    ],
    tex`\usepackage{log}`,
  ),
  "a poster": latex(
    [
      tex`\block{Tides}{The moon raises the water twice a day, but the wind has a voice.}`,
      tex`\block{Knots}{A good knot holds under load and comes apart with cold hands.}`,
    ],
    "",
    "{tikzposter}",
  ),
  "text from right to left": latex(
    tex`\TeXXeTstate=1 \noindent\beginR\lipsum*[1]\endR`,
    tex`\usepackage{lipsum}`,
  ),
  "a scaled page": latex(
    tex`\thispagestyle{empty}\noindent\resizebox{6cm}{9cm}{\parbox{9cm}{The moon raises the water
    twice a day, but the wind has a voice as well, and gales can hold the flood back.}}`,
    tex`\usepackage{graphicx}`,
  ),
};

for (const [name, source] of Object.entries(GOOD)) {
  Deno.test(`${name} is no sign of another build`, async () => {
    const empty = new Folder();
    empty.write(
      "log.sty",
      tex`\def\entry#1#2{\section*{#2}on the fourth of March\par on the fourth of March}`,
    );
    using folder = await built(source, empty);
    await change(folder, FOLLOWED["recompressed by qpdf"]);
    {
      using document = await folder.open("m.pdf");
      assert.equal(
        (await document.inverse(middleOf(await printed(folder, "o")))).stale,
        false,
      );
    }
    await sharpenInPlace(folder, "m");
  });
}
