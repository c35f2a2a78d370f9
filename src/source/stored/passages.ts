import { firstIndex, lowerBound } from "../../binary_search.ts";
import type { SourceText } from "../source_text.ts";
import { type Input, textOf, type Token } from "../tex/input.ts";
import { readTokens } from "../tex/reader.ts";
import type { Print } from "../tex/reading.ts";
import type { Bookmark, Store, Storing } from "../tex/stores.ts";

/** A piece of a source that is kept for later, as it prints. */
export interface Passage extends Print {
  store: Store;
  /** The command that keeps it, and where that or the macro around it is written. */
  command: string;
  at: number;
  /** Where the text is written. */
  from: number;
  to: number;
  /** A list takes the `"short"` form in place of the `"long"` one, and leaves a starred one out. */
  form: "short" | "plain" | "long" | "starred";
  level?: IndexLevel;
}

/** Where a passage stands in the index. */
export interface IndexLevel {
  /** The same for all commands that make this entry, and for its parent's key followed by `!`. */
  key: string;
  parent: string | undefined;
  /** Whether the command goes on to a subentry, and so gives this one no page. */
  hasChild: boolean;
}

/** What the command at a bookmark keeps. `input` is of the same text, and is moved. */
export function passagesAt(
  bookmark: Bookmark,
  { store, keys, texts, hasShortForm }: Storing,
  input: Input,
  text: SourceText,
): Passage[] {
  const passages: Passage[] = [];
  function add(tokens: Token[], form: Passage["form"], level?: IndexLevel): void {
    const print = readTokens(text.text, tokens, text.read().definitions);
    const { offsets, anchors } = print.printed;
    if (offsets.length === 0) return;
    const [from, to] = [offsets.reduce((a, b) => Math.min(a, b)), anchors.at(-1)! + 1];
    const { command, offset: at } = bookmark;
    passages.push({ ...print, store, command, at, from, to, form, level });
  }

  input.returnTo(bookmark.arguments);
  // Beamer's overlays.
  input.enclosed("<", ">");
  let form: Passage["form"] = input.take("*") ? "starred" : "plain";
  let option: Token[] | undefined;
  for (let taken = 0; taken < keys + texts; taken++) {
    for (
      let next;
      (next = input.enclosed("[", "]"));
      form = hasShortForm && form === "plain" ? "long" : form
    ) {
      option = next;
      if (hasShortForm) add(option, "short");
    }
    const tokens = input.enclosed("{", "}");
    if (!tokens) break;
    if (store === "index") {
      for (const [printed, level] of levelsOf(tokens, textOf(option))) add(printed, form, level);
    } else if (taken >= keys) add(tokens, form);
  }
  return passages;
}

/** Reads makeindex's `sort@printed!subentry|format`, in which `"` quotes a character. */
function levelsOf(tokens: Token[], index: string): [printed: Token[], IndexLevel][] {
  const levels: [Token[], IndexLevel][] = [];
  let [printed, key, depth]: [Token[], string, number] = [[], `${index}:`, 0];
  let parent: string | undefined;
  for (let at = 0; at <= tokens.length; at++) {
    const mark = depth === 0 ? tokens[at]?.text ?? "|" : undefined;
    if (mark === "!" || mark === "|") {
      levels.push([printed, { key, parent, hasChild: mark === "!" }]);
      if (mark === "|") break;
      [printed, parent, key] = [[], key, `${key}!`];
      continue;
    }
    const token = tokens[tokens[at]?.text === '"' ? ++at : at];
    if (!token) continue;
    key += token.text;
    depth += token.text === "{" ? 1 : token.text === "}" ? -1 : 0;
    // The lexer takes `@` for a letter, as a package does.
    const [, afterSort] = token.text.split(/(?<=^\\[a-zA-Z]+)@/);
    if (mark === "@") printed = [];
    else if (afterSort === undefined) printed.push(token);
    else {
      const start = token.offset + token.text.length - afterSort.length;
      printed = [...afterSort].map((text, step) => ({ text, offset: start + step }));
    }
  }
  return levels;
}

/** A stretch of a text, as it prints where it stands. */
export function passageBetween(text: SourceText, store: Store, from: number, to: number): Passage {
  const { printed: { text: whole, offsets, anchors }, slots } = text.read();
  const [first, end] = [lowerBound(anchors, from), lowerBound(anchors, to)];
  const slotAt = (index: number): number =>
    firstIndex(slots.length, (at) => slots[at].index >= index);
  return {
    printed: {
      text: whole.slice(first, end),
      offsets: offsets.subarray(first, end),
      anchors: anchors.subarray(first, end),
    },
    slots: slots.slice(slotAt(first), slotAt(end)).map((slot) => ({
      ...slot,
      index: slot.index - first,
    })),
    store,
    command: "",
    at: from,
    from,
    to,
    form: "plain",
  };
}
