import assert from "node:assert/strict";
import { SyncTexIndex } from "../../mod.ts";
import { fixtureIndex, PAPERS } from "../support/project.ts";
import { buildOf, CLICK, page, PREAMBLE, row, sp, synctex } from "../support/synthetic.ts";

const parse = SyncTexIndex.parse;
const lineAtClick = async (data: string) => (await parse(data)).inverse(CLICK)[0]?.line;
const close = (actual: number, expected: number) =>
  assert(Math.abs(actual - expected) < 0.001, `${actual} is not ${expected}`);

Deno.test("every kind of record is read with its fields", async () => {
  const [a, b, c] = [sp(1), sp(2), sp(3)];
  const index = await parse(synctex([
    `[1,1:0,0:${a},${b},${c} (1,2,7:0,${b}:${a},0,0 v1,3:0,=:0,0,0 h1,4:0,=:0,0,0 r1,5:0,=:${a},0,0
     k1,6:0,=:-${a} g1,7:${c},= $1,8:0,= x1,9:0,= f5:0,= ) ]`,
  ]));
  const records = [...index.records(1)];
  assert.deepEqual(records.map(({ kind, level, line }) => `${level} ${kind} ${line}`), [
    "0 vbox 1",
    "1 hbox 2",
    "2 void-vbox 3",
    "2 void-hbox 4",
    "2 rule 5",
    "2 kern 6",
    "2 glue 7",
    "2 math 8",
    "2 current 9",
    "2 form 0",
  ]);
  assert.deepEqual(
    [records[0].width, records[0].height, records[0].depth, records[5].width].map(Math.round),
    [1, 2, 3, -1],
  );
  assert.deepEqual([records[0].column, records[1].column], [null, 8]);
  assert.deepEqual([records[6].x, records[6].y].map(Math.round), [3, 2]);
});

Deno.test("a compressed point repeats the last vertical across pages and forms", async () => {
  const index = await parse(
    synctex(["(1,1:0,=:9,9,0 )", "(1,2:0,=:9,9,0 )"], {
      before: `<1 (1,1:0,${sp(42)}:9,9,0 x1,1:5,= ) >`,
    }),
  );
  close([...index.records(2)][0].y, 42);
});

Deno.test("the 2008 grammar is read, with its defaults and its bare post scriptum", async () => {
  const text =
    "SyncTeX Version:1\nInput:1:old.tex\nFuture:1\nContents:40\n{12:7\n(1,3:803,803:803,80,0\n)\n}99\nPostamble:8\nCount:2\n";
  const index = await parse(text);
  assert.deepEqual([index.pages, index.complete, index.header.unit], [[7], true, 8192]);
  close([...index.records(7)][0].x, 72 + 803 * 8192 / 65781.76);
  close(
    [...(await parse(`${text}X Offset:${sp(10)}\nMagnification:2\n`)).records(7)][0].x,
    10 + 2 * 803 * 8192 / 65781.76,
  );
});

Deno.test("the manual's postamble has no heading, and its post scriptum counts", async () => {
  const text = synctex([row(1)], { after: "X Offset:1in\n" }).replace("Postamble:\n", "")
    .replace("Count:0", "Count:4").replace("Post scriptum", "Post Scriptum");
  const index = await parse(text);
  assert.deepEqual([index.complete, index.problems], [true, []]);
  close([...index.records(1)][0].x, 172);
});

Deno.test("unit, magnification and offsets combine", async () => {
  const preamble = `Output:dvi\nMagnification:1200\nUnit:2\nX Offset:${sp(36)}\nY Offset:0\n`;
  const [box] = (await parse(synctex([row(1)], { preamble }))).records(1);
  close(box.x, 72 + 240);
  close(box.y, 240);
  close(box.width, 240);
});

Deno.test("a unit or magnification of zero counts as the default", async () => {
  const { header } = await parse(
    synctex([row(1)], { preamble: PREAMBLE.replace(":1000", ":0").replace(":1\n", ":-3\n") }),
  );
  assert.deepEqual([header.unit, header.magnification], [8192, 1000]);
});

