import assert from "node:assert/strict";
import { fold } from "../../src/source/fold.ts";
import { decodeSource } from "../../src/source/source_encoding.ts";
import { SourceText } from "../../src/source/source_text.ts";
import { readTex } from "../../src/source/tex/reader.ts";
import { binary } from "../support/project.ts";

Deno.test("a source is read as TeX prints it", () => {
  const printed = {
    "caf\\'e \\c{c}a Stra\\ss e": "cafecastrasse",
    "a % not this\nb \\% c": "ab%c",
    "$\\alpha_i \\leq \\beta$": "αi≤β",
    "see~\\ref{key} \\cite[p.~2]{knuth}.": "seep.2.",
    "\\newcommand{\\x}[1]{made {by} macro}\\def\\y#1{too} text": "text",
    '\\textcolor{red}{warm} gr"un': "warmgrun",
    "a \\iffalse b \\ifx c \\fi $\\iff$ \\else d \\fi \\begin{comment} e \\end{comment} f": "adf",
    "\\label{never closed": "neverclosed",
  };
  for (const [source, expected] of Object.entries(printed)) {
    assert.equal(readTex(source).printed.text, expected);
  }
});

Deno.test("a PDF's spelling folds to the source's", () => {
  const folded = (text: string) =>
    [...text].map((character) => fold(character.codePointAt(0)!)).join("");
  assert.equal(folded("“Oﬃce”—ﬁn´e 𝑥−1"), folded("``office''---fine x-1"));
});

Deno.test("sources are decoded by their mark, their declaration or their look", () => {
  const decoded = (text: string, inherited?: string) => decodeSource(binary(text), () => inherited);
  assert.equal(decoded("\xef\xbb\xbfn\xc3\xa9"), "né");
  assert.equal(decoded("\xff\xfen\0\xe9\0"), "né");
  assert.equal(decoded("Gr\xfc\xdfe f\xfcr"), "Grüße für");
  assert.equal(decoded("\\usepackage[latin2]{inputenc}\xb3").at(-1), "ł");
  assert.equal(decoded("\xb3", "iso-8859-2"), "ł");
  assert.equal(decoded("\xc2\xdb\xce\xc4"), "论文");
  assert.equal(decoded("\x82\xb1\x82\xea\x82\xcd\x95\x5c"), "これは表");
  assert.equal(decoded("\xe3\xeb\xe0\xe2\xe0 \xe4\xe2\xe0"), "глава два");
  assert.equal(decoded("\xc3\xa9\xc3\xa9\xc3\xa9 % \xe9"), "ééé % \ufffd");
});

Deno.test("lines end in any way, and columns count in each encoding", () => {
  const source = new SourceText("a\rb\r\nc\né😀x");
  const offset = source.text.indexOf("x");
  assert.equal(source.lineAt(offset), 4);
  for (const [encoding, column] of [["utf-8", 7], ["utf-16", 4], ["utf-32", 3]] as const) {
    assert.equal(source.columnAt(offset, encoding), column);
    assert.equal(source.offsetAt(4, column, encoding), offset);
  }
  assert.equal(source.offsetAt(2, 99, "utf-32"), 3);
});
