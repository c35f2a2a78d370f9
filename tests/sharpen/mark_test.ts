import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { SyncTexIndex } from "../../mod.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { fixturePath, wordOf } from "../support/project.ts";
import { page, synctex } from "../support/synthetic.ts";

/** The pdflatex fixture in each format. None is made again: such files must go on being read. */
const sample = (format: number) =>
  gunzipSync(Deno.readFileSync(fixturePath("sharpened", `${format}.synctex.gz`))).toString();

const WORDS: [text: string, nth: number, line: number, column: number][] = [
  ["Tides", 1, 10, 10],
  ["harbour", 0, 11, 7],
  ["however", 0, 23, 1],
  ["slack", 0, 28, 18],
  ["lantern", 0, 34, 21],
  ["Sideways", 0, 64, 1],
];

for (const format of [1, 2]) {
  Deno.test(`a file of format ${format} answers to the word in both directions, with no PDF`, async () => {
    const index = await SyncTexIndex.parse(sample(format));
    assert.deepEqual([index.sharpened, index.problems], [true, []]);
    for (const [text, nth, line, column] of WORDS) {
      const word = wordOf("pdflatex", text, nth);
      const [match] = index.inverse(middleOf(word));
      assert.deepEqual([match.line, match.column, match.precision], [line, column, "word"], text);
      const [place] = index.forward({ input: "paper.tex", line, column: column + 2 });
      assert(covers(place, word) && Math.abs(place.width - word.width) < 3, text);
      const rows = index.forward({ input: "paper.tex", line });
      assert(rows.some((row) => covers(row, word) && row.precision === "line"), text);
    }
  });
}

Deno.test("a later format is read as any SyncTeX file is, with a warning", async () => {
  const index = await SyncTexIndex.parse(sample(1).replace("%Sharpened:1", "%Sharpened:3"));
  assert.equal(index.sharpened, false);
  assert.match(
    index.problems.map(({ message }) => message).join(),
    /^sharpened in format 3,[^:]*$/,
  );
  const [match] = index.inverse(middleOf(wordOf("pdflatex", "however")));
  assert.deepEqual([match.line, match.precision], [23, "line"]);
});

Deno.test("only the preamble's mark makes a column count from 1, or allows it a sign", async () => {
  const columnsOf = async (text: string) =>
    [...(await SyncTexIndex.parse(text)).records(1)].slice(1).map(({ column }) => column);
  const text = synctex([page("%Sharpened:1 g1,2,7:0,0 g1,2,+9:0,0")]);
  assert.deepEqual(await columnsOf(text), [8]);
  assert.deepEqual(await columnsOf(text.replace("Content:", "%Sharpened:1\nContent:")), [7, 9]);
});
