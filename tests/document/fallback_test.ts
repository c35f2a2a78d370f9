import assert from "node:assert/strict";
import { covers, middleOf } from "../support/pdf_words.ts";
import { binary, fixturePath, Folder, wordOf } from "../support/project.ts";

const at = (text: string, nth = 0) => middleOf(wordOf("pdflatex", text, nth));
const MOON = { input: "paper.tex", line: 12, column: 6 };

Deno.test("a macro's output leads to its call, and a rule gets the records' answer", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const input = folder.path("paper.tex");
  assert.deepEqual((await document.inverse(at("Perseverance"))).matches, [{
    input,
    line: 17,
    column: 12,
    precision: "word",
  }]);
  const [output] = (await document.forward({ input, line: 17, column: 14 })).matches;
  assert(output.precision === "word" && covers(output, wordOf("pdflatex", "Perseverance")));
  const [rule] = (await document.forward({ input, line: 38 })).matches;
  assert.deepEqual((await document.inverse(middleOf(rule))).matches, [{
    input,
    line: 38,
    column: null,
    precision: "line",
  }]);
});

const PDF = Deno.readFileSync(fixturePath("pdflatex", ".pdf"));
const DAMAGE: Record<string, (folder: Folder) => unknown> = {
  "a missing PDF": (folder) => Deno.removeSync(folder.path("paper.pdf")),
  "a half-written PDF": (folder) => folder.write("paper.pdf", PDF.subarray(0, PDF.length >> 1)),
  "a damaged PDF": (folder) => folder.write("paper.pdf", PDF.slice().fill(65, 20, -20)),
  "another document's PDF": (folder) =>
    Deno.copyFileSync(fixturePath("beamer", ".pdf"), folder.path("paper.pdf")),
  "a missing source": (folder) => Deno.removeSync(folder.path("paper.tex")),
  "a source that is a folder": (
    folder,
  ) => [Deno.removeSync(folder.path("paper.tex")), Deno.mkdirSync(folder.path("paper.tex"))],
  "a source from another build": (folder) =>
    folder.writeOld("paper.tex", "%\n".repeat(12) + folder.read("paper.tex")),
};

for (const [damage, inflict] of Object.entries(DAMAGE)) {
  Deno.test(`${damage} gives the records' answer`, async () => {
    using folder = new Folder().addFixture("pdflatex");
    inflict(folder);
    using document = await folder.open();
    const stale = damage === "another document's PDF";
    assert.deepEqual(
      await document.inverse(at("moon")),
      { ...await document.inverse({ ...at("moon"), refine: false }), stale },
    );
    const answer = await document.forward(MOON);
    assert.deepEqual([answer, answer.matches[0].precision], [
      { ...await document.forward({ ...MOON, refine: false }), stale },
      "line",
    ]);
  });
}

Deno.test("a source over the limit is not read", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open("paper.pdf", { limits: { maxSourceBytes: 100 } });
  assert.equal((await document.inverse(at("moon"))).matches[0].precision, "line");
});

Deno.test("after an edit the answer is stale, and moved text is still found", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  assert.equal((await document.inverse(at("moon"))).stale, false);
  folder.write(
    "paper.tex",
    folder.read("paper.tex").replace(
      "Every harbour",
      `${"A new line of text.\n".repeat(200)}Every harbour`,
    ),
  );

  for (
    const [text, line, column] of [["moon", 212, 6], ["lantern", 234, 24], [
      "Beware",
      261,
      24,
    ]] as const
  ) {
    const { matches: [source], stale } = await document.inverse(at(text));
    assert.deepEqual([source.line, source.precision, stale], [line, "word", true]);
    const answer = await document.forward({ input: "paper.tex", line, column });
    assert(answer.stale && covers(answer.matches[0], wordOf("pdflatex", text)), text);
  }
  assert.equal(
    (await document.forward({ input: "paper.tex", line: 12, column: 4 })).matches[0].precision,
    "near",
  );
});

