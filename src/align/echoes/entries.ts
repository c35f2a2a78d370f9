import { Role } from "../../index/spans.ts";
import type { Stored } from "../../source/stored/catalogue.ts";
import type { Attribution } from "../alignment.ts";
import { LONG_RUN, TELLING } from "../trust.ts";
import { isList, type Sheet } from "./sheet.ts";
import type { Sighting } from "./sightings.ts";

/** Tokens that show stored text, with all the passages that they show equally well. */
export interface Entry {
  first: number;
  end: number;
  rivals: Sighting[];
  /** The same with what goes with them: a number before, and leaders and page numbers after. */
  from: number;
  to: number;
}

/** Shares a page out among its sightings, best first. The result is in the page's order. */
export function entriesOf(sheet: Sheet, sightings: Sighting[]): Entry[] {
  const owners: (Entry | undefined)[] = new Array(sheet.tokens.length).fill(undefined);
  for (const sighting of sightings.toSorted((a, b) => b.score - a.score || a.rank - b.rank || 0)) {
    const { first, end, score, rank } = sighting;
    const owner = owners[first];
    if (owner?.first === first && owner.end === end) {
      if (score === owner.rivals[0].score && rank === owner.rivals[0].rank) {
        owner.rivals.push(sighting);
      }
    } else if (
      !owners.slice(first, end).some(Boolean) && isMostlyOpen(sheet, sighting) &&
      !isQuoted(sheet, sighting)
    ) {
      owners.fill({ first, end, rivals: [sighting], from: first, to: end }, first, end);
    }
  }
  const entries = owners.filter((entry, token): entry is Entry => entry?.first === token)
    .filter((entry) => standsApart(sheet, entry, owners));
  entries.forEach((entry, at) => {
    // The next entry's row is its own from the start, though it may be all digits.
    let next = entries[at + 1]?.first ?? owners.length;
    if (!sheet.isOneRow(entry.end - 1, next)) next -= besideOf(sheet, next, -1).length;
    while (entry.to < next && goesWith(sheet, entry, entry.to, -1)) entry.to++;
    while (entry.from > (entries[at - 1]?.to ?? 0) && goesWith(sheet, entry, entry.from - 1, 1)) {
      entry.from--;
    }
  });
  return entries;
}

function isMostlyOpen(sheet: Sheet, { first, end }: Sighting): boolean {
  let open = 0;
  for (let token = first; token < end; token++) {
    if (sheet.isOpen[token]) open += sheet.length(token, token + 1);
  }
  return 2 * open > sheet.length(first, end);
}

/** An abstract may quote the title, and the labels have then matched all of the longer text. */
function isQuoted({ near, sites }: Sheet, { first, end, score, passage }: Sighting): boolean {
  const isInPassage = ({ source, offsets: [offset] }: Attribution): boolean =>
    source === passage.source && offset >= passage.at && offset < passage.to;
  return sites[first] === "body" &&
    near.slice(first, end).every((one) =>
      one?.evidence === "exact" && one.inWindow && one.runWeight >= score + LONG_RUN &&
      !isInPassage(one)
    );
}

