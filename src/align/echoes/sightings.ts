import { weightOf } from "../../source/fold.ts";
import type { Catalogue, Seed, Stored } from "../../source/stored/catalogue.ts";
import { Output } from "../../source/tex/reading.ts";
import type { Store } from "../../source/tex/stores.ts";
import { LONG_RUN, SHORT_RUN, TELLING } from "../trust.ts";
import { isList, type Sheet, type Site } from "./sheet.ts";

/** Tokens that spell a passage from an index of its print on. */
export interface Spelling {
  token: number;
  count: number;
  index: number;
}

/** Tokens of a page that show a passage, or a part of it. */
export interface Sighting {
  passage: Stored;
  first: number;
  end: number;
  /** Empty for a reference, whose fields a style sets in an order of its own. */
  spellings: Spelling[];
  /** The letters that agree, less those that do not. */
  score: number;
  /** Among sightings of one score, the lowest rank is the likeliest. */
  rank: number;
}

/** The stores that each site may show, likeliest first. */
const SHOWN: Partial<Record<Site, Store[][]>> = {
  heading: [["heading", "entry"], ["caption", "title", "setting"]],
  caption: [["caption", "entry"], ["heading", "setting"]],
  index: [["index"]],
  glossary: [["glossary"], ["setting"]],
  note: [["note"], ["unrecorded"]],
  list: [["heading", "entry", "caption", "index", "glossary", "note"], ["title", "setting"]],
  margin: [["mark"], ["heading", "title"], ["note"], ["entry", "setting"], ["unrecorded"]],
  body: [["title", "note", "glossary"], ["setting"], ["heading", "mark"], ["unrecorded"]],
};

/** The most characters that a command prints, and that a font or a class leaves out, in one place. */
const MOST_INSERTED = 32;
const MOST_OMITTED = 12;

/** The most seeds tried for a page: about a tenth of a second. */
const MOST_SEEDS = 500_000;

/** Every place where open tokens show a passage that their site may show. */
export function sightingsOn(sheet: Sheet, catalogue: Catalogue): Sighting[] {
  const sightings: Sighting[] = [];
  const seenUntil = new Map<Stored, number>();
  for (let token = 0, tried = 0; token < sheet.tokens.length && tried < MOST_SEEDS; token++) {
    if (!sheet.isOpen[token]) continue;
    const shown = SHOWN[sheet.sites[token]!]!;
    for (const seed of catalogue.seedsAt(sheet.text, sheet.starts[token])) {
      tried++;
      const fit = shown.findIndex((stores) => stores.includes(seed.passage.store));
      // The rest of a sighting would only be found again, but the passage may begin anew within it.
      if (fit < 0 || seed.index > 0 && token < (seenUntil.get(seed.passage) ?? 0)) continue;
      const sighting = follow(sheet, token, seed, fit, catalogue);
      if (!sighting) continue;
      sightings.push(sighting);
      seenUntil.set(seed.passage, sighting.end);
    }
  }
  return sightings;
}

