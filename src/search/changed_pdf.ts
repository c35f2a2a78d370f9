import type { PdfText } from "../align/pdf_text.ts";
import type { Placement } from "../align/placement.ts";
import { IN_PLACE, inRecords, onPage } from "../align/registration.ts";
import type { PageMatch, PointQuery } from "../index/query.ts";
import { type Area, pageMatch } from "../index/rectangles.ts";
import { Edge, GEOMETRY_FIELDS } from "../pdf/glyphs.ts";
import type { Found } from "./context.ts";
import type { PageAnswers } from "./placed_word.ts";

// The searches work in the records' pages and positions. The PDF's may differ, and this file
// carries a query from there and its answer back.

/** An answer on more pages than this has the others placed by a guess. */
const MOST_PAGES_PLACED = 24;

/** A point of the PDF in the records. It has none on a page that was added after the build. */
export async function pointInRecords(
  pdf: PdfText | undefined,
  shown: PointQuery,
): Promise<{ point: PointQuery | undefined; isStale: boolean }> {
  const placements = await pdf?.placements();
  if (!placements) return { point: shown, isStale: false };
  const page = await placements.recordedPage(shown.page).catch(() => undefined);
  const placement = page === undefined ? undefined : await pdf!.placementOf(page);
  if (!placement) {
    const hasOtherPages = placements.surplus !== 0;
    return { point: hasOtherPages ? undefined : shown, isStale: hasOtherPages };
  }
  return {
    point: { page: page!, ...inRecords(shown, placement.registration) },
    isStale: await pdf!.isInDoubt(page!),
  };
}

export async function matchesOnPdf(
  pdf: PdfText | undefined,
  found: Found<PageMatch>,
): Promise<Found<PageMatch>> {
  const placements = found.matches.length > 0 ? await pdf?.placements() : undefined;
  if (!placements) return found;
  let { isStale } = found;
  const placed = new Map<number, Placement>();
  let last: [page: number, placement: Placement] | undefined;
  for (const page of new Set(found.matches.map((match) => match.page))) {
    const isUntouched = last?.[1].registration === IN_PLACE && placements.surplus === 0;
    if (!last || placements.known(page) || !isUntouched && placed.size < MOST_PAGES_PLACED) {
      const placement = await pdf!.placementOf(page);
      if (!placement) return found;
      last = [page, placement];
      isStale ||= await pdf!.isInDoubt(page);
    } else isStale ||= !isUntouched;
    placed.set(page, { ...last[1], page: last[1].page + page - last[0] });
  }
  const matches = found.matches.map((match) => {
    const { page, registration } = placed.get(match.page)!;
    return pageMatch(page, onPage(match, registration), match.precision);
  });
  return { matches, isStale };
}

/** Viewers look for a sharpened file's records where the PDF has the text. */
export function answersOnPdf(answers: PageAnswers, placement: Placement | undefined): PageAnswers {
  const to = placement?.registration ?? IN_PLACE;
  // Such a page is weighed, or placed, with the others.
  if (to !== IN_PLACE || !placement?.isKnown || placement.fit?.discord) {
    answers = { ...answers, grounds: undefined };
  }
  if (to === IN_PLACE) return answers;
  const across = (x: number): number => x * to.scale + to.x;
  const down = (y: number): number => y * to.scale + to.y;
  const moved = ({ left, right, top, bottom }: Area): Area => ({
    left: across(left),
    right: across(right),
    top: down(top),
    bottom: down(bottom),
  });
  return {
    ...answers,
    glyphs: {
      geometry: answers.glyphs.geometry.map((length, at) =>
        [Edge.Left, Edge.Right].some((edge) => edge === at % GEOMETRY_FIELDS)
          ? across(length)
          : down(length)
      ),
    },
    words: answers.words.map((word) => ({
      ...word,
      ...moved(word),
      baseline: down(word.baseline),
    })),
    spans: answers.spans.map((span) => ({
      ...span,
      ...moved(span),
      baseline: down(span.baseline),
      rowLeft: across(span.rowLeft),
      rowRight: across(span.rowRight),
    })),
    lines: answers.lines.map((line) => ({
      ...line,
      rows: line.rows.map((row) => onPage(row, to)),
    })),
  };
}