/** A short passage within other words is a coincidence, as "Results" is in "Results of the trial". */
function standsApart(
  sheet: Sheet,
  entry: Entry,
  owners: (Entry | undefined)[],
): boolean {
  const { first, end, rivals } = entry;
  const [{ score, passage: { store } }] = rivals;
  const site = sheet.sites[first];
  // A single letter or a Roman numeral is the entry's number.
  const isWord = (token: number): boolean =>
    !owners[token] && /^(?![ivxlc]+$)\p{L}{2}/u.test(sheet.tokens[token].text);
  if (isList(site) && isLeaderOrNumber(sheet, entry, owners)) return false;
  if (site === "index") {
    return startsRow(sheet, first) && !(sheet.adjoin(end - 1, end) && isWord(end));
  }
  const isSetElsewhere = store === "heading" || store === "mark";
  if (site === "body" && isSetElsewhere) {
    // A heading that was set where it stands is not the class's own "References" further on.
    if (rivals.every(({ passage }) => isSetInPlace(passage))) return false;
    // As on a section's own slide: it has its rows to itself, but for a word such as "Part".
    const others = [...besideOf(sheet, first, -1), ...besideOf(sheet, end - 1, 1)].filter(isWord);
    if (others.length > 1 || others.some((token) => token >= end)) return false;
  }
  if (score >= TELLING || store === "reference") return true;
  if (site === "body" && store === "glossary") {
    // A term opens its row, and its meaning follows it. Anywhere else it is a word like others.
    const follows = besideOf(sheet, first, -1).some((token) =>
      owners[token]?.rivals[0].passage.store === store
    );
    if (!startsRow(sheet, first) && !follows) return false;
  }
  if (site === "body" && (isSetElsewhere || score < LONG_RUN)) {
    // A theorem's heading, or the "Figure" of a caption, is made by the text on its row.
    const hasOwnText = [...besideOf(sheet, first, -1), ...besideOf(sheet, first, 1)]
      .some((token) => !sheet.isOpen[token] && sheet.hasLetters(token));
    if (hasOwnText || sheet.near[first]?.evidence === "name") return false;
  }
  if (!isList(site) && !isSetElsewhere && score >= LONG_RUN) return true;
  // A command at either end of a heading, such as a logo, may print a word.
  const [{ passage: { slots, printed } }] = rivals;
  const hasCommandAt = (index: number): boolean =>
    site !== "body" && isSetElsewhere && slots.some((slot) => slot.index === index);
  return (hasCommandAt(0) || !(sheet.adjoin(first - 1, first) && isWord(first - 1))) &&
    (hasCommandAt(printed.text.length) || !(sheet.adjoin(end - 1, end) && isWord(end)));
}

function isSetInPlace({ store, source, text, from }: Stored): boolean {
  return store === "heading" && source.lines.placesOf(text.lineAt(from), Role.Text).length > 0;
}

/** Some passage always prints a dot or a digit. It is an entry only if it is all that its row lists. */
function isLeaderOrNumber(
  sheet: Sheet,
  { first, end, rivals: [{ passage: { store } }] }: Entry,
  owners: (Entry | undefined)[],
): boolean {
  const texts = sheet.tokens.slice(first, end).map(({ text }) => text);
  if (store === "glossary" || !texts.every(isPaging)) return false;
  if (store === "index") return !startsRow(sheet, first);
  return store === "title" || store === "setting" || texts.every((text) => text === ".") ||
    [...besideOf(sheet, first, -1), ...besideOf(sheet, end - 1, 1)]
      .some((token) => owners[token] && !isPaging(sheet.tokens[token].text));
}

/** The rest of a token's row, in one direction. */
function besideOf(sheet: Sheet, token: number, step: 1 | -1): number[] {
  const others: number[] = [];
  for (let at = token + step; sheet.isOneRow(token, at); at += step) others.push(at);
  return others;
}

/** Some styles put a dash before a subentry. */
function startsRow(sheet: Sheet, token: number): boolean {
  return besideOf(sheet, token, -1).every((other) => /^[-.,*•]+$/.test(sheet.tokens[other].text));
}

/** `inwards` is the step from a token towards the entry. */
function goesWith(sheet: Sheet, entry: Entry, token: number, inwards: 1 | -1): boolean {
  const site = sheet.sites[entry.first];
  if (sheet.sites[token] !== site || !sheet.isOpen[token]) return false;
  const [a, b] = inwards > 0 ? [token, token + 1] : [token - 1, token];
  if (site === "margin") return sheet.adjoin(a, b);
  if (site === "body") {
    const isListed = entry.rivals[0].passage.store === "heading";
    return isListed && sheet.isOneRow(a, b) && !sheet.hasLetters(token);
  }
  return sheet.isOneRow(a, b) || inwards < 0 && holdsOnlyPages(sheet, token);
}

/** Whether the row that starts at a token is the rest of an entry's leaders and page numbers. */
function holdsOnlyPages(sheet: Sheet, first: number): boolean {
  return [first, ...besideOf(sheet, first, 1)].every((token) => isPaging(sheet.tokens[token].text));
}

function isPaging(text: string): boolean {
  return /^(?:[\d.,-]+[a-z]?|[ivxlc]{2,})$/.test(text);
}
