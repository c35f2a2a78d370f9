// Where one side goes when the other scrolls. Both keep to the main text, so that neither leaps.

import type { Answer } from "../document/query.ts";
import { searchInverse } from "../index/inverse.ts";
import { type FileOf, mainTextAround } from "../index/main_text.ts";
import type { PageMatch, PointQuery } from "../index/query.ts";
import { pageMatch } from "../index/rectangles.ts";
import type { ForwardQuery } from "../search/query.ts";
import type { Loan } from "./loan.ts";

/** The first main text that a viewer shows from its top left corner on, if there is any about. */
export function pointAtTop(loan: Loan, { page, x, y }: PointQuery): PointQuery | undefined {
  const rows = mainTextAround(loan.build.content, page, authorsFiles(loan));
  const below = rows.filter((row) => row.page === page && row.y + row.height / 2 >= y);
  // Of two columns, the left one may be out of sight.
  const row = below.find(({ right }) => right > x) ?? below.at(0) ??
    rows.find((row) => row.page === page + 1) ?? rows.findLast((row) => row.page <= page);
  return row &&
    { page: row.page, x: row.x + Math.min(1, row.width / 2), y: row.y + row.height / 2 };
}

/** Where an editor's top line is set, or if that is aside, the main text that comes after it. */
export async function placeAtTop(loan: Loan, query: ForwardQuery): Promise<Answer<PageMatch>> {
  const answer = await loan.answerer.forward(query);
  const { content } = loan.build;
  const fileOf = authorsFiles(loan);
  const places = answer.matches.slice(0, 1).map((match) => {
    const spans = content.spans(match.page);
    const hit = spans &&
      searchInverse(spans, match.x + match.width / 2, match.y + match.height / 2);
    if (!hit) return match;
    const rows = mainTextAround(content, match.page, fileOf)
      .filter(({ tag }) => fileOf(tag) === fileOf(hit.tag));
    const isMain = rows.some(({ page, spans: [first, end] }) =>
      page === match.page && first <= hit.span && hit.span < end
    );
    const row = isMain ? undefined : rows.find(({ line }) => line >= hit.line) ?? rows.at(-1);
    return row ? pageMatch(row.page, row, "near") : match;
  });
  return { ...answer, matches: places };
}

/** A table of contents leads to far headings, and a package's text to the package. */
function authorsFiles({ build, caller }: Loan): FileOf {
  const { sources } = build.project(caller.target, caller.mappings);
  return (tag) => {
    const source = sources.withTag(tag);
    return source.provenance === "listing" || source.provenance === "package" ? undefined : source;
  };
}
