import assert from "node:assert/strict";
import { SyncTexIndex } from "../../mod.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { fixtureIndex, PAPERS, wordOf } from "../support/project.ts";
import { buildOf, CLICK, page, row, sp, synctex } from "../support/synthetic.ts";

for (const name of PAPERS) {
  const index = await fixtureIndex(name);
  const click = (word: string, nth = 0) => index.inverse(middleOf(wordOf(name, word, nth)))[0];
  const view = (line: number, input = "paper.tex", page?: number) =>
    index.forward({ input, line, page });

  Deno.test(`${name}: the first and last words of a source line belong to it`, () => {
    assert.deepEqual(
      ["Every", "it.", "The", "gales", "more.", "Pilots", "autumn"].map((word) => click(word).line),
      [11, 11, 12, 13, 13, 14, 17],
    );
  });

  Deno.test(`${name}: a paragraph of one word is found both ways`, () => {
    assert.equal(click("Ebb").line, 19);
    assert(covers(view(19)[0], wordOf(name, "Ebb")));
  });

  Deno.test(`${name}: late labels are not believed`, () => {
    const [rule] = view(38);
    assert.deepEqual([rule.width, rule.height].map(Math.round), [85, 23]);
    assert.equal(index.inverse(middleOf(rule))[0].line, 38);
    assert.equal(index.inverse({ ...middleOf(wordOf(name, "autumn")), x: 590 })[0].line, 17);
  });

  Deno.test(`${name}: a line gives its own text, in reading order`, () => {
    const rows = view(12);
    assert(covers(rows[0], wordOf(name, "The")) && covers(rows[1], wordOf(name, "voice")));
    assert(rows.length === 2 && !rows.some((match) => covers(match, wordOf(name, "gales"))));
  });

  Deno.test(`${name}: a line inside align leads into it`, () => {
    const matches = view(27);
    assert(covers(matches[0], wordOf(name, "rising")));
    assert.equal(matches[0].precision, "near");
  });

  Deno.test(`${name}: every tag of a file is searched, and the hint orders the pages`, () => {
    assert.deepEqual(view(1, "parts/notice.tex").map(({ page }) => page), [1, 2]);
    assert.deepEqual(view(1, "parts/notice.tex", 3).map(({ page }) => page), [2, 1]);
  });

  Deno.test(`${name}: the footer answers only a click on itself`, () => {
    assert(!view(47).some((match) => match.page === 1 && match.y > 690));
    assert.equal(index.inverse({ page: 2, x: 305, y: 600 })[0].line, 61);
    assert.equal(index.inverse({ page: 2, x: 305, y: 700 })[0].precision, "near");
  });

  Deno.test(`${name}: every click names a line that exists`, () => {
    for (let y = 100; y < 720; y += 3) {
      for (let x = 120; x < 490; x += 7) assert(index.inverse({ page: 1, x, y })[0].line <= 68);
    }
  });
}

Deno.test("a line inside a frame leads to that frame, fragile or not", async () => {
  const index = await fixtureIndex("beamer");
  const pagesOf = (
    line: number,
  ) => [...new Set(index.forward({ input: "slides.tex", line }).map(({ page }) => page))];
  assert.deepEqual([5, 10, 16, 21].map(pagesOf), [[1], [2, 3], [4], [5]]);
});

Deno.test("nested and deferred forms are placed once for each reference", async () => {
  const index = await fixtureIndex("forms");
  const stamps = index.forward({ input: "forms.tex", line: 1 });
  assert.equal(stamps.length, 2);
  stamps.forEach((match, nth) => assert(covers(match, wordOf("forms", "inner", nth))));
  assert.equal(index.inverse(middleOf(wordOf("forms", "seal", 1)))[0].line, 3);
});

Deno.test("the word before a forced break is not given the line that TeX looked ahead to", async () => {
  const [left, middle, right, y] = [100, 150, 200, 100].map(sp);
  const filled = (line: number) =>
    `g1,3:${left + 9},${y} x1,3:${middle},${y} k1,4:${right},${y}:${
      right - middle
    } g1,${line}:${right},${y} )`;
  const cell = `(1,4:${left},${y}:${sp(100)},${sp(10)},0 (1,4:${left},${y}:${sp(100)},${sp(10)},0 ${
    filled(4)
  } )`;
  const rowOfParagraph = `(1,9:${left},${y}:${sp(100)},${sp(10)},0 ${filled(9)}`;
  for (const box of [cell, rowOfParagraph]) {
    assert.equal(
      (await SyncTexIndex.parse(synctex([page(box)]))).inverse({ ...CLICK, x: 120 })[0].line,
      3,
    );
  }
});

Deno.test("LuaTeX's forms do not hide the page", async () => {
  const index = await fixtureIndex("luatex-forms");
  assert.deepEqual([
    index.pages,
    index.inverse(middleOf(wordOf("luatex-forms", "Awkward")))[0].line,
  ], [[1], 4]);
});

Deno.test("LuaTeX's vboxes are given by their baseline like the others", async () => {
  const [[ours], [theirs]] = [
    (await fixtureIndex("lualatex")).records(1),
    (await fixtureIndex("pdflatex")).records(1),
  ];
  assert.equal(ours.y, theirs.y);
});

