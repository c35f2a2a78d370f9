// Seeded pages on which text, rules and pictures lie over each other, and the rule for their readers.

import assert from "node:assert/strict";
import { normalize } from "node:path/posix";
import type { Area } from "../../src/index/rectangles.ts";
import { Role } from "../../src/index/spans.ts";
import { type PageAnswers, Reason } from "../../src/search/placed_word.ts";
import { centreOf, glyphAt, middleOf } from "../../src/sharpen/areas.ts";
import { Random } from "../support/random.ts";
import { answers, MAIN, span, word } from "./answers.ts";
import type { Reader } from "./readers.ts";

/** In big points. The file's positions are too coarse to tell nearer middles apart. */
const RESOLUTION = 1;

export function* crowdedDocuments(count: number) {
  const random = new Random(20080619);
  const length = (low: number, high: number) => random.between(10 * low, 10 * high) / 10;
  const source = () => ({
    line: random.between(1, 12),
    input: random.pick([MAIN, MAIN, "/book/ch/two words.tex", "/论文.md"]),
  });
  let column = 0;

  function row() {
    const size = random.pick([5, 7, 10, 10, 10, 14, 25]);
    const role = random.pick([Role.Text, Role.Text, Role.Text, Role.Echo, Role.Furniture]);
    const [start, baseline] = [length(100, 250), length(100, 220)];
    let [x, from] = [start, source()];
    const words = random.times(1, 8, () => {
      if (random.between(1, 5) === 1) from = source();
      const raised = baseline - random.pick([0, 0, 0, 0, 3.5, -1.5]);
      const box = { y: raised - 0.75 * size, width: length(2, 45), height: size };
      const left = x + random.pick([-0.5, 0, 3, 3, 3, 40]);
      x = left + box.width;
      const known = random.between(1, 6) > 1 ? column += 5 : undefined;
      return word(1, known, left, raised, { ...from, ...box, role });
    });
    return { words, span: span(1, baseline, { ...source(), x: start, width: x - start }) };
  }

  function graphic() {
    const [width, height] = random.pick([[300, 0.4], [0.4, 100], [300, 12], [8, 8], [90, 70]]);
    const box = { x: length(100, 250), y: length(90, 220), width, height };
    return span(1, box.y + height, { ...source(), ...box, role: Role.Graphic });
  }

  for (let document = 0; document < count; document++) {
    yield [1, 2, 3].map((page) => {
      const rows = random.times(0, 14, row);
      const spans = [...rows.map(({ span }) => span), ...random.times(0, 6, graphic)];
      return answers(page, rows.flatMap(({ words }) => words), random.shuffled(spans));
    });
  }
}

/** A click on any glyph gives its answer, and a line with text leads to the first of it. */
export function assertRule(pages: PageAnswers[], reader: Reader, hasColumns: boolean) {
  const seen = new Set<string>();
  for (const { page, glyphs: drawn, words, lines } of pages) {
    const all = Array.from({ length: words.at(-1)?.end ?? 0 }, (_, at) => glyphAt(drawn, at));
    for (const { first, end, source, column = null } of words) {
      const glyphs = all.slice(first, end);
      for (const glyph of glyphs.filter((one) => !all.some((other) => isTwin(one, other)))) {
        const [x, y] = [centreOf(glyph), middleOf(glyph)];
        const [match] = reader.inverse(page, x, y);
        assert.deepEqual(
          { input: normalize(match.input), line: match.line, column: match.column },
          { ...source, column: hasColumns ? column : null },
          `a click at ${x}, ${y} on page ${page} gave ${JSON.stringify(match)}`,
        );
      }
    }
    for (const { source: { input, line }, reason, rows: [row] } of lines) {
      if (reason !== Reason.Text || seen.has(line + input)) continue;
      seen.add(line + input);
      const [place] = reader.forward(input, line);
      assert.equal(place?.page, page, `${input}:${line}`);
      for (const side of place.width === undefined ? [] : ["x", "y", "width", "height"] as const) {
        assert(Math.abs(place[side]! - row[side]) < RESOLUTION, `${side} of ${input}:${line}`);
      }
    }
  }
}

function isTwin(a: Area, b: Area) {
  return a !== b && Math.abs(centreOf(a) - centreOf(b)) < RESOLUTION &&
    Math.abs(middleOf(a) - middleOf(b)) < RESOLUTION;
}
