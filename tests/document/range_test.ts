import assert from "node:assert/strict";
import type { SyncTexDocument } from "../../mod.ts";
import { positionOf } from "../support/both_ways.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { Folder, wordOf } from "../support/project.ts";
import { sharpenInPlace } from "../support/sharpen_in_place.ts";

const word = (text: string, nth = 0) => wordOf("pdflatex", text, nth);
const startOf = (text: string, nth = 0) => ({
  ...middleOf(word(text, nth)),
  x: word(text, nth).x + 1,
});
const endOf = (text: string, nth = 0) => ({
  ...middleOf(word(text, nth)),
  x: word(text, nth).x + word(text, nth).width - 1,
});

function rangeOf(text: string, first: string, last: string) {
  const end = positionOf(text, last);
  return { ...positionOf(text, first), end: { ...end, column: end.column + [...last].length } };
}

const edited = (text: string) => text.replace("The moon", "% 🌙\nA new line.\n🌙 The moon");

const STATES: Record<string, (folder: Folder) => Promise<[SyncTexDocument, string]>> = {
  raw: async (folder) => [await folder.open(), folder.read("paper.tex")],
  async sharpened(folder) {
    await sharpenInPlace(folder, "paper");
    return [await folder.open(), folder.read("paper.tex")];
  },
  async unsaved(folder) {
    const [document, text] = [await folder.open(), edited(folder.read("paper.tex"))];
    document.setText(folder.path("paper.tex"), text);
    return [document, text];
  },
  async "saved since"(folder) {
    folder.write("paper.tex", edited(folder.read("paper.tex")));
    return [await folder.open(), folder.read("paper.tex")];
  },
};

for (const [state, open] of Object.entries(STATES)) {
  Deno.test(`${state}: a selection marks just its text, and that text selects it`, async () => {
    using folder = new Folder().addFixture("pdflatex");
    const [opened, text] = await open(folder);
    using document = opened;
    const range = rangeOf(text, "moon", "flood");
    const { matches: rows } = await document.forward({ input: "paper.tex", ...range });
    assert.deepEqual(rows.map(({ precision }) => precision), ["word", "word"]);
    assert(Math.abs(rows[0].x - word("moon").x) < 1);
    assert(Math.abs(rows[1].x + rows[1].width - word("flood").x - word("flood").width) < 1);
    const { line, column, end } = range;
    const reversed = await document.forward({ input: "paper.tex", ...end, end: { line, column } });
    assert.deepEqual(reversed.matches, rows);

    const expected = [{ input: folder.path("paper.tex"), ...range, precision: "word" }];
    const [one, other] = [startOf("moon"), endOf("flood")];
    assert.deepEqual((await document.inverse({ ...one, end: other })).matches, expected);
    assert.deepEqual((await document.inverse({ ...other, end: one })).matches, expected);
  });

  Deno.test(`${state}: a selection crosses pages and files, and leaves notes and floats out`, async () => {
    using folder = new Folder().addFixture("pdflatex");
    const [opened, text] = await open(folder);
    using document = opened;
    const range = rangeOf(text, "lantern", "compass");
    const { matches: rows } = await document.forward({ input: "paper.tex", ...range });
    const isMarked = (text: string, nth = 0) => rows.some((row) => covers(row, word(text, nth)));
    assert.deepEqual(
      ["lantern", "foghorn", "Shoals", "compass"].filter((text) => !isMarked(text)),
      [],
    );
    assert.deepEqual(
      ["South", "Sounding", "Instruments", "barometer"].filter((t) => isMarked(t)),
      [],
    );
    assert(isMarked("Instruments", 1));

    const { matches } = await document.inverse({ ...startOf("lantern"), end: endOf("compass") });
    assert.deepEqual(matches[0], { input: folder.path("paper.tex"), ...range, precision: "word" });
    assert.deepEqual(matches.slice(1).map(({ input, line }) => [input, line]), [
      [folder.path("parts/notice.tex"), 1],
    ]);
  });
}

Deno.test("a footnote does not stretch a range that begins in another file", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const { matches } = await document.inverse({ ...startOf("wrecks"), end: endOf("compass") });
  const paper = matches.find(({ input }) => input === folder.path("paper.tex"))!;
  // The figure is selected too, and nothing that is not stands between it and the section.
  assert.deepEqual([paper.line, paper.end], [41, { line: 52, column: 20 }]);
});

Deno.test("a range takes whole commands, parts of words, and the caller's columns", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const text = edited(folder.read("paper.tex"));
  document.setText(folder.path("paper.tex"), text);
  const [ship] = (await document.inverse({ ...startOf("cutter"), end: endOf("Persev") })).matches;
  assert.deepEqual(ship.end, rangeOf(text, "cutter", "cutter \\ship").end);

  const query = { ...startOf("moon"), end: endOf("moon"), columnEncoding: "utf-8" as const };
  const [{ line, column, end }] = (await document.inverse(query)).matches;
  assert.deepEqual([column, end], [10, { line, column: 14 }]);
  const inner = { line, column: 11, end: { line, column: 13 }, columnEncoding: "utf-8" as const };
  const [row] = (await document.forward({ input: "paper.tex", ...inner })).matches;
  assert(row.x > word("moon").x + 5 && Math.abs(row.width - 10) < 1, JSON.stringify(row));
});

for (const lack of ["refine", "PDF"]) {
  Deno.test(`with no ${lack}, a range is known to the line`, async () => {
    using folder = new Folder().addFixture("pdflatex");
    if (lack === "PDF") Deno.removeSync(folder.path("paper.pdf"));
    using document = await folder.open();
    const refine = lack !== "refine";
    const range = rangeOf(folder.read("paper.tex"), "moon", "flood");
    const { matches: rows } = await document.forward({ input: "paper.tex", ...range, refine });
    assert(rows.every(({ precision }) => precision === "line"));
    const marked = ["Every", "moon", "flood", "hour", "therefore"]
      .filter((text) => rows.some((row) => covers(row, word(text))));
    assert.deepEqual(marked, ["moon", "flood", "hour"]);

    const [match] =
      (await document.inverse({ ...startOf("moon"), end: endOf("flood"), refine })).matches;
    const end = refine ? { line: 13, column: 65 } : { line: 14, column: 1 };
    assert.deepEqual([match.line, match.column, match.end, match.precision], [
      12,
      null,
      end,
      "line",
    ]);
  });
}

Deno.test("a selection that prints nothing leads near, and a bad end is an error", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const comment = { input: "paper.tex", line: 21, column: 3, end: { line: 21, column: 9 } };
  assert.equal((await document.forward(comment)).matches[0].precision, "near");
  const beyond = { ...startOf("Another"), end: { page: 99, x: 0, y: 0 } };
  assert.equal((await document.inverse(beyond)).matches[0].end!.line, 66);
  await assert.rejects(document.forward({ ...comment, end: { line: 0, column: 1 } }), /end\.line/);
  await assert.rejects(document.inverse({ ...beyond, end: { page: 1, x: NaN, y: 0 } }), /end\.x/);
});
