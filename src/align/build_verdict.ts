import type { PageText, Reach } from "./page_text.ts";
import { type Placement, spreadOver } from "./placement.ts";

/** So many pages, spread over the document, speak for the rest. */
const PAGES_WEIGHED = 16;

/** Both its words and their places are wrong, which no good page's are, so it counts for several. */
const DIFFERING_WEIGHT = 4;

/** A page of this build that TeX's records misplace still has more of its text in the sources. */
const LEAST_FOUND = 1 / 4;

/** Whether most of a page's words start where the records say. */
export function fitsWell({ fit }: Placement): boolean {
  return fit !== undefined && fit.share > 1 / 2;
}

/** Whether a page that fits its records badly also has other text than theirs. */
export async function differs(
  { fit }: Placement,
  text: PageText | undefined,
  reach: Reach,
  isDatedWithBuild: boolean,
): Promise<boolean> {
  if (!text) return false;
  const { attributions, isOfAnotherBuild } = await text.aligned(reach);
  const found = attributions.filter((attribution) => attribution?.evidence === "exact").length;
  // Places alone may mislead, so the dates must allow it too.
  const discord = isDatedWithBuild ? undefined : fit?.discord;
  return isOfAnotherBuild || discord === "reflowed" ||
    discord === "alien" && found < LEAST_FOUND * attributions.length;
}

/** Whether more of a document's pages speak against its being of the records' build than for it. */
export async function weighPages(
  pages: readonly number[],
  isDatedWithBuild: boolean,
  read: (page: number) => Promise<{ text?: PageText; placement?: Placement }>,
): Promise<boolean> {
  let balance = 0;
  for (const page of spreadOver(pages, PAGES_WEIGHED)) {
    const { text, placement } = await read(page);
    // A page with only its number fits any build.
    if (!text || !placement || text.tokens.length < 2) continue;
    if (!fitsWell(placement) && await differs(placement, text, "far", isDatedWithBuild)) {
      balance += DIFFERING_WEIGHT;
    } else if (!placement.isKnown || (await text.aligned("far")).isOfAnotherBuild) balance++;
    else balance--;
  }
  return balance > 0;
}
