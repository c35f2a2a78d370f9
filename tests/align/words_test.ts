import assert from "node:assert/strict";
import { covers, middleOf } from "../support/pdf_words.ts";
import { Folder, PAPERS, wordOf } from "../support/project.ts";

/** A word of the PDF, which of its kind it is, and the line and text that made it. */
type Case = [word: string, nth: number, line: number, written?: string];

const PAPER: Record<string, Case[]> = {
  "prose": [["Every", 0, 11], ["moon", 0, 12], ["more", 0, 13]],
  "a title from the preamble": [["Coastal", 0, 4], ["Harbour", 0, 5]],
  "a heading": [["Tides", 1, 10], ["Instruments", 1, 48]],
  "a footnote, with a ligature": [["Sounding", 0, 14], ["efficient", 0, 15], ["shifts", 0, 16]],
  "accents": [["caf", 0, 17, "caf\\'e"], ["Troms", 0, 17, "Troms\\o"]],
  "an argument": [["argument", 0, 22], ["many", 0, 23], ["brace", 0, 24]],
  "align": [["rising", 0, 27], ["water", 2, 28], ["γ", 0, 29, "\\gamma"]],
  "tabularx, with repeated words": [["buoy", 0, 33], ["buoy", 2, 34], [
    "buoy",
    5,
    35,
    "buoy foghorn",
  ]],
  "a float": [["Chart", 1, 41], ["Shoals", 0, 42], ["spring", 0, 43]],
  "a scaled table": [["compass", 0, 52], ["barometer", 0, 53]],
  "verbatim text": [["logged", 0, 58]],
  "a hyphenated word": [["incom", 0, 61, "incomprehensibilities"]],
  "a landscape page": [["tables", 0, 64], ["remark", 0, 66]],
};

const SLIDES: Record<string, Case[]> = {
  "a frame": [["Knots", 0, 4], ["bowline", 0, 5], ["hitch", 0, 7]],
  "an overlay": [["Hoist", 0, 11], ["jib", 0, 12]],
  "fragile frames": [["flags", 0, 16], ["quickly", 0, 18], ["Lamps", 0, 21], ["sound", 0, 23]],
};

function testBothWays(fixture: string, job: string, cases: Record<string, Case[]>) {
  for (const [construct, words] of Object.entries(cases)) {
    Deno.test(`${fixture}: ${construct}`, async () => {
      using folder = new Folder().addFixture(fixture);
      using document = await folder.open(`${job}.pdf`);
      const input = folder.path(`${job}.tex`);
      for (const [text, nth, line, written = text] of words) {
        const word = wordOf(fixture, text, nth);
        const column = folder.read(`${job}.tex`).split("\n")[line - 1].indexOf(written) + 1;
        const { matches: [source], stale } = await document.inverse(middleOf(word));
        assert.deepEqual([source.input, source.line, source.precision, stale], [
          input,
          line,
          "word",
          false,
        ], text);
        assert(
          source.column! >= column && source.column! < column + written.split(" ")[0].length,
          `${text}: column ${source.column}`,
        );

        const [place] = (await document.forward({ input, line, column: column + 1 })).matches;
        assert(
          covers(place, word) && place.width < word.width + 6 && place.precision === "word",
          `${text}: ${JSON.stringify(place)}`,
        );
        assert(
          (await document.forward({ input, line })).matches.some((match) => covers(match, word)),
          `${text}: its line`,
        );
      }
    });
  }
}

for (const fixture of PAPERS) testBothWays(fixture, "paper", PAPER);
testBothWays("beamer", "slides", SLIDES);

Deno.test("a click gives the very character", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const word = wordOf("pdflatex", "moon");
  const columnAt = async (x: number) =>
    (await document.inverse({ ...middleOf(word), x })).matches[0].column;
  assert.deepEqual([await columnAt(word.x + 1), await columnAt(word.x + word.width - 1)], [5, 8]);
});

Deno.test("a line alone gives its own text, and no other line's", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const { matches } = await document.forward({ input: "paper.tex", line: 28 });
  assert.deepEqual(
    matches.map((match) =>
      ["rising", "slack", "falling"].map((text) => covers(match, wordOf("pdflatex", text)))
    ),
    [[false, true, false]],
  );
});

Deno.test("a hyphenated word has two rectangles, the caret's first", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const { matches } = await document.forward({ input: "paper.tex", line: 61, column: 50 });
  assert(
    matches.length >= 2 && matches[0].y > matches[1].y &&
      covers(matches[1], wordOf("pdflatex", "incom")),
  );
});

Deno.test("an entry of the contents leads to its heading, number and all", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const entry = middleOf(wordOf("pdflatex", "Instruments"));
  for (const [click, precision] of [[entry, "word"], [{ ...entry, x: 475 }, "line"]] as const) {
    const [match] = (await document.inverse(click)).matches;
    assert.deepEqual([match.input, match.line, match.precision], [
      folder.path("paper.tex"),
      48,
      precision,
    ]);
  }
});

Deno.test("covered text is found on the slide that shows it", async () => {
  using folder = new Folder().addFixture("beamer");
  using document = await folder.open("slides.pdf");
  const pagesOf = async (line: number) =>
    (await document.forward({ input: "slides.tex", line })).matches.map(({ page }) => page);
  assert.deepEqual([await pagesOf(11), await pagesOf(12)], [[2, 3], [3]]);
});

Deno.test("Chinese is found to the character, in each column encoding", async () => {
  using folder = new Folder().addFixture("chinese");
  using document = await folder.open("chinese.pdf");
  // The second 潮 of the line; the ideographs are all one width.
  const word = wordOf("chinese", "潮水每天");
  const click = { ...middleOf(word), x: word.x + word.width / word.text.length * 11.5 };
  for (const [columnEncoding, column] of [["utf-32", 18], ["utf-8", 40]] as const) {
    const [source] = (await document.inverse({ ...click, columnEncoding })).matches;
    assert.deepEqual([source.line, source.column], [6, column]);
    const [place] =
      (await document.forward({ input: "chinese.tex", line: 6, column, columnEncoding })).matches;
    assert(place.x < click.x && click.x < place.x + place.width && place.width < 11);
  }
});
