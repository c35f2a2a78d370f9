import { lowerBound } from "../binary_search.ts";
import type { Content } from "./content.ts";
import { Field, Role } from "./spans.ts";

/** Spans of one page, in reading order. */
export interface Place {
  page: number;
  spans: number[];
}

/** The lines of one source file and the pages they went to. A file has a tag for each reading. */
export class LineMap {
  readonly tags: ReadonlySet<number>;
  /** Every page that mentions the file, ascending. */
  readonly pages: readonly number[];
  #content: Content;
  /** For each line that a page mentions: line × pages.length + the page's index. Ascending. */
  #sorted: Float64Array | undefined;
  #typesetBefore = new Map<number, number | undefined>();

  constructor(content: Content, tags: Iterable<number>) {
    this.#content = content;
    this.tags = new Set(tags);
    const pages = [...this.tags].flatMap((tag) => content.pagesWithTag(tag));
    this.pages = [...new Set(pages)].sort((a, b) => a - b);
  }

  get #mentions(): Float64Array {
    if (this.#sorted) return this.#sorted;
    const mentions: number[] = [];
    this.pages.forEach((page, index) => {
      const lines = new Set<number>();
      for (const { labels } of this.#content.sectionsOn(page)) {
        for (let at = 0; at < labels.length; at += 2) {
          if (labels[at + 1] > 0 && this.tags.has(labels[at])) lines.add(labels[at + 1]);
        }
      }
      for (const line of lines) mentions.push(line * this.pages.length + index);
    });
    return this.#sorted = new Float64Array(mentions).sort();
  }

  /** The pages on which any record, believable or not, bears this line. */
  pagesMentioning(line: number): number[] {
    const found: number[] = [];
    const first = line * this.pages.length;
    const mentions = this.#mentions;
    let at = lowerBound(mentions, first);
    for (; at < mentions.length && mentions[at] < first + this.pages.length; at++) {
      found.push(this.pages[mentions[at] - first]);
    }
    return found;
  }

  /** What the line itself put on pages: its text, or on a page with none, its graphics. */
  placesOf(line: number, worstRole: number = Role.Graphic): Place[] {
    const places: Place[] = [];
    for (const page of this.pagesMentioning(line)) {
      const spans = bestOf(
        this.#content,
        page,
        this.#content.spans(page)!.onLine(this.tags, line),
        worstRole,
      );
      if (spans.length > 0) places.push({ page, spans });
    }
    return places;
  }

  /** The first line at or after `line` that a record bears. */
  mentionedFrom(line: number): number | undefined {
    return this.#lineAt(lowerBound(this.#mentions, line * this.pages.length));
  }

  /** The last line before `line` that put something on a page. */
  typesetBefore(line: number): number | undefined {
    if (this.#typesetBefore.has(line)) return this.#typesetBefore.get(line);
    let before: number | undefined = line;
    do before = this.#lineAt(lowerBound(this.#mentions, before * this.pages.length) - 1); while (
      before !== undefined && this.placesOf(before).length === 0
    );
    this.#typesetBefore.set(line, before);
    return before;
  }

  #lineAt(mention: number): number | undefined {
    if (mention < 0 || mention >= this.#mentions.length) return undefined;
    return Math.floor(this.#mentions[mention] / this.pages.length);
  }
}

/** Those of `candidates` that have the best role among them, unless it is worse than `worstRole`. */
export function bestOf(
  content: Content,
  page: number,
  candidates: number[],
  worstRole: number,
): number[] {
  const spans = content.spans(page)!;
  let best = worstRole;
  for (const span of candidates) best = Math.min(best, spans.get(span, Field.Role));
  return candidates.filter((span) => spans.get(span, Field.Role) === best);
}
