// The rule of `docs/sharpen.md`, for the real C library and the other readers.

import assert from "node:assert/strict";
import { normalize } from "node:path";
import { SyncTexDocument, SyncTexIndex } from "../../mod.ts";
import { labelledConstructs } from "../accuracy/constructs.ts";
import { CLICKS, fileOf, SAMPLE } from "../sharpen/answers.ts";
import { assertRule, crowdedDocuments } from "../sharpen/crowded_pages.ts";
import { ourReader, type Reader, workshop } from "../sharpen/readers.ts";
import { latex } from "../support/both_ways.ts";
import { Reference } from "../support/libsynctex.ts";
import { middleOf, pdfWords } from "../support/pdf_words.ts";
import { fixturePath, Folder } from "../support/project.ts";
import { Random } from "../support/random.ts";
import { typeset } from "../support/run.ts";

const tex = String.raw;

function referenceOn(folder: Folder, file: Uint8Array) {
  folder.write("sharpened/main.synctex", file);
  return new Reference(folder.path("sharpened/main.pdf"));
}

/** Clicks every word of a build, and searches from every line that a click gives to the word. */
async function assertCarried(pdf: string) {
  using document = await SyncTexDocument.open(pdf);
  const file = new Uint8Array(await new Response(await document.sharpen()).arrayBuffer());
  using folder = new Folder();
  using reference = referenceOn(folder, file);
  const readers: Record<string, Reader> = {
    reference,
    workshop: workshop(file),
    ours: ourReader(await SyncTexIndex.parse(file)),
  };

  const faults: string[] = [];
  const lines = new Map<string, { input: string; line: number }>();
  for (const word of await pdfWords(pdf)) {
    const { page, x, y } = middleOf(word);
    const [{ input, line, precision }] = (await document.inverse({ page, x, y })).matches;
    if (precision === "word") lines.set(line + input, { input, line });
    for (const [name, reader] of Object.entries(readers)) {
      const [match] = reader.inverse(page, x, y);
      if (match?.line === line && normalize(match.input) === input) continue;
      faults.push(`${name}: "${word.text}" on page ${page} gives ${match?.line}, not ${line}`);
    }
  }
  assert(lines.size > 0);
  for (const { input, line } of lines.values()) {
    const [first] = (await document.forward({ input, line })).matches;
    for (const [name, reader] of Object.entries(readers)) {
      const [place] = reader.forward(input, line);
      const isThere = place?.page === first.page &&
        (name === "workshop" || Math.hypot(place.x - first.x, place.y - first.y) < 1);
      if (!isThere) faults.push(`${name}: line ${line} leads to ${JSON.stringify([place, first])}`);
    }
  }
  assert.deepEqual(faults, []);
}

Deno.test("the reference gives each click of the sample one answer", () => {
  using folder = new Folder();
  using reference = referenceOn(folder, fileOf(SAMPLE));
  const answersAt = (page: number, x: number, y: number) =>
    reference.inverse(page, x, y).map(({ line, column }) => [line, column]);
  for (const [what, page, x, y, line, column = null] of CLICKS) {
    assert.deepEqual(answersAt(page, x, y), [[line, column]], what);
  }
  assert.equal(answersAt(2, 250, 650)[0][0], 16, "the empty half of a page");
  assert.equal(answersAt(2, 390, 417)[0][0], 14, "beside a short row");

  const view = (line: number, name = "main.tex") =>
    reference.forward(name, line).map(({ page, y }) => [page, Math.round(y)]);
  assert.deepEqual(view(5), [[2, 93]], "a heading");
  assert.deepEqual(view(5, "/book/main.tex"), [[2, 93]], "by its absolute name");
  assert.deepEqual(view(10), [[2, 93]], "the end of a frame");
  assert.deepEqual(view(12), [[2, 200]], "a figure");
  assert.deepEqual(view(30), [[2, 433]], "a line that printed nothing");
});

for (const hasColumns of [true, false]) {
  Deno.test(`the rule holds for the reference on crowded pages, columns ${hasColumns}`, () => {
    using folder = new Folder();
    for (const pages of crowdedDocuments(100)) {
      using reference = referenceOn(folder, fileOf(pages, { hasColumns }));
      assertRule(pages, reference, hasColumns);
    }
  });
}

for (const { name, isDirectory } of Deno.readDirSync(fixturePath(""))) {
  const pdf = isDirectory &&
    [...Deno.readDirSync(fixturePath(name))].find(({ name }) => name.endsWith(".pdf"));
  if (!pdf) continue;
  Deno.test(`every reader gives our answers on the fixture ${name}`, async () => {
    using folder = new Folder().addFixture(name);
    await assertCarried(folder.path(pdf.name));
  });
}

for (const engine of ["pdflatex", "xelatex", "lualatex"]) {
  Deno.test(`every reader gives our answers on the hard constructs, by ${engine}`, async () => {
    using folder = new Folder();
    for await (const { pdf } of labelledConstructs(folder, engine, 1, new Random(1))) {
      await assertCarried(pdf);
    }
  });
}

const DOCUMENTS = {
  "a listing with a background, and text that is struck or boxed": latex([
    tex`\begin{lstlisting}[basicstyle=\ttfamily\footnotesize,backgroundcolor=\color{lightgray}]`,
    "first = 1",
    "a rather longer second row of the listing, which nearly fills it = 2",
    "third = 3",
    tex`\end{lstlisting}`,
    tex`Some \colorbox{yellow}{marked words} and`,
    tex`\rlap{\rule[.5ex]{2cm}{1pt}}`,
    tex`struck words here, \underline{and underlined ones}.`,
  ], tex`\usepackage{listings,xcolor}`),
  "contents and running heads": latex([
    tex`\pagestyle{headings}\tableofcontents\newpage`,
    tex`\section{Winter apples}`,
    tex`Choose the firm ones.\newpage`,
    "Wrap each in paper.",
    tex`\section{Summer pears}`,
    "Eat them soon.",
  ]),
  "a talk with overlays and notes": latex(
    ["Bowline", "Hitch", "Splice"].flatMap((knot) => [
      tex`\begin{frame}{The ${knot} knot}`,
      `Tying the ${knot} takes a long rope and some patience, and a second row of text.`,
      tex`\pause Then pull the ${knot} tight.`,
      tex`\note{Mention the ${knot} to the audience}`,
      tex`\end{frame}`,
    ]),
    tex`\setbeameroption{show notes}`,
    "{beamer}",
  ),
};

for (const [what, text] of Object.entries(DOCUMENTS)) {
  Deno.test(`every reader gives our answers on ${what}`, async () => {
    using folder = new Folder();
    folder.write("m.tex", text);
    for (let pass = 0; pass < 2; pass++) await typeset(folder.root, "m");
    await assertCarried(folder.path("m.pdf"));
  });
}
