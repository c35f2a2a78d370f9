// What answers a forward search in every reader. Only signposts can be found, so it is enough to
// write those that the search should show.

import { joinIntoBands, joinRows } from "../index/rectangles.ts";
import { Role } from "../index/spans.ts";
import {
  type PageAnswers,
  type PlacedLine,
  type PlacedSpan,
  Reason,
  type SourceLine,
} from "../search/placed_word.ts";
import { rectangleOf } from "./areas.ts";
import type { Strip } from "./strip.ts";

/** Every line that might lead to a page: by its text, or else by the records. */
export function claimsOn({ lines, spans, shipout }: PageAnswers, strips: Strip[]): PlacedLine[] {
  const body = spans.filter(({ role }) => role < Role.Echo);
  const recorded = Map.groupBy(body, ({ source }) => source);
  const isText = ({ role }: PlacedSpan): boolean => role === Role.Text;
  const claims = lines.map((claim) => {
    const reason = recorded.get(claim.source)?.some(isText) ? Reason.RecordedText : claim.reason;
    recorded.delete(claim.source);
    return reason < claim.reason ? { ...claim, reason } : claim;
  });
  // The contents and a fragile frame come from other files, and only the shipout tells whose they are.
  const isFilledFromElsewhere = shipout && body.length > 0 &&
    body.every(({ source }) => source.input !== shipout.input) &&
    !lines.some(({ source }) => source === shipout);
  if (isFilledFromElsewhere) recorded.set(shipout, body);

  const printed = new Set(
    strips.filter(({ role }) => role < Role.Echo).map(({ source }) => source),
  );
  for (const [source, spans] of recorded) {
    const text = spans.filter(isText);
    const rows = joinRows((text.length > 0 ? text : spans).map(rectangleOf));
    claims.push({
      source,
      reason: text.length > 0 && spans !== body ? Reason.RecordedText : Reason.Record,
      // A line that only closes a block, as `\end{frame}` does, leads to the block's start.
      rows: printed.has(source) ? rows : joinIntoBands(rows).slice(0, 1),
    });
  }
  return claims;
}

/** A line's claim, in a page's list of them. */
interface Claim {
  source: SourceLine;
  reason: number;
}

/** Where the lines of a whole document lead. */
export class Destinations {
  #pages = new Map<string, Map<number, number[]>>();

  constructor(pages: readonly { page: number; claims: readonly Claim[] }[]) {
    const inputs = new Map<string, Map<number, Bid[]>>();
    for (const { page, claims } of pages) {
      for (const { source: { input, line }, reason } of claims) {
        let lines = inputs.get(input);
        if (!lines) inputs.set(input, lines = new Map());
        if (!lines.get(line)?.push({ page, reason })) lines.set(line, [{ page, reason }]);
      }
    }
    for (const [input, lines] of inputs) {
      const chosen = new Map<number, number[]>();
      let next = 0;
      for (const line of [...lines.keys()].sort((a, b) => b - a)) {
        const bids = lines.get(line)!;
        chosen.set(line, choose(bids, next));
        next = bids.find(({ reason }) =>
          reason === Reason.Text || reason === Reason.RecordedText
        )?.page ?? next;
      }
      this.#pages.set(input, chosen);
    }
  }

  /** Ascending. Readers show the first. */
  pagesOf({ input, line }: SourceLine): readonly number[] {
    return this.#pages.get(input)?.get(line) ?? [];
  }
}

interface Bid {
  page: number;
  reason: number;
}

/** `next` is where TeX was when it went on from the line: the first page of the next that has one. */
function choose(bids: Bid[], next: number): number[] {
  const best = bids.reduce((best, { reason }) => Math.min(best, reason), Infinity);
  const pages = bids.filter(({ reason }) => reason === best).map(({ page }) => page);
  if (best === Reason.Echo) {
    // A section of a talk may be printed only in the outline, and in a bar on every slide.
    return [pages.reduce((a, b) => Math.abs(b - next) <= Math.abs(a - next) ? b : a)];
  }
  return bids.filter(({ page, reason }) =>
    reason === best || reason === Reason.SavedText && page > pages[0]
  ).map(({ page }) => page);
}
