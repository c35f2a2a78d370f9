import type { StoredText } from "../source/stored/stored_text.ts";
import { phrasesAt } from "./excerpts.ts";
import type { PageText } from "./page_text.ts";
import { type Placement, spreadOver } from "./placement.ts";
import { LONG_RUN } from "./trust.ts";

/** So many pages, spread over the document, speak for the rest, and so many phrases for a page. */
const PAGES_WEIGHED = 16;
const PHRASES_ASKED = 12;

/** Both its words and their places are wrong, which no good page's are, so it counts for several. */
const DIFFERING_WEIGHT = 4;

/** A page of this build that TeX's records misplace still has more of its text in the sources. */
const LEAST_FOUND = 1 / 4;

/** Whether most of a page's words start where the records say. */
export function fitsWell({ fit }: Placement): boolean {
  return fit !== undefined && fit.share > 1 / 2;
}

/** Tells whether a page, or a whole PDF, is of another build than the records. */
export class BuildVerdict {
  #stored: StoredText;
  #isDatedWithBuild: boolean;

  constructor(stored: StoredText, isDatedWithBuild: boolean) {
    this.#stored = stored;
    this.#isDatedWithBuild = isDatedWithBuild;
  }

  /** Whether a page fits its records badly, and also has other text than theirs. */
  async differs(placement: Placement, text: PageText): Promise<boolean> {
    if (fitsWell(placement)) return false;
    const { attributions, isOfAnotherBuild } = await text.aligned("near");
    // Places alone may mislead, so the dates must allow it too.
    const discord = this.#isDatedWithBuild ? undefined : placement.fit?.discord;
    if (isOfAnotherBuild || discord === "reflowed") return true;
    const found = attributions.filter((attribution) => attribution?.evidence === "exact").length;
    return found < LEAST_FOUND * attributions.length &&
      (discord === "alien" || await this.#isSetElsewhere(text));
  }

  /** Whether more of a document's pages speak against it than for it. */
  async weigh(
    pages: readonly number[],
    read: (page: number) => Promise<{ text?: PageText; placement?: Placement }>,
  ): Promise<boolean> {
    let balance = 0;
    for (const page of spreadOver(pages, PAGES_WEIGHED)) {
      const { text, placement } = await read(page);
      // A page with only its number fits any build.
      if (!text || !placement || text.tokens.length < 2) continue;
      if (await this.differs(placement, text)) balance += DIFFERING_WEIGHT;
      else if (!placement.isKnown || (await text.aligned("near")).isOfAnotherBuild) balance++;
      else balance--;
    }
    return balance > 0;
  }

  /** Whether most of a page's phrases stand only on lines that the records put on other pages. */
  async #isSetElsewhere({ page, tokens, clues }: PageText): Promise<boolean> {
    const isOwn = (token: number): boolean => !["echo", "foreign"].includes(clues[token].kind);
    const phrases = spreadOver([...tokens.keys()], PHRASES_ASKED)
      .map((token) => phrasesAt(tokens, token, isOwn)[0] ?? "")
      .filter((phrase) => phrase.length >= LONG_RUN);
    if (phrases.length < 2) return false;
    await this.#stored.read();
    const texts = [...this.#stored.catalogue().texts].filter(([source]) => !source.hasDrifted());
    const elsewhere = phrases.filter((phrase) => {
      const places = texts.flatMap(([{ lines }, text]) =>
        text?.phrases().occurrences(phrase, PHRASES_ASKED)
          .map((index) => lines.placesOf(text.lineAt(text.read().printed.anchors[index]))) ?? []
      );
      return places.length > 0 &&
        places.every((own) => own.length > 0 && own.every((place) => place.page !== page));
    });
    return elsewhere.length > phrases.length / 2;
  }
}
