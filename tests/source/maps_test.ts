import assert from "node:assert/strict";
import fc from "fast-check";
import { matchTexts } from "../../src/source/maps/match_texts.ts";
import { TextMap } from "../../src/source/maps/text_map.ts";
import { parseConcordances } from "../../src/source/origins/concordance.ts";
import { SourceText } from "../../src/source/source_text.ts";

/** Both texts have `|` before one character, or the second none if that character is gone. */
function carried(before: string, after: string) {
  const [a, b] = [before, after].map((text) => new SourceText(text.replace("|", "")));
  const place = new TextMap(a, b, matchTexts(a.text, b.text)).carry(before.indexOf("|"));
  assert.equal(place ?? -1, after.indexOf("|"), `${before} to ${after}`);
}

Deno.test("a character is carried through each kind of edit", () => {
  carried("one\n|two\n", "zero\none\n|two\n");
  carried("a long |line here\n", "a long\n|line here\n");
  carried("so $x^2 + |y$ holds\n", "so $x^3 + |y$ holds\n");
  carried("we recei|ve it\n", "we recie|ve it\n");
  carried("|moved line\nfirst\nsecond\n", "first\nsecond\n|moved line\n");
  carried(
    "a\nthis whole |passage has moved far\nb\n",
    "a\nb\nand this whole |passage has moved far off\n",
  );
  carried("one\r\n  |two\r\n", "one\n|two\n");
  carried("潮水每天|两次\n", "潮水几乎每天|两次\n");
});

Deno.test("a word that another sentence happens to share is not carried", () => {
  carried(
    "first\nWe prove |the lemma by induction.\nlast\n",
    "first\nAsk about the constant.\nlast\n",
  );
});

Deno.test("whatever is carried is the same character, and no two go to one place", () => {
  const text = fc.array(
    fc.constantFrom("tide", "moon", "x", "$", " ", " ", "\n", "\\a", "😀", "{"),
    { maxLength: 60 },
  )
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, text, text, text, (start, old, added, end) => {
      const [a, b] = [start + old + end, start + added + end];
      const segments = matchTexts(a, b);
      for (const { a: from, b: to, length } of segments) {
        assert.equal(a.slice(from, from + length), b.slice(to, to + length));
      }
      for (const side of ["a", "b"] as const) {
        segments.sort((one, other) => one[side] - other[side]).reduce((end, segment) => {
          assert(segment[side] >= end);
          return segment[side] + segment.length;
        }, 0);
      }
    }),
    { seed: 11, numRuns: 500 },
  );
});

Deno.test("a concordance gives the source line of each generated line", () => {
  const text = "\\Sconcordance{concordance:m.tex:C:/a/m.Rnw:%\n1 2 1 1 0 1 -2}\n" +
    "\\Sconcordance{concordance:m.tex:b.Rnw:ofs 5:%\n7 1 %\n3}";
  assert.deepEqual(parseConcordances(text), [
    { output: "m.tex", input: "C:/a/m.Rnw", start: 1, lines: [1, 2, 3, 3, 1] },
    { output: "m.tex", input: "b.Rnw", start: 6, lines: [7, 10] },
  ]);
});
