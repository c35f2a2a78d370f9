import type { Catalogue, Stored } from "../../source/stored/catalogue.ts";
import type { Store } from "../../source/tex/stores.ts";
import {
  type Attribution,
  attributionAt,
  attributionNear,
  type Attributions,
} from "../alignment.ts";
import { attributeReference } from "../reference_fields.ts";
import type { Excerpt } from "../region.ts";
import { entriesOf, type Entry } from "./entries.ts";
import { referencesOn } from "./references.ts";
import { isDecided, narrow, nearestTo, pageNumbersOf, pageShiftOf } from "./rivals.ts";
import { isList, type Sheet } from "./sheet.ts";
import { type Sighting, sightingsOn } from "./sightings.ts";

/** Stores whose text has its own place wherever it is set, and those for which the body is that. */
const SET_ONCE: Store[] = ["note", "glossary", "reference"];
const SET_IN_BODY: Store[] = ["title", "setting", "unrecorded"];

/** A page's attributions, with those of its stored text, and the passages that they rest on. */
export interface Traced {
  attributions: Attributions;
  excerpts: Excerpt[];
}

/**
 * Traces the text that was written in one place and set in another to the command that stored it:
 * finds the passages that the page shows, settles between equal ones, and places each token.
 */
export function traceStored(sheet: Sheet, page: number, catalogue: Catalogue): Traced {
  const sightings = [...sightingsOn(sheet, catalogue), ...referencesOn(sheet, catalogue)];
  const entries = narrow(entriesOf(sheet, sightings), sheet, page, catalogue);
  const attributions = sheet.near.slice();
  const used = new Set<Stored>();
  let shift: number | undefined;
  for (const entry of entries) {
    const site = sheet.sites[entry.first];
    // In the body the records know which command set the text, which beats a guess.
    if (!isDecided(entry) && site === "body") {
      for (let token = entry.first; token < entry.end; token++) {
        if (sheet.isOpen[token] && attributions[token]?.evidence === "exact") {
          attributions[token] = undefined;
        }
      }
      continue;
    }
    const [sighting] = entry.rivals;
    const alike = catalogue.alike(sighting.passage);
    const [passage] = alike;
    used.add(passage);
    const isEcho = !SET_ONCE.includes(passage.store) &&
      (site !== "body" || !SET_IN_BODY.includes(passage.store));
    placeEntry(sheet, entry, { ...sighting, passage })
      .forEach((attribution, step) => {
        if (!isDecided(entry)) attribution.evidence = "guess";
        attribution.isEcho = isEcho;
        attributions[entry.from + step] = attribution;
      });

    // Each page number of an index's entry is from the command on that page.
    for (
      const [token, number] of isList(site) && alike.length > 1 ? pageNumbersOf(entry, sheet) : []
    ) {
      shift ??= pageShiftOf(entries, sheet, catalogue);
      const [own] = nearestTo([number + shift], alike, (one) => one, catalogue);
      if (own && used.add(own)) {
        attributions[token] = attributionNear(own, own.from, sheet.tokens[token]);
        attributions[token].isEcho = isEcho;
      }
    }
  }
  const excerpts = Array.from(used, ({ source, text, at, to }) => ({ source, text, from: at, to }));
  return { attributions, excerpts };
}

/** An attribution for each token of an entry. Those that spell nothing go to the line before them. */
function placeEntry(sheet: Sheet, { from, to }: Entry, sighting: Sighting): Attribution[] {
  const { passage } = sighting;
  const found = passage.store === "reference"
    ? attributeReference(sheet.tokens.slice(sighting.first, sighting.end), passage)
    : placeSpellings(sheet, sighting);
  let offset = found.find((one) => one?.evidence === "exact")?.offsets[0] ?? passage.from;
  const start = offset;
  return Array.from({ length: to - from }, (_, step) => {
    const own = found[from + step - sighting.first];
    if (own) offset = own.offsets[0];
    return own ??
      attributionNear(
        passage,
        from + step < sighting.end ? offset : start,
        sheet.tokens[from + step],
      );
  });
}

function placeSpellings(sheet: Sheet, { passage, first, spellings }: Sighting): Attributions {
  const attributions: Attributions = [];
  for (const { token: start, count, index } of spellings) {
    for (let token = start; token < start + count; token++) {
      const offsets = passage.printed.offsets.subarray(
        index + sheet.length(start, token),
        index + sheet.length(start, token + 1),
      );
      attributions[token - first] = attributionAt(
        passage.source,
        passage.text,
        Array.from(offsets),
      );
    }
  }
  return attributions;
}
