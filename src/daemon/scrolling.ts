// Where one side goes when the other scrolls. Both keep to the main text, so that neither leaps.

import type { Answer } from "../document/query.ts";
import { searchInverse } from "../index/inverse.ts";
import { type FileOf, mainTextAround, type Row } from "../index/main_text.ts";
import type { PageMatch, PointQuery, SourceMatch } from "../index/query.ts";
import { pageMatch } from "../index/rectangles.ts";
import type { ForwardQuery, InverseQuery } from "../search/query.ts";
import type { Loan } from "./loan.ts";

/** A slide's head or a chapter's has no more rows than this before words of its own. */
const MOST_ROWS_TRIED = 8;

/** A paragraph's last word may be written this many lines after its label. */
const LATEST_WORD = 2;

/** A bibliography, an index and a glossary are in an order that is not their sources'. */
const SORTED = /\.(?:bbl|bib|ind|gls|acr|nls)$/i;

/** An answer, and the query that gives it again in terms of an editor's unsaved text. */
interface Asked {
  query: InverseQuery;
  answer: Answer<SourceMatch>;
}

/** The source of the first main text that a viewer shows, from its top left corner on. */
export async function sourceAtTop(loan: Loan, corner: InverseQuery): Promise<Asked> {
  const fileOf = authorsFiles(loan);
  const rows = mainTextAround(loan.build.content, corner.page, fileOf);
  const ask = async (row: Row | undefined, refine = corner.refine): Promise<Asked> => {
    const query = { ...corner, ...row && startOf(row), refine };
    return { query, answer: await loan.answerer.inverse(query) };
  };
  const shown = rowsFrom(corner, rows).slice(0, MOST_ROWS_TRIED);
  let best: Asked | undefined;
  for (const row of shown) {
    const [asked, recorded] = [await ask(row), await ask(row, false)];
    const before = rows.findLast(({ tag, line }) =>
      line < row.line && fileOf(tag) === fileOf(row.tag)
    );
    if (!isInPlace(asked.answer, recorded.answer, before?.line ?? 1)) continue;
    if (asked.answer.matches[0].precision === "word") return asked;
    best ??= asked;
  }
  if (best) return best;
  const { query, answer } = await ask(shown.at(0), false);
  return { query, answer: shown.length > 0 ? answer : { ...answer, matches: [] } };
}

/** The rest of a page's main text. Where it has none, the next page's, or else the last before. */
function rowsFrom({ page, x, y }: PointQuery, rows: Row[]): Row[] {
  const below = rows.filter((row) => row.page === page && row.y + row.height / 2 >= y);
  const choices = [
    // Of two columns, the left one may be out of sight.
    below.filter(({ right }) => right > x),
    below,
    rows.filter((row) => row.page === page + 1),
    rows.filter((row) => row.page <= page).slice(-1),
  ];
  return choices.find(({ length }) => length > 0) ?? [];
}

function startOf({ page, x, y, width, height }: Row): PointQuery {
  return { page, x: x + Math.min(1, width / 2), y: y + height / 2 };
}

/**
 * Whether a word is written where TeX was reading when it set it, since the line `from`. A title or
 * a citation is not. After an edit the lines cannot be compared.
 */
function isInPlace(
  found: Answer<SourceMatch>,
  recorded: Answer<SourceMatch>,
  from: number,
): boolean {
  const [[match], [label]] = [found.matches, recorded.matches];
  if (!match || !label) return false;
  return [match, match.generated ?? match].some(({ input, line }) =>
    input === label.input && (found.stale || line >= from && line <= label.line + LATEST_WORD)
  );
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
    const isAside = ["listing", "package"].includes(source.provenance) || SORTED.test(source.path);
    return isAside ? undefined : source;
  };
}
