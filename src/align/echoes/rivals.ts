// Which of several passages with the same text an entry shows. Each rule only narrows the choice.

import { distanceOutside } from "../../index/rectangles.ts";
import type { Catalogue, Stored } from "../../source/stored/catalogue.ts";
import { TELLING } from "../trust.ts";
import type { Entry } from "./entries.ts";
import { isList, type Sheet } from "./sheet.ts";
import type { Sighting } from "./sightings.ts";

/** A line's records may be a page from where TeX wrote its entry. */
const PAGE_SLACK = 1;

/** Narrows each entry's rivals, and drops those entries that can show none of them. */
export function narrow(
  entries: Entry[],
  sheet: Sheet,
  page: number,
  catalogue: Catalogue,
): Entry[] {
  return [...Map.groupBy(entries, ({ first }) => sheet.sites[first])].flatMap(([site, group]) => {
    if (site === "index" || site === "list") group = inIndex(group, sheet);
    for (const entry of group) entry.rivals = distinct(entry.rivals);
    byNeighbour(group, sheet);
    if (isList(site)) byPageNumber(group, sheet, catalogue);
    byOrder(group.filter((entry) => isOrdered(entry, isList(site))), catalogue);
    return isList(site) ? group : inForce(group, page, catalogue);
  });
}

/** Whether an entry's rivals are one text, or all make the same entry of the index. */
export function isDecided({ rivals }: Entry): boolean {
  const key = rivals[0].passage.level?.key;
  return rivals.length === 1 ||
    key !== undefined && rivals.every(({ passage }) => passage.level?.key === key);
}

/** The page numbers that follow an entry, each with its token. */
export function pageNumbersOf(
  { end, to }: Entry,
  { tokens }: Sheet,
): [token: number, number: number][] {
  return tokens.slice(end, to).flatMap(({ text }, step): [number, number][] =>
    /^\d+[a-z]{0,2}$/.test(text) ? [[end + step, parseInt(text)]] : []
  );
}

/** What to add to a printed page number to get the page: what most of the plain entries agree on. */
export function pageShiftOf(entries: Entry[], sheet: Sheet, catalogue: Catalogue): number {
  const votes = new Map([[0, 0.5]]);
  for (const entry of entries) {
    const pages = entry.rivals.length === 1 && catalogue.pagesOf(entry.rivals[0].passage);
    const [, number] = pageNumbersOf(entry, sheet).at(-1) ?? [];
    if (!pages || number === undefined) continue;
    for (const page of new Set(pages)) {
      votes.set(page - number, (votes.get(page - number) ?? 0) + 1);
    }
  }
  return [...votes].reduce((best, vote) => vote[1] > best[1] ? vote : best)[0];
}

/** Those of some items whose passage is nearest to one of some pages, if any is near. */
export function nearestTo<Item>(
  pages: number[],
  items: readonly Item[],
  passageOf: (item: Item) => Stored,
  catalogue: Catalogue,
): Item[] {
  const distances = items.map((item) => {
    const range = catalogue.pagesOf(passageOf(item));
    return range ? Math.min(...pages.map((page) => distanceOutside(page, ...range))) : Infinity;
  });
  const least = distances.reduce((a, b) => Math.min(a, b), PAGE_SLACK);
  return items.filter((_, at) => distances[at] <= least);
}

function prefer(entry: Entry, isLikely: (rival: Sighting) => boolean): void {
  const likely = entry.rivals.filter(isLikely);
  if (likely.length > 0) entry.rivals = likely;
}

/** One command may keep a text twice, and a macro may hand one argument to several commands. */
function distinct(rivals: Sighting[]): Sighting[] {
  const seen = new Set<string>();
  return rivals.filter(({ passage: { source, at, level } }) => {
    const key = `${at} ${level?.key} ${source.path}`;
    return !seen.has(key) && seen.add(key);
  });
}

/** A subentry stands under its parent, and only a parent stands without a page. */
function inIndex(entries: Entry[], sheet: Sheet): Entry[] {
  // A page may open amid subentries, whose parent is on the page before.
  const opensIndented = entries.some(({ from }) =>
    sheet.left(from) < sheet.left(entries[0].from) - 1
  );
  let above: string[] | undefined;
  return entries.filter((entry) => {
    if (!entry.rivals.some(({ passage }) => passage.level)) return true;
    if (entry.to === entry.end) {
      entry.rivals = entry.rivals.filter(({ passage: { level } }) => level?.hasChild ?? true);
      if (entry.rivals.length === 0) return false;
    }
    const isUnder = (parent: string | undefined): boolean =>
      parent !== undefined &&
      !!above?.some((key) => key === parent || key.startsWith(`${parent}!`));
    if (entry.rivals.some(({ passage }) => isUnder(passage.level?.parent))) {
      prefer(entry, ({ passage }) => isUnder(passage.level?.parent));
    } else if (above || !opensIndented) {
      prefer(entry, ({ passage }) => passage.level?.parent === undefined);
    }
    above = [...new Set(entry.rivals.flatMap(({ passage }) => passage.level?.key ?? []))];
    return true;
  });
}

