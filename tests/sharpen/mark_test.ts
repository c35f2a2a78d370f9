import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { SyncTexIndex } from "../../mod.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { fixturePath, wordOf } from "../support/project.ts";
import { page, synctex } from "../support/synthetic.ts";

/** The pdflatex fixture in format 1. It is never made again: such files must go on being read. */
const FORMAT_1 = gunzipSync(Deno.readFileSync(fixturePath("sharpened", "1.synctex.gz"))).toString();

const WORDS: [text: string, nth: number, line: number, column: number][] = [
  ["Tides", 1, 10, 10],
  ["harbour", 0, 11, 7],
  ["however", 0, 23, 1],
  ["slack", 0, 28, 18],
  ["lantern", 0, 34, 21],
  ["Sideways", 0, 64, 1],
];

Deno.test("a file of format 1 answers to the word in both directions, with no PDF", async () => {
  const index = await SyncTexIndex.parse(FORMAT_1);
  assert.deepEqual([index.sharpened, index.problems], [true, []]);
  for (const [text, nth, line, column] of WORDS) {
    const word = wordOf("pdflatex", text, nth);
    const [match] = index.inverse(middleOf(word));
    assert.deepEqual([match.line, match.column, match.precision], [line, column, "word"], text);
    const [place] = index.forward({ input: "paper.tex", line, column: column + 2 });
    assert(covers(place, word) && Math.abs(place.width - word.width) < 3, text);
  }
});

Deno.test("a later format is read as any SyncTeX file is, with a warning", async () => {
  const index = await SyncTexIndex.parse(FORMAT_1.replace("%Sharpened:1", "%Sharpened:2"));
  assert.equal(index.sharpened, false);
  assert.match(
    index.problems.map(({ message }) => message).join(),
    /^sharpened in format 2,[^:]*$/,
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
