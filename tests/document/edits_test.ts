import assert from "node:assert/strict";
import { positionOf } from "../support/both_ways.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { Folder, wordOf } from "../support/project.ts";

const at = (text: string, nth = 0) => middleOf(wordOf("pdflatex", text, nth));

const edited = (text: string) =>
  text.replace("Every harbour", "A fresh remark opens it.\n\n% and a comment\nEvery single harbour")
    .replace(" moon", "\nmoon").replace("lantern", "lanterns");

/** How the edit reaches the document: saved after it was opened, unsaved, or saved before. */
const WAYS = {
  async warm(folder: Folder, text: string) {
    const document = await folder.open();
    folder.write("paper.tex", text);
    return document;
  },
  async unsaved(folder: Folder, text: string) {
    const document = await folder.open();
    document.setText(folder.path("paper.tex"), text);
    return document;
  },
  cold: (folder: Folder, text: string) => (folder.write("paper.tex", text), folder.open()),
};

for (const [way, open] of Object.entries(WAYS)) {
  Deno.test(`${way}: words are found where an edit has put them, and so is a rule`, async () => {
    using folder = new Folder().addFixture("pdflatex");
    const text = edited(folder.read("paper.tex"));
    using document = await open(folder, text);
    for (
      const [word, written = word, nth = 0] of [["moon"], ["γ", "\\gamma"], ["buoy", "buoy", 2], [
        "Shoals",
      ]] as [string, string?, number?][]
    ) {
      const { line, column } = positionOf(text, written, nth);
      const { matches: [match], stale } = await document.inverse({
        ...at(word, nth),
        x: wordOf("pdflatex", word, nth).x + 1,
      });
      assert.deepEqual([match.line, match.column, match.precision, stale], [
        line,
        column,
        "word",
        true,
      ], word);
      const [place] = (await document.forward({ input: "paper.tex", line, column })).matches;
      assert(covers(place, wordOf("pdflatex", word, nth)) && place.precision === "word", word);
    }
    const { line } = positionOf(text, "\\rule");
    const [rule] = (await document.forward({ input: "paper.tex", line })).matches;
    assert.equal((await document.inverse(middleOf(rule))).matches[0].line, line);
  });
}

for (const way of ["warm", "unsaved"] as const) {
  Deno.test(`${way}: new text and deleted text lead to where they would be`, async () => {
    using folder = new Folder().addFixture("pdflatex");
    const text = edited(folder.read("paper.tex")).replace(" voice", "");
    using document = await WAYS[way](folder, text);
    const added = await document.forward({ input: "paper.tex", ...positionOf(text, "single") });
    assert(added.stale && added.matches[0].precision === "near");
    assert(covers(added.matches[0], wordOf("pdflatex", "Every")));
    const [deleted] = (await document.inverse(at("voice"))).matches;
    assert.deepEqual([deleted.line, deleted.precision], [positionOf(text, "moon").line, "near"]);
    const [corrected] = (await document.inverse(at("lantern"))).matches;
    assert.deepEqual([corrected.line, corrected.precision], [
      positionOf(text, "lanterns").line,
      "word",
    ]);
  });
}

Deno.test("a buffer is stale only while it differs, and never reaches the disk", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const text = folder.read("paper.tex");
  const ask = async (buffer: string | null) => {
    document.setText(folder.path("paper.tex"), buffer);
    const { matches: [{ line }], stale } = await document.inverse(at("moon"));
    return [line, stale];
  };
  assert.deepEqual(await ask(`\n${text}`), [13, true]);
  assert.deepEqual(await ask(text.replaceAll("\n", "\r\n")), [12, false]);
  assert.deepEqual(await ask(""), [1, true]);
  assert.deepEqual(await ask(null), [12, false]);
  assert.equal(folder.read("paper.tex"), text);
  assert.throws(() => document.setText("paper.tex", 7 as never), { code: "invalid-argument" });
});
