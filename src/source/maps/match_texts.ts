import { type Item, Pairing } from "./pairing.ts";
import type { Block, Segment, Stretch } from "./text_map.ts";

export interface MatchOptions {
  /** The parts to compare. Default: all of both. */
  scope?: Block;
  /** For a generated text `a`: whether a character is a key or a comment, which is not compared. */
  isHidden?: (offset: number) => boolean;
}

/** A command, a word, or any other character but a brace. Ideographs each stand alone. */
const WORD =
  /\\[a-zA-Z@]+|[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]|(?:(?![\u3040-\u9fff])[\p{L}\p{N}\p{M}])+|[^\s{}~]/gu;
const LINE = /\S(?:[^\r\n]*\S)?/g;

/** So many words and letters in a row are the same passage, wherever they stand. */
const PASSAGE = { words: 4, letters: 16 };

/** Unmatched text beyond this length is a rewrite. Its words are not compared, to bound the time. */
const MOST_COMPARED = 2 ** 20;

/**
 * The characters that two texts share: first whole lines, then the words of the other lines, and
 * last the letters of a word that was corrected.
 */
export function matchTexts(a: string, b: string, options: MatchOptions = {}): Segment[] {
  const { scope = { a: [0, a.length], b: [0, b.length] }, isHidden } = options;
  const [head, tail, rest] = trimSharedLines(a, b, scope);
  const lines = [itemsOf(a, rest.a, LINE), itemsOf(b, rest.b, LINE)] as const;
  const byLine = new Pairing(...lines);
  byLine.pairUnique(1, 1);
  byLine.extend();

  let [itemsA, itemsB] = [splitUnpaired(a, lines[0]), splitUnpaired(b, lines[1])];
  if (isHidden) {
    // Each text has markup of its own, which would break up every run.
    itemsA = itemsA.filter(({ from, partner }) => partner || !isHidden(from));
    [itemsA, itemsB] = [sharedWith(itemsA, itemsB), sharedWith(itemsB, itemsA)];
  }
  const byWord = new Pairing(itemsA, itemsB);
  byWord.pairUnique(PASSAGE.words, PASSAGE.letters);
  byWord.extend();
  byWord.diffGaps();
  const corrections = isHidden ? [] : [...byWord.gaps()].flatMap(correctedLetters);
  return [head, ...segmentsOf(a, b, itemsA), ...corrections, tail].filter(({ length }) =>
    length > 0
  );
}

/** Most edits leave nearly all of a text alone, which is quickest to see character by character. */
function trimSharedLines(a: string, b: string, scope: Block): [Segment, Segment, Block] {
  const [[fromA, toA], [fromB, toB]] = [scope.a, scope.b];
  const most = Math.min(toA - fromA, toB - fromB);
  let head = 0;
  while (head < most && a.charCodeAt(fromA + head) === b.charCodeAt(fromB + head)) head++;
  if (head < Math.max(toA - fromA, toB - fromB)) {
    while (head > 0 && a[fromA + head - 1] !== "\n") head--;
  }
  let tail = 0;
  while (head + tail < most && a.charCodeAt(toA - tail - 1) === b.charCodeAt(toB - tail - 1)) {
    tail++;
  }
  while (tail > 0 && (a[toA - tail - 1] !== "\n" || b[toB - tail - 1] !== "\n")) tail--;
  return [
    { a: fromA, b: fromB, length: head },
    { a: toA - tail, b: toB - tail, length: tail },
    { a: [fromA + head, toA - tail], b: [fromB + head, toB - tail] },
  ];
}

function itemsOf(text: string, [from, to]: Stretch, pattern: RegExp, items: Item[] = []): Item[] {
  const part = text.slice(from, to);
  for (let match = pattern.exec(part); match; match = pattern.exec(part)) {
    const start = from + match.index;
    items.push({
      key: match[0],
      from: start,
      to: start + match[0].length,
      partner: undefined,
      index: 0,
    });
  }
  return items;
}

function splitUnpaired(text: string, lines: Item[]): Item[] {
  const items: Item[] = [];
  let compared = 0;
  for (const line of lines) {
    if (line.partner || (compared += line.key.length) > MOST_COMPARED) items.push(line);
    else itemsOf(text, [line.from, line.to], WORD, items);
  }
  return items;
}

function sharedWith(items: Item[], others: Item[]): Item[] {
  const keys = new Set(others.map(({ key }) => key));
  return items.filter(({ key }) => keys.has(key));
}

/** Neighbouring pairs make one segment where the texts between them are the same too. */
function segmentsOf(a: string, b: string, items: Item[]): Segment[] {
  const segments: Segment[] = [];
  let last: Segment | undefined;
  let lastIndex = 0;
  for (const { from, to, partner } of items) {
    if (!partner) continue;
    const length = Math.min(to - from, partner.to - partner.from);
    const continues = last && partner.index === lastIndex + 1 &&
      partner.from - last.b === from - last.a &&
      a.slice(last.a + last.length, from) === b.slice(last.b + last.length, partner.from);
    if (continues) last!.length = from + length - last!.a;
    else segments.push(last = { a: from, b: partner.from, length });
    lastIndex = partner.index;
  }
  return segments;
}

/** The start and the end of a word that took another's place, if they are most of it. */
function correctedLetters([[a, ...restA], [b, ...restB]]: [Item[], Item[]]): Segment[] {
  if (restA.length + restB.length > 0) return [];
  const most = Math.min(a.key.length, b.key.length);
  let [head, tail] = [0, 0];
  while (head < most && a.key[head] === b.key[head]) head++;
  while (head + tail < most && a.key.at(-1 - tail) === b.key.at(-1 - tail)) tail++;
  if (2 * (head + tail) <= Math.max(a.key.length, b.key.length)) return [];
  return [{ a: a.from, b: b.from, length: head }, { a: a.to - tail, b: b.to - tail, length: tail }];
}
