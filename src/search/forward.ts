import { searchForward } from "../index/forward.ts";
import type { PageMatch } from "../index/query.ts";
import { characterMeant } from "../source/caret.ts";
import type { Source } from "../source/sources.ts";
import { Use } from "../source/tex/reading.ts";
import {
  lineOf,
  precisionAt,
  type Spot,
  spotOnLine,
  type Translator,
} from "../source/translator.ts";
import { caretOf, rowAtCaretFirst } from "./caret_hint.ts";
import { searchCaret } from "./caret_search.ts";
import type { Found, SearchContext } from "./context.ts";
import { lineInBuild } from "./page_search.ts";
import { DEFAULT_COLUMN_ENCODING, type ForwardQuery } from "./query.ts";

const MARKUP = /[~{}$^_&]/;

/** Carries a caret to the texts that TeX read, and looks for it on the pages. */
export async function searchTextForward(
  context: SearchContext,
  source: Source,
  query: ForwardQuery,
): Promise<Found<PageMatch>> {
  const { content, translator } = context;
  if (!translator.isInBuild(source)) return { matches: [], isStale: false };
  const { line, column, hint } = query;
  const text = translator.textOf(source);
  const isStale = translator.isStale(source);
  if (!text) return { matches: searchForward(content, source.lines, line, column), isStale };

  const caret = column == null
    ? hint ? caretOf(text, line, hint) : undefined
    : text.offsetAt(line, column, query.columnEncoding ?? DEFAULT_COLUMN_ENCODING);
  const now = spotOnLine(source, text, line);
  if (caret !== undefined) {
    now.character = isVerbatimMarkup(translator, { ...now, character: caret })
      ? caret
      : characterMeant(text.text, caret, now.stretch);
  }

  let rough: PageMatch[] = [];
  for (const spot of translator.toBuild(now)) {
    // A line past the end of the text has no offset to go by.
    const found = await find(context, spot, spot === now ? line : lineOf(spot), query.page);
    const matches = found.matches.map((match) => ({
      ...match,
      precision: precisionAt(spot, match.precision),
    }));
    if (found.isFromText) return { matches, isStale };
    if (rough.length === 0) rough = matches;
  }
  const isOwnLine = hint && caret !== undefined && rough[0]?.precision === "line";
  return { matches: isOwnLine ? rowAtCaretFirst(rough, text, line, caret) : rough, isStale };
}

/** A caret passes over a brace or the like, unless that is printed. */
function isVerbatimMarkup(translator: Translator, now: Spot): boolean {
  return MARKUP.test(now.text.text.charAt(now.character!)) &&
    translator.toBuild(now).some(({ text, character, isStandIn }) =>
      !isStandIn && character !== undefined && text.read().uses[character] === Use.Printed
    );
}

/** The rectangles of a spot's text, or else the records' answer for its line. */
async function find(
  context: SearchContext,
  { source, text, stretch: [from, to], character }: Spot,
  lineNow: number,
  pageHint: number | undefined,
): Promise<{ matches: PageMatch[]; isFromText: boolean }> {
  const { content, pdf } = context;
  const hasDrifted = source.hasDrifted();
  const line = hasDrifted && pdf ? await lineInBuild(pdf, source, lineNow) : lineNow;
  const recorded = searchForward(content, source.lines, line);
  const rough = recorded.length > 0 ? recorded : placesOfReading(context, source);
  const query = { source, text, from, to, character, line, rough, pageHint };
  const refined = await searchCaret(context, query);
  if (refined[0]?.precision === "word") return { matches: refined, isFromText: true };

  // A sharpened file knows words that its sources alone do not tell.
  if (content.isSharpened && character !== undefined && !hasDrifted) {
    const word = searchForward(content, source.lines, line, text.columnAt(character, "utf-32"));
    const isText = refined.length === 0 || /[\p{L}\p{N}]/u.test(text.text[character]);
    if (word[0]?.precision === "word" && isText) return { matches: word, isFromText: true };
  }
  if (refined.length > 0) return { matches: refined, isFromText: true };

  // After an edit, the records' line of that number may be another line.
  return { matches: hasDrifted ? rough.map(asNear) : rough, isFromText: false };
}

/** A file that TeX took with `\read` has no records, so the lines that ask for it stand in. */
function placesOfReading({ content, copies }: SearchContext, file: Source): PageMatch[] {
  const places = copies.readFiles.mentionsOf(file)
    .map(({ source, line }) => searchForward(content, source.lines, line));
  const own = places.filter((matches) => matches[0]?.precision === "line");
  return [...own, ...places.filter((matches) => !own.includes(matches))].flat().map(asNear);
}

export function asNear(match: PageMatch): PageMatch {
  return { ...match, precision: "near" };
}
