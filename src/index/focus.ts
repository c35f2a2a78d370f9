import type { Focus } from "../format/parse.ts";
import { baseOf, cleanName, decodeName, foldName } from "./names.ts";
import type { LineQuery, PointQuery } from "./query.ts";

// A focus is only a guess at what a search will read. A wrong one costs time, never an answer.

/** Longer than nearly any block that TeX reads whole. */
const LINES_AROUND = 300;

/** A float or a long frame may have been written this many pages before it appears. */
const PAGES_BEFORE = 8;

/** The pages that mention a line near the one asked for, in any file of that name. */
export function focusOnLine({ input, line }: LineQuery): Focus {
  const stemOf = (name: string): string => foldName(baseOf(cleanName(name))).replace(/\.tex$/, "");
  const wanted = stemOf(input);
  const verdicts = new Map<number, boolean>();
  return ({ tags, labels, placedForms }, inputs) => {
    for (const tag of tags) {
      if (!verdicts.has(tag) && inputs.has(tag)) {
        verdicts.set(tag, stemOf(decodeName(inputs.get(tag)!)) === wanted);
      }
      if (verdicts.get(tag)) {
        return labels.some((label, at) => at % 2 === 1 && Math.abs(label - line) <= LINES_AROUND);
      }
    }
    return placedForms.size > 0;
  };
}

export function focusOnPage({ page }: PointQuery): Focus {
  return ({ number }) => number <= page + 1 && number >= page - PAGES_BEFORE;
}