for (const name of ["mag-pdftex", "mag-xetex", "mag-dviluatex"]) {
  Deno.test(`${name}: magnification leaves the margin at one inch`, async () => {
    const [match] = (await fixtureIndex(name)).forward({ input: "magnified.tex", line: 3 });
    const word = wordOf(name, "Enlarged");
    assert(covers(match, word) && Math.abs(match.x - word.x) < 0.1, JSON.stringify(match));
  });
}

Deno.test("an x record with a label of its own is believed", async () => {
  const text = `x1,3:${sp(140)},${sp(100)} x1,4:${sp(200)},${sp(100)}`;
  const index = await SyncTexIndex.parse(
    synctex([page(`(1,9:${sp(100)},${sp(100)}:${sp(100)},${sp(10)},0 ${text} )`)]),
  );
  assert.deepEqual([120, 180].map((x) => index.inverse({ ...CLICK, x })[0].line), [3, 4]);
});

Deno.test("an empty column does not take the clicks beside the text of the other", async () => {
  const column = (x: number, content: string) =>
    `(1,999:${sp(x)},${sp(700)}:${sp(200)},${sp(650)},0 ${content} )`;
  const columns = `(1,999:0,${sp(700)}:${sp(600)},${sp(650)},0 ${
    column(0, `[1,5:0,0:0,0,0 ${row(5)} ]`)
  } ${column(300, "")} )`;
  assert.equal(
    (await SyncTexIndex.parse(synctex([page(columns)]))).inverse({ ...CLICK, y: 87 })[0].line,
    5,
  );
});

Deno.test("ConTeXt's void boxes are its text", async () => {
  const box = (line: number, x: number) =>
    `h1,${line}:${sp(x)},${sp(100)}:${sp(40)},${sp(10)},${sp(5)}`;
  const index = await SyncTexIndex.parse(
    synctex([`[1,0:0,0:0,0,0 ${box(3, 100)} ${box(4, 145)} ]`], { inputs: ["a.tex"] }),
  );
  assert.equal(index.inverse(CLICK)[0].line, 4);
  assert.deepEqual(index.forward({ input: "a.tex", line: 3 }).map(({ x, width }) => [x, width]), [[
    100,
    40,
  ]]);
});

Deno.test("a record with an undeclared tag or a negative line is no answer", async () => {
  const index = await SyncTexIndex.parse(
    synctex([page(row(7, 100, { tag: 77 }), row(-1, 105), row(5, 120))]),
  );
  assert.equal(index.inverse(CLICK)[0].line, 5);
});

Deno.test("lines without records lead forward, and past the end to the last text", async () => {
  const index = await SyncTexIndex.parse(synctex([page(row(5, 100), row(500, 300))]));
  const topOf = (line: number) =>
    index.forward({ input: "main.tex", line }).map(({ y, precision }) => [y, precision]);
  assert.deepEqual([1, 5, 6, 5000].map(topOf), [[[90, "near"]], [[90, "line"]], [[290, "near"]], [[
    290,
    "near",
  ]]]);
});

Deno.test("thousands of boxes from one line are merged, and overprinted ones appear once", async () => {
  const scattered = Array.from({ length: 5000 }, (_, index) => row(5, 20 + index * 37 % 700));
  const index = await SyncTexIndex.parse(
    synctex([page(...scattered), page(row(6), row(6, 300), row(6))]),
  );
  const matches = index.forward({ input: "main.tex", line: 5 });
  assert(matches.length >= 1 && matches.length <= 64);
  assert.equal(index.forward({ input: "main.tex", line: 6 }).length, 2);
});

Deno.test("sizes are never negative", async () => {
  const index = await SyncTexIndex.parse(
    synctex([page(`h1,5:${sp(100)},${sp(100)}:${sp(-40)},${sp(10)},0`)]),
  );
  assert.deepEqual(index.forward({ input: "main.tex", line: 5 }), [{
    page: 1,
    x: 60,
    y: 90,
    width: 40,
    height: 10,
    precision: "line",
  }]);
});

Deno.test("a recorded name is found by its spellings, and no other file is", async () => {
  const finds = async (recorded: string, input: string) =>
    (await SyncTexIndex.parse(synctex([page(row(5))], { inputs: [recorded] }))).forward({
      input,
      line: 5,
    }).length === 1;
  for (
    const input of ["/p/./x/\u00fc.tex", "/p/y/../x/\u00fc.tex", "x/u\u0308.tex", "./x/\u00fc.tex"]
  ) assert(await finds("/p/./x/\u00fc.tex", input), input);
  assert(await finds("C:\\Papers\\Main.tex", "c:/papers/main.tex"));
  for (const input of ["/elsewhere/x/a.tex", "a.tex", "x/A.tex"]) {
    assert(!await finds("/p/./x/a.tex", input), input);
  }
});

Deno.test("a bad query is an error, and an absent page is no match", async () => {
  const index = await SyncTexIndex.parse(buildOf(5));
  assert.throws(() => index.forward({ input: "main.tex", line: 0 }), {
    code: "invalid-argument",
    message: /line/,
  });
  assert.throws(() => index.inverse({ page: 1, x: NaN, y: 0 }), { code: "invalid-argument" });
  assert.deepEqual(index.inverse({ ...CLICK, page: 2 }), []);
});
