import assert from "node:assert/strict";
import fc from "fast-check";
import { SyncTexIndex } from "../../mod.ts";
import { Role } from "../../src/index/spans.ts";
import { rectangleOf } from "../../src/sharpen/areas.ts";
import { middleOf } from "../support/pdf_words.ts";
import { answers, CLICKS, fileOf, MAIN, SAMPLE, span, word } from "./answers.ts";
import { assertRule, crowdedDocuments } from "./crowded_pages.ts";
import { ourReader, workshop } from "./readers.ts";

const SEED = 20080619;
const indexOf = (...args: Parameters<typeof fileOf>) => SyncTexIndex.parse(fileOf(...args));
const textOf = (...args: Parameters<typeof fileOf>) => new TextDecoder().decode(fileOf(...args));

Deno.test("each click keeps its answer, and claims a word only on one", async () => {
  const index = await indexOf(SAMPLE);
  for (const [what, page, x, y, line, column = null] of CLICKS) {
    const [match] = index.inverse({ page, x, y });
    assert.deepEqual([match.line, match.column], [line, column], what);
    assert.equal(match.precision === "word", column !== null, what);
  }
  assert.equal(index.inverse({ page: 2, x: 250, y: 650 })[0].line, 16, "the empty half of a page");
  assert.equal(index.inverse({ page: 2, x: 390, y: 417 })[0].line, 14, "beside a short row");
});

Deno.test("a heading wins a forward search over its echoes", async () => {
  const index = await indexOf(SAMPLE);
  for (const column of [undefined, 11]) {
    const matches = index.forward({ input: "main.tex", line: 5, column });
    assert.deepEqual(matches.map(({ page, y, height }) => [page, Math.round(y + height / 2)]), [[
      2,
      98,
    ]]);
  }
  const [short] = (await indexOf(SAMPLE.slice(0, 1))).forward({ input: "main.tex", line: 5 });
  assert.deepEqual([short.page, short.precision], [1, "line"]);
});

Deno.test("a page number is not found by the line that happens to be its answer", async () => {
  const matches = (await indexOf(SAMPLE)).forward({ input: "main.tex", line: 14 });
  assert.deepEqual(matches.map(({ y }) => Math.round(y + 7.5)), [420]);
});

Deno.test("a line that printed nothing leads to its neighbourhood", async () => {
  const index = await indexOf(SAMPLE);
  const place = (line: number) => {
    const [{ page, y, precision }] = index.forward({ input: "main.tex", line, column: 1 });
    return [page, Math.round(y), precision];
  };
  assert.deepEqual(place(10), [2, 93, "near"], "the end of a frame");
  assert.deepEqual(place(11), [2, 200, "near"], "a blank line");
  assert.deepEqual(place(900), [1, 93, "near"], "the line that read the contents");
});

Deno.test("a background loses to the words on it and to the spaces between them", async () => {
  const background = span(9, 300, { role: Role.Graphic, y: 0, height: 300 });
  const index = await indexOf([
    answers(1, [word(3, 1, 120, 100), word(3, 6, 144, 100)], [background]),
  ]);
  const lines = [[130, 97], [141, 97], [130, 200]].map(([x, y]) =>
    index.inverse({ page: 1, x, y })[0].line
  );
  assert.deepEqual(lines, [3, 3, 9]);
  const slide = await indexOf([
    answers(1, [word(3, 1, 120, 100)], [{ ...background, role: Role.Furniture }]),
  ]);
  assert.equal(slide.inverse({ page: 1, x: 130, y: 200 })[0].line, 3);
});

Deno.test("inputs keep their order, and a file that only the pages name comes last", () => {
  const pages = [answers(1, []), answers(2, [word(3, 1, 100, 100, { input: "/refs/a.bib" })])];
  const text = textOf(pages, { inputs: [MAIN, "/book/ch/é.tex"], edited: ["/book/ch/é.tex"] });
  assert.deepEqual(text.match(/^(Input:|[%{}]).*/gm), [
    "Input:1:/book/./main.tex",
    "Input:3:/book/./ch/é.tex",
    "Input:5:/refs/a.bib",
    "Input:6:/refs/a.bib",
    "%Sharpened:2",
    "%Columns:1",
    "%Edited:3",
    "%Input:9:/refs/./a.bib",
    "{1",
    "}1",
    "{2",
    "}2",
  ]);
  assert.throws(() => fileOf([], { inputs: ["/a\nb.tex"] }), { code: "invalid-argument" });
});

Deno.test("a line that is printed only as echoes leads to the one nearest to its neighbours", async () => {
  const bar = word(20, 10, 100, 20, { role: Role.Furniture });
  const index = await indexOf(
    [5, 15, 25, 35].map((line, page) => answers(page + 1, [bar, word(line, 1, 100, 100)])),
  );
  for (const column of [undefined, 10]) {
    assert.deepEqual(index.forward({ input: MAIN, line: 20, column }).map(({ page }) => page), [3]);
  }
});