Deno.test("a source in Latin-1 with Windows line ends gives the same columns", async () => {
  using folder = new Folder().addFixture("pdflatex");
  folder.writeOld(
    "paper.tex",
    binary(
      folder.read("paper.tex").replace("caf\\'e at Troms\\o{}", "caf\xe9 at Troms\xf8").replaceAll(
        "\n",
        "\r\n",
      ),
    ),
  );
  using document = await folder.open();
  const word = wordOf("pdflatex", "each");
  const [match] = (await document.inverse({ ...middleOf(word), x: word.x + 1 })).matches;
  assert.deepEqual([match.line, match.column], [17, 51]);
});

Deno.test("hints stand in for a PDF that cannot be read", async () => {
  using folder = new Folder().addFixture("pdflatex");
  Deno.removeSync(folder.path("paper.pdf"));
  using document = await folder.open();
  const hinted = async (context: string, offset: number) =>
    (await document.inverse({ ...at("lantern"), hint: { context, offset } })).matches[0];
  assert.deepEqual(await hinted("buoy lantern", 7), {
    input: folder.path("paper.tex"),
    line: 34,
    column: 23,
    precision: "word",
  });
  assert.equal((await hinted("buoy", 1)).precision, "line");
  assert.equal((await hinted("not in the source", 1)).precision, "line");

  const hint = { before: "a", middle: "voice", after: "as", offset: 1 };
  assert(
    covers(
      (await document.forward({ input: "paper.tex", line: 12, hint })).matches[0],
      wordOf("pdflatex", "voice"),
    ),
  );
});

Deno.test("a document keeps answering for its own build while the next is written", async () => {
  using folder = new Folder().addFixture("pdflatex");
  using document = await folder.open();
  const before = await document.forward(MOON);
  folder.write("paper.synctex(busy)", "");
  folder.write("paper.pdf", "%PDF-1.5\n");
  assert.deepEqual(await document.forward(MOON), { ...before, stale: true });
});

Deno.test("a PDF that is made after the records is taken up", async () => {
  using folder = new Folder().addFixture("pdflatex");
  Deno.removeSync(folder.path("paper.pdf"));
  using document = await folder.open();
  assert.equal((await document.forward(MOON)).matches[0].precision, "line");
  folder.write("paper.pdf", PDF);
  assert.equal((await document.forward(MOON)).matches[0].precision, "word");
});

Deno.test("a PDF that is only in the build folder is read there", async () => {
  using folder = new Folder().addFixture("pdflatex", "build");
  using document = await folder.open("paper.pdf", { directory: "build" });
  assert.equal((await document.forward(MOON)).matches[0].precision, "word");
});

Deno.test("a fragile frame never leads to its overwritten copy", async () => {
  using folder = new Folder().addFixture("beamer");
  using document = await folder.open("slides.pdf");
  const { matches } = await document.inverse({
    ...middleOf(wordOf("beamer", "flags")),
    refine: false,
  });
  assert.deepEqual(matches, [{
    input: folder.path("slides.tex"),
    line: 19,
    column: null,
    precision: "near",
  }]);
});

Deno.test("a hint on a word that only a command's name spells claims no column", async () => {
  using folder = new Folder().addFixture("pdflatex");
  Deno.removeSync(folder.path("paper.pdf"));
  folder.writeOld("paper.tex", folder.read("paper.tex").replace(" moon", " \\moon"));
  using document = await folder.open();
  const hint = { context: "the moon has", offset: 5 };
  const [{ line, column, precision }] = (await document.inverse({ ...at("moon"), hint })).matches;
  assert.deepEqual([line, column, precision], [12, null, "line"]);
});

Deno.test("until the driver has run, answers from the last build's PDF are stale", async () => {
  using folder = new Folder().addFixture("dvi");
  folder.write("paper.dvi", "");
  using document = await folder.open();
  assert.equal((await document.forward(MOON)).stale, true);
  using ofDvi = await folder.open("paper.dvi");
  assert.equal((await ofDvi.forward(MOON)).stale, false);
  folder.write("paper.pdf", Deno.readFileSync(folder.path("paper.pdf")));
  assert.equal((await document.forward(MOON)).stale, false);
});