Deno.test("the post scriptum knows all eleven units, and its Y offset is Y", async () => {
  const bigPoints = {
    pt: 99.6264,
    sp: 0.0015,
    in: 7200,
    bp: 100,
    cm: 2834.6457,
    mm: 283.4646,
    pc: 1195.5168,
    dd: 106.6011,
    cc: 1279.2133,
    nd: 106.2992,
    nc: 1275.5904,
  };
  for (const [unit, expected] of Object.entries(bigPoints)) {
    const [box] = (await parse(
      synctex([row(1)], { after: `X Offset:9in\nX Offset:100${unit}\nY Offset:-1in\n` }),
    )).records(1);
    close(box.x, 100 + expected);
    close(box.y, 28);
  }
});

Deno.test("a bad post scriptum line is reported, and the rest still counts", async () => {
  const index = await parse(synctex([row(1)], { after: "X Offset:1 in\nMagnification:2\n" }));
  assert.deepEqual(index.header.postScriptum, { magnification: 2 });
  assert(index.problems.some(({ message }) => message.includes('offset "1 in"')));
});

Deno.test("Input lines count in the preamble, inside a page and after the last", async () => {
  const text = synctex([
    page("Input:2:inside.tex", row(5, 100, { tag: 2 }), row(6, 200, { tag: 3 })),
  ]).replace("Postamble", "Input:3:c:d e.tex\nPostamble");
  const index = await parse(text);
  assert.equal(index.inverse(CLICK)[0].input, "inside.tex");
  assert.equal(index.inverse({ ...CLICK, y: 195 })[0].input, "c:d e.tex");
});

Deno.test("an unknown or malformed record spoils only its own line", async () => {
  for (
    const bad of [
      "gfoo",
      "c1,2",
      "?1,2:3,4",
      "%note",
      "Zebra",
      "x1,1:99999999999,0",
      ")",
      "(1,2:oops )",
    ]
  ) {
    assert.equal(await lineAtClick(synctex([page(bad, row(5))])), 5, bad);
  }
  const { problems } = await parse(synctex([page("gfoo", row(5))]));
  assert.deepEqual(problems[0], {
    line: 11,
    severity: "warning",
    message: "malformed record, skipped",
  });
});

Deno.test("CRLF line ends, trailing spaces and a byte-order mark change nothing", async () => {
  const index = await parse(`\ufeff${buildOf(5).replaceAll("\n", " \r\n")}`);
  assert.deepEqual(index.inverse(CLICK), [{
    input: "/build/./main.tex",
    line: 5,
    column: null,
    precision: "line",
  }]);
});

Deno.test("a form written as a page, before or inside a real one, is no page", async () => {
  const index = await parse(
    synctex([page(row(5), `{2 ${row(1)} }1`)], { before: `{1 ${row(1)} }0` }),
  );
  assert.deepEqual([index.pages, index.inverse(CLICK)[0].line], [[1], 5]);
});

Deno.test("a cut-off file answers from its complete pages", async () => {
  const text = synctex([page(row(5)), page(row(6))]);
  const index = await parse(text.slice(0, text.indexOf("{2") + 30));
  assert.deepEqual([index.pages, index.complete, index.inverse(CLICK)[0].line], [[1], false, 5]);
  assert.deepEqual(index.inverse({ ...CLICK, page: 2 }), []);
});

Deno.test("unusable data gets an error that names the cause", async () => {
  await assert.rejects(parse(""), { code: "empty" });
  await assert.rejects(parse("\n\n"), { code: "empty" });
  await assert.rejects(parse("%PDF-1.5\n"), { code: "not-synctex", message: /%PDF/ });
  await assert.rejects(parse(new Uint8Array(2 ** 18)), { code: "not-synctex" });
  await assert.rejects(parse(buildOf(5).replace("{1\n", "{1\n<<<<<<< HEAD\n")), {
    code: "conflict",
    message: /line 10/,
  });
  await assert.rejects(parse(`<<<<<<< HEAD\n${buildOf(5)}`), { code: "conflict" });
  await assert.rejects(parse(42 as never), { code: "invalid-argument" });
});

Deno.test("anchors and Count add up in real builds, and are reported when they do not", async () => {
  for (const name of [...PAPERS, "forms"]) {
    assert.deepEqual((await fixtureIndex(name)).problems, [], name);
  }
  const { problems } = await parse(synctex([`!7 ${row(1)}`]));
  assert.deepEqual(problems.map(({ line, message }) => `${line}: ${message}`), [
    "10: the anchor says 7 bytes, but there are 115",
    "16: Count says 0 records, but there are 5",
  ]);
});