/** The arguments of one command are set together, as a name and a rank, or a term and its meaning. */
function byNeighbour(entries: Entry[], sheet: Sheet): void {
  entries.forEach((entry, at) => {
    const sure = [entries[at - 1], entries[at + 1]]
      .filter((other) => other?.rivals.length === 1 && sheet.isOneRow(other.first, entry.first))
      .map(({ rivals: [{ passage }] }) => passage);
    prefer(
      entry,
      ({ passage }) =>
        sure.some(({ source, at }) => source === passage.source && at === passage.at),
    );
  });
}

function byPageNumber(entries: Entry[], sheet: Sheet, catalogue: Catalogue): void {
  if (entries.every(isDecided)) return;
  const shift = pageShiftOf(entries, sheet, catalogue);
  for (const entry of entries.filter((entry) => !isDecided(entry))) {
    const pages = pageNumbersOf(entry, sheet).map(([, number]) => number + shift);
    const nearest = nearestTo(pages, entry.rivals, ({ passage }) => passage, catalogue);
    if (nearest.length > 0) entry.rivals = nearest;
  }
}

/** Indexes and glossaries are sorted, and a running head shows no more than a heading or two. */
function isOrdered({ rivals: [{ passage: { store } }] }: Entry, isInList: boolean): boolean {
  return store === "note" || store === "reference" ||
    isInList && store !== "index" && store !== "glossary";
}

/**
 * A list keeps the order of its passages. Between two sure entries the choice is made if the earliest
 * and the latest that fit agree. Where the page begins or ends, the list goes on with the nearest.
 */
function byOrder(entries: Entry[], catalogue: Catalogue): void {
  const compare = (a: Stored, b: Stored): number => {
    if (a.source === b.source) return a.from - b.from;
    return (catalogue.pagesOf(a)?.[1] ?? NaN) - (catalogue.pagesOf(b)?.[1] ?? NaN) || 0;
  };
  function walk(open: Entry[], from: Stored | undefined, step: 1 | -1): (Sighting | undefined)[] {
    return open.map(({ rivals }) => {
      // A reference may take several paragraphs.
      const follows = ({ passage }: Sighting): boolean =>
        !from ||
        (passage === from ? passage.store === "reference" : step * compare(passage, from) >= 0);
      const [next] = rivals.filter(follows).sort((a, b) => step * compare(a.passage, b.passage));
      from = next?.passage ?? from;
      return next;
    });
  }
  for (let first = 0, end = 0; first < entries.length; first = ++end) {
    while (end < entries.length && !isDecided(entries[end])) end++;
    const open = entries.slice(first, end);
    const [before, after] = [entries[first - 1], entries[end]].map((entry) =>
      entry?.rivals[0].passage
    );
    const earliest = walk(open, before, 1);
    const latest = walk(open.toReversed(), after, -1).reverse();
    open.forEach((entry, at) => {
      const agreed = earliest[at] === latest[at] ? latest[at] : undefined;
      const chosen = !before === !after ? agreed : before ? earliest[at] : latest[at];
      if (chosen) entry.rivals = [chosen];
    });
  }
}

/**
 * Outside a list, a page shows what its commands were last given. A lone heading that is not is a
 * class's own, such as "Abstract". Among others it is of a navigation bar or an outline.
 */
function inForce(entries: Entry[], page: number, catalogue: Catalogue): Entry[] {
  const isInForce = ({ passage }: Sighting): boolean => catalogue.isInForce(passage, page);
  const pageOf = ({ passage }: Sighting): number => catalogue.pagesOf(passage)?.[1] ?? 0;
  for (const entry of entries.filter((entry) => !isDecided(entry))) {
    prefer(entry, isInForce);
    const latest = new Map<string, number>();
    for (const rival of entry.rivals.filter(isInForce)) {
      const { command } = rival.passage;
      latest.set(command, Math.max(latest.get(command) ?? 0, pageOf(rival)));
    }
    prefer(entry, (rival) => pageOf(rival) >= (latest.get(rival.passage.command) ?? 0));
  }
  const [heading, other] = entries.filter(({ rivals }) => rivals[0].passage.store === "heading");
  const isStray = heading && !other &&
    !heading.rivals.some((rival) => rival.score >= TELLING || isInForce(rival));
  return isStray ? entries.filter((entry) => entry !== heading) : entries;
}
