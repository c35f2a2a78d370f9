import assert from "node:assert/strict";
import { excerptOf } from "../../src/preview/excerpt.ts";

function marked(line: string, column: number | null) {
  const { before, word, after } = excerptOf(line, column);
  return `${before}[${word}]${after}`;
}

Deno.test("the word, command or symbol at a column of code points is marked", () => {
  assert.equal(marked("  naïve words", 5), "[naïve] words");
  assert.equal(marked("𝔸𝔹 then", 4), "𝔸𝔹 [then]");
  assert.equal(marked("$\\alpha+b$", 4), "$[\\alpha]+b$");
  assert.equal(marked("$\\alpha+b$", 8), "$\\alpha[+]b$");
  assert.equal(marked("a\\\\next", 4), "a\\\\[next]");
  assert.equal(marked("日本語のTeX", 2), "日[本]語のTeX");
  assert.equal(marked("short", 9), "short[]");
  assert.equal(marked("  no column", null), "[]no column");
});

Deno.test("a long line is cut around the word", () => {
  const { before, word, after } = excerptOf(`${"a ".repeat(9999)}here${" b".repeat(9999)}`, 20_000);
  assert.deepEqual([before.length, word, after.length], [160, "here", 160]);
});
