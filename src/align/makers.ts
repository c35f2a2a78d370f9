import { firstIndex, lowerBound } from "../binary_search.ts";
import type { SourceText } from "../source/source_text.ts";
import { type Attribution, attributionNear, type Attributions } from "./alignment.ts";
import type { Clue } from "./clues.ts";
import type { Token } from "./tokens.ts";

/** A command that may print a heading, a bullet or a closing sign. */
interface Maker {
  offset: number;
  /** `begin`, `end`, `item` or the like, and the environment's name if it has one. */
  command: string;
  name: string;
}

const COMMAND = /\\([a-zA-Z]+)(?:(?<=\\begin|\\end)\s*\{([^{}*]*))?/y;

/** Environments that only arrange what is in them. */
const ARRANGING =
  /^(?:document|itemize|enumerate|description|center|flush\w+|columns?|frame|over\w+|\w+env|figure|table|quot\w+)$/;

/**
 * In a block that TeX read whole, such as a frame, all bears the closing line. So text that opens a
 * row there and matches nothing is credited to a command that stands between its neighbours.
 */
export function creditMakers(
  attributions: Attributions,
  tokens: Token[],
  clues: (Clue | undefined)[],
  rows: number[],
): void {
  let [previous, next] = [-1, -1];
  for (let first = 0, end = 1; first < tokens.length; first = end++) {
    const clue = clues[first];
    const opensRow = first === 0 || rows[first] !== rows[first - 1];
    if (attributions[first] || !opensRow || !clue || !("window" in clue)) continue;
    const { source, after, line } = clue.window;
    const text = line - after > 1 && source.text();
    if (!text || text.fetchesOn(line)) continue;
    while (rows[end] === rows[first] && clues[end] === clue && !attributions[end]) end++;

    if (next < first) {
      previous = exactFrom(attributions, first - 1, -1);
      next = exactFrom(attributions, first, 1);
    }
    const inSource = (token: number): Attribution | undefined =>
      attributions[token]?.source === source ? attributions[token] : undefined;
    const makers = makersBetween(text, inSource(previous), inSource(next))
      .filter(({ offset }) => offset >= text.startOf(after + 1) && offset < text.startOf(line + 1));
    const isBlock = makers.every(({ offset, command }) =>
      offset < text.startOf(line) || command === "end"
    );
    if (!isBlock) continue;
    const maker = rows[next] === rows[first]
      ? makers.findLast(({ command }) => command === "item" || command === "begin")
      : makerOfRow(tokens.slice(first, end), makers);
    for (let token = first; maker && token < end; token++) {
      attributions[token] = attributionNear({ source, text }, maker.offset, tokens[token]);
    }
  }
}

/** The nearest token with an exact attribution in one direction, or the place beyond the last. */
function exactFrom(attributions: Attributions, token: number, step: 1 | -1): number {
  while (token >= 0 && token < attributions.length && attributions[token]?.evidence !== "exact") {
    token += step;
  }
  return token;
}

/** The commands right after one piece of text, and those right before another. */
function makersBetween(
  text: SourceText,
  previous: Attribution | undefined,
  following: Attribution | undefined,
): Maker[] {
  const { slots, printed: { anchors } } = text.read();
  const indices = [previous?.end, following?.offsets[0]]
    .flatMap((offset) => offset === undefined ? [] : lowerBound(anchors, offset));
  return [...new Set(indices)].flatMap((index) => {
    const slotAt = (least: number): number =>
      firstIndex(slots.length, (at) => slots[at].index >= least);
    return slots.slice(slotAt(index), slotAt(index + 1));
  }).flatMap(({ offset }) => {
    COMMAND.lastIndex = offset;
    const [, command, name = command] = COMMAND.exec(text.text) ?? [];
    return command ? [{ offset, command, name: name.toLowerCase() }] : [];
  });
}

/** A heading is made where its environment begins, and a sign such as a proof's where one ends. */
function makerOfRow(tokens: Token[], makers: Maker[]): Maker | undefined {
  const wanted = tokens.some(({ isWord }) => isWord) ? "begin" : "end";
  const printing = makers.filter(({ name }) => !ARRANGING.test(name));
  const likely = printing.filter(({ command }) => command === wanted);
  const others = printing.filter(({ command }) =>
    command !== "begin" && command !== "end" && command !== "pause"
  );
  return likely.find(({ name }) => tokens.some(({ text }) => text.startsWith(name))) ??
    likely.at(wanted === "begin" ? -1 : 0) ?? (others.length === 1 ? others[0] : undefined);
}
