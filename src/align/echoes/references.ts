import type { Catalogue, Stored } from "../../source/stored/catalogue.ts";
import { LONG_RUN, TELLING } from "../trust.ts";
import type { Sheet } from "./sheet.ts";
import type { Sighting } from "./sightings.ts";

/** In big points. Labels of two lengths start less far apart than a bibliography's rows hang. */
const LEAST_HANG = 7;
const MOST_HANG = 100;

/** What a paragraph has of a reference. */
interface Share {
  letters: number;
  fields: number;
  end: number;
}

/**
 * The references that the paragraphs of a bibliography show. A style picks and orders the fields, so
 * a paragraph is of the reference that has most of its words, wherever they stand in it.
 */
export function referencesOn(sheet: Sheet, catalogue: Catalogue): Sighting[] {
  if (!catalogue.hasReferences) return [];
  const sightings: Sighting[] = [];
  let isBibliography = false;
  for (const [first, end] of paragraphsOf(sheet)) {
    const shares = sharesOf(sheet, first, end, catalogue);
    const most = shares.values().reduce((most, { letters }) => Math.max(most, letters), 0);
    if (
      most < Math.min(LONG_RUN, sheet.length(first, end) / 2) || most < sheet.length(first, end) / 4
    ) continue;
    for (const [passage, { letters, fields }] of shares) {
      if (letters < most) continue;
      // A title page may well have a name or a school that is cited too, but not several fields.
      isBibliography ||= fields > 1 && letters >= LONG_RUN;
      sightings.push({
        passage,
        first,
        end,
        spellings: [],
        score: Math.max(letters, TELLING),
        rank: Infinity,
      });
    }
  }
  return isBibliography ? sightings : [];
}

function sharesOf(
  sheet: Sheet,
  first: number,
  end: number,
  catalogue: Catalogue,
): Map<Stored, Share> {
  const shares = new Map<Stored, Share>();
  for (let token = first; token < end; token++) {
    for (const { passage, index } of catalogue.seedsAt(sheet.text, sheet.starts[token])) {
      if (passage.store !== "reference") continue;
      const share = shares.get(passage) ?? { letters: 0, fields: 0, end: first };
      const until = Math.min(token + sheet.spelling(token, passage.printed.text, index), end);
      if (until <= Math.max(token, share.end)) continue;
      share.letters += sheet.length(Math.max(token, share.end), until);
      if (share.fields === 0 || token > share.end) share.fields++;
      share.end = until;
      shares.set(passage, share);
    }
  }
  return shares;
}

/** Rows that are mostly open, each with those that hang below it. */
function paragraphsOf(sheet: Sheet): [first: number, end: number][] {
  const paragraphs: [number, number][] = [];
  for (let first = 0, end = 0; first < sheet.tokens.length; first = end) {
    let open = 0;
    for (; end < sheet.tokens.length && sheet.isOneRow(first, end); end++) {
      if (sheet.isOpen[end]) open += sheet.length(end, end + 1);
    }
    if (sheet.sites[first] !== "body" || 2 * open < sheet.length(first, end)) continue;
    const last = paragraphs.at(-1);
    const hang = last?.[1] === first ? sheet.left(first) - sheet.left(last[0]) : 0;
    if (hang >= LEAST_HANG && hang <= MOST_HANG) last![1] = end;
    else paragraphs.push([first, end]);
  }
  return paragraphs;
}