/** Reads on in the page and the passage for as long as that gains. */
function follow(
  sheet: Sheet,
  first: number,
  { passage, index: start }: Seed,
  fit: number,
  catalogue: Catalogue,
): Sighting | undefined {
  const { text } = passage.printed;
  let next: Spelling | undefined = {
    token: first,
    count: sheet.spelling(first, text, start),
    index: start,
  };
  if (next.count === 0) return undefined;
  const spellings: Spelling[] = [];
  let best = { score: 0, missed: 0, count: 0, end: first, stop: start };
  for (let [score, missed] = [0, 0]; next && score > best.score - LONG_RUN;) {
    const end: number = next.token + next.count;
    const stop: number = next.index + sheet.length(next.token, end);
    score += weightOf(text.slice(next.index, stop));
    spellings.push(next);
    if (score > best.score) best = { score, missed, count: spellings.length, end, stop };
    // A stray word is not worth a search for the next.
    if (passage.store === "unrecorded" && score < LONG_RUN / 2) break;
    next = resume(sheet, end, text, stop);
    if (!next) break;
    const unexplained = lettersMissed(sheet, passage, end, stop, next);
    missed += unexplained;
    score -= unexplained + 1;
  }

  const { score, missed, count, end, stop } = best;
  const isItem = passage.store !== "unrecorded" && missed <= score / 8 &&
    isAtEdge(passage, start, -1, catalogue) && isAtEdge(passage, stop, 1, catalogue);
  if (score < TELLING && !(isItem && mayStandAlone(sheet, first, passage, start, score))) {
    return undefined;
  }
  // An argument among unrecorded lines is a passage of its own, and has nothing to do with the next.
  if (passage.store === "unrecorded" && passage.text.mayBeKept(passage.printed.offsets[start])) {
    return undefined;
  }
  const isPassedOver = sheet.sites[first] === "body"
    ? passage.form === "short"
    : passage.form === "long" || passage.form === "starred";
  const isWhole = start === 0 && stop === text.length;
  const rank = 4 * (isItem ? fit : fit + 1) + 2 * Number(isPassedOver) + Number(!isWhole);
  return { passage, first, end, spellings: spellings.slice(0, count), score, rank };
}

/** The nearest place after a difference at which the two agree again. */
function resume(sheet: Sheet, from: number, text: string, stop: number): Spelling | undefined {
  let best: Spelling | undefined;
  let least = Infinity;
  for (let token = from; token < sheet.tokens.length; token++) {
    const inserted = sheet.length(from, token);
    if (inserted > Math.min(MOST_INSERTED, least) || sheet.sites[token] !== sheet.sites[from - 1]) {
      break;
    }
    const last = Math.min(stop + MOST_OMITTED, text.length - 1);
    for (let index = stop; index <= last && inserted + index - stop < least; index++) {
      const count = sheet.spelling(token, text, index);
      if (sheet.length(token, token + count) < Math.min(SHORT_RUN, text.length - index)) continue;
      best = { token, count, index };
      least = inserted + index - stop;
    }
  }
  return best;
}

/** The author's letters that the page lacks, and the page's that no command there can have made. */
function lettersMissed(
  sheet: Sheet,
  passage: Stored,
  end: number,
  stop: number,
  next: Spelling,
): number {
  let missed = 0;
  const isInGap = (index: number): boolean => index >= stop && index <= next.index;
  let hasCommand = passage.slots.some(({ index }) => isInGap(index));
  for (let index = stop; index < next.index; index++) {
    if (isTyped(passage, index)) missed++;
    else hasCommand = true;
  }
  const inserted = sheet.length(end, next.token);
  // Unrecorded lines may hold one command after another, each of which is set somewhere else.
  hasCommand &&= passage.store !== "unrecorded" ||
    passage.slots.some(({ index, output }) => isInGap(index) && output >= Output.Symbol);
  // Even a command seldom prints much, and a match that comes after much may be of the next entry.
  return missed + (hasCommand ? Math.floor(inserted / LONG_RUN) : inserted);
}

/** Whether a character of a passage is a letter that stands in the source as itself. */
function isTyped({ text, printed }: Stored, index: number): boolean {
  return /[\p{L}\p{N}=]/u.test(text.text[printed.offsets[index]]);
}

/** Whether only symbols lie between an index and the next edge in a direction. */
function isAtEdge(passage: Stored, index: number, step: 1 | -1, catalogue: Catalogue): boolean {
  const edges = catalogue.edgesOf(passage);
  while (!edges.has(index) && !isTyped(passage, step > 0 ? index : index - 1)) index += step;
  return edges.has(index);
}

/** A list shows nothing but stored text. Elsewhere a letter, a number or a key is a coincidence. */
function mayStandAlone(
  sheet: Sheet,
  token: number,
  passage: Stored,
  start: number,
  score: number,
): boolean {
  if (isList(sheet.sites[token])) return true;
  const isKey = passage.store === "setting" && score < LONG_RUN &&
    /[a-z]/.test(passage.text.text[passage.printed.offsets[start]]);
  return !isKey && score >= SHORT_RUN + Number(!sheet.hasLetters(token));
}