Deno.test("a line leads to its text, though its records are on an earlier page", async () => {
  const index = await indexOf([
    answers(1, [word(3, 1, 100, 100)], [span(4, 100)]),
    answers(2, [word(4, 7, 100, 100)]),
  ]);
  assert.deepEqual(index.forward({ input: MAIN, line: 4 }).map(({ page }) => page), [2]);
});

for (const hasColumns of [true, false]) {
  Deno.test(`the rule holds for us and LaTeX Workshop on crowded pages, columns ${hasColumns}`, async () => {
    for (const pages of crowdedDocuments(25)) {
      const file = fileOf(pages, { hasColumns });
      assertRule(pages, ourReader(await SyncTexIndex.parse(file)), hasColumns);
      assertRule(pages, workshop(file), false);
    }
  });
}

Deno.test("without columns no label has a third field, and the lines stay", async () => {
  const text = textOf(SAMPLE, { hasColumns: false });
  assert.doesNotMatch(text, /^.\d+,\d+,/m);
  const index = await SyncTexIndex.parse(text);
  for (const [what, page, x, y, line] of CLICKS) {
    assert.equal(index.inverse({ page, x, y })[0].line, line, what);
  }
});

/** Rows of words that do not overlap, each with a place of its own in a source. */
const setPages = fc.array(
  fc.array(
    fc.array(
      fc.record({
        gap: fc.constantFrom(0, 0.1, 3, 50),
        width: fc.double({ min: 1.5, max: 90, noNaN: true }),
        raised: fc.constantFrom(0, 0, 0, 3.5, -1.5),
        line: fc.integer({ min: 1, max: 3 }),
        input: fc.constantFrom(MAIN, MAIN, "/book/two words.tex", "/论文.md"),
      }),
      { maxLength: 12 },
    ),
    { maxLength: 5 },
  ),
  { maxLength: 3 },
).map((pages) => {
  let column = 0;
  return pages.map((rows, page) =>
    answers(
      page + 1,
      rows.flatMap((items, row) => {
        let right = -20;
        return items.map(({ gap, width, raised, line, input }) => {
          right += gap + width;
          return word(line, column += 5, right - width, 16 * row - raised, { width, input });
        });
      }),
    )
  );
});

Deno.test("every word that is written is read back, in both directions", async () => {
  await fc.assert(
    fc.asyncProperty(setPages, async (pages) => {
      const index = await indexOf(pages);
      assert.deepEqual([index.problems, index.pages.length], [[], pages.length]);
      for (const { page, words } of pages) {
        for (const { source: { input, line }, column, ...area } of words) {
          const box = rectangleOf(area);
          const [match] = index.inverse(middleOf({ page, ...box }));
          assert.deepEqual(
            { ...match, input: match.input.replace("/./", "/") },
            { input, line, column, precision: "word" },
          );
          const [place, ...others] = index.forward({ input, line, column: column! + 3 });
          assert.deepEqual([place.page, place.precision, others], [page, "word", []]);
          const withLeading = { ...box, y: box.y - 1, height: box.height + 2 };
          for (const side of ["x", "y", "width", "height"] as const) {
            assert(Math.abs(place[side] - withLeading[side]) < 0.8, side);
          }
        }
      }
    }),
    { seed: SEED, numRuns: 150 },
  );
});

Deno.test("any rectangles, however they overlap or stray, make a sound file", async () => {
  const length = fc.oneof(fc.nat(40), fc.double({ min: 0, max: 1e7, noNaN: true }));
  const position = fc.oneof(fc.nat(60), fc.double({ min: -1e7, max: 1e7, noNaN: true }));
  const box = { x: position, y: position, width: length, height: length, baseline: position };
  const line = fc.integer({ min: 1, max: 3 });
  const words = fc.array(fc.record({ ...box, line, role: fc.constantFrom(Role.Text, Role.Echo) }))
    .map((all) => all.map((more) => word(1, 1, 0, 0, more)));
  const spans = fc.array(fc.record({ ...box, line, role: fc.constantFrom(...Object.values(Role)) }))
    .map((all) => all.map((more) => span(1, 0, more)));
  await fc.assert(
    fc.asyncProperty(words, spans, async (words, spans) => {
      const index = await indexOf([answers(1, words, spans)]);
      assert.deepEqual([index.problems, index.complete], [[], true]);
      for (const { width, height, depth } of index.records(1)) {
        assert(Math.min(width, height, depth) >= 0);
      }
    }),
    { seed: SEED, numRuns: 150 },
  );
});
