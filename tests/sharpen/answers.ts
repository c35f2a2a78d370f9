// Pages of answers written by hand, and the file that they make.

import { concat } from "../../src/format/bytes.ts";
import type { Rectangle } from "../../src/index/query.ts";
import { joinRows } from "../../src/index/rectangles.ts";
import { Role } from "../../src/index/spans.ts";
import { GEOMETRY_FIELDS } from "../../src/pdf/glyphs.ts";
import { type PageAnswers, Reason, type SourceLine } from "../../src/search/placed_word.ts";
import { divide, rectangleOf } from "../../src/sharpen/areas.ts";
import { layOut } from "../../src/sharpen/layout.ts";
import { type Heading, sharpenedText } from "../../src/sharpen/sharpened_text.ts";

export const MAIN = "/book/main.tex";

/** A word of 10-point text, 20 wide. */
export function word(
  line: number,
  column: number | undefined,
  x: number,
  baseline: number,
  more = {},
) {
  const box = { x, y: baseline - 7.5, width: 20, height: 10, baseline };
  return { ...box, input: MAIN, line, column, role: Role.Text as number, ...more };
}

/** A whole row of text from 100 to 400, as the records have it. */
export function span(line: number, baseline: number, more = {}) {
  const box = { x: 100, y: baseline - 7, width: 300, height: 9, baseline };
  const row = { rowLeft: 100, rowRight: 400 };
  return { ...box, ...row, input: MAIN, line, further: 0, role: Role.Text as number, ...more };
}

function areaOf({ x, y, width, height }: Rectangle) {
  return { left: x, right: x + width, top: y, bottom: y + height };
}

export function answers(
  page: number,
  words: ReturnType<typeof word>[],
  spans: ReturnType<typeof span>[] = [],
) {
  const sources = new Map<string, SourceLine>();
  function sourceOf({ input, line }: SourceLine) {
    if (!sources.has(line + input)) sources.set(line + input, { input, line });
    return sources.get(line + input)!;
  }
  const geometry: number[] = [];
  const placed = words.map((word) => {
    const area = areaOf(word);
    const first = geometry.length / GEOMETRY_FIELDS;
    for (const { left, right } of divide(area.left, area.right, 5)) {
      geometry.push(left, area.top, right, area.bottom, word.baseline);
    }
    return {
      ...word,
      ...area,
      first,
      end: geometry.length / GEOMETRY_FIELDS,
      source: sourceOf(word),
    };
  });
  const found = Map.groupBy(placed.filter(({ column }) => column), ({ source }) => source);
  const lines = [...found].map(([source, words]) => {
    const own = words.filter(({ role }) => role === Role.Text);
    const shown = (own.length > 0 ? own : words).map(rectangleOf);
    return { source, reason: own.length > 0 ? Reason.Text : Reason.Echo, rows: joinRows(shown) };
  });
  return {
    page,
    glyphs: { geometry: new Float32Array(geometry) },
    words: placed,
    lines,
    spans: spans.map((span) => ({ ...span, ...areaOf(span), source: sourceOf(span) })),
    shipout: sourceOf({ input: MAIN, line: 900 }),
  } as unknown as PageAnswers;
}

export function fileOf(pages: PageAnswers[], heading: Partial<Heading> = {}) {
  const whole = { folder: "/book", inputs: [MAIN], edited: [], hasColumns: true, ...heading };
  return concat([...sharpenedText(whole, pages.map(layOut))]);
}

/** What each reader should make of a frame, a figure, a formula, contents and a running head. */
export const SAMPLE = [
  answers(1, [
    word(5, 10, 100, 100, { role: Role.Echo }),
    word(5, undefined, 390, 100, { role: Role.Echo, width: 10 }),
  ], [
    span(1, 100, { input: "/book/main.toc" }),
  ]),
  answers(2, [
    word(5, 10, 100, 50, { role: Role.Furniture }),
    word(5, 10, 100, 100),
    word(7, undefined, 100, 120, { width: 8 }),
    word(7, 7, 120, 120),
    word(7, 12, 143, 120),
    word(8, 1, 166, 120),
    word(9, 1, 100, 132, { width: 6 }),
    word(9, 3, 106, 134, { width: 4, y: 129, height: 7 }),
    word(9, 4, 110, 132, { width: 6 }),
    word(9, 6, 116, 134, { width: 4, y: 129, height: 7 }),
    word(14, 1, 100, 420),
    word(14, undefined, 380, 50, { role: Role.Furniture }),
  ], [
    span(900, 50, { role: Role.Furniture, width: 20 }),
    span(900, 50, { role: Role.Furniture, x: 380, width: 20 }),
    span(10, 100, { width: 20 }),
    span(10, 120, { width: 86 }),
    span(10, 132, { width: 20 }),
    span(12, 400, { role: Role.Graphic, y: 200, height: 200, width: 200 }),
    span(14, 420, { width: 20 }),
    span(16, 440),
    span(900, 700, { role: Role.Furniture, x: 245, width: 10 }),
  ]),
];

/** Clicks on `SAMPLE`, each with its line and its column if it is on a word. */
export const CLICKS: [
  what: string,
  page: number,
  x: number,
  y: number,
  line: number,
  column?: number,
][] = [
  ["an entry of the contents", 1, 110, 97, 5, 10],
  ["that entry's page number", 1, 395, 97, 5],
  ["a running head", 2, 110, 47, 5, 10],
  ["a bullet", 2, 104, 117, 7],
  ["the end of a word", 2, 139.5, 117, 7, 7],
  ["the start of the next", 2, 143.5, 117, 7, 12],
  ["the space between two rows", 2, 150, 123.2, 7, 12],
  ["another line on the row", 2, 170, 117, 8, 1],
  ["a symbol between two subscripts", 2, 113, 131, 9, 4],
  ["a subscript", 2, 118, 133, 9, 6],
  ["the corner of a figure", 2, 104, 396, 12],
  ["text that is in no source", 2, 250, 437, 16],
  ["the page number", 2, 250, 697, 900],
];
