import type { PageMatch } from "../../index/query.ts";
import type { Sheet } from "./sheet.ts";

/** The room that is left between the window's edge and what is brought there, in pixels. */
const MARGIN = 24;

/** Scrolls a pane, and tells that from the reader's scrolling, so that no editor hears its own. */
export class Scroller {
  #element: HTMLElement;
  #sheetOf: (page: number) => Sheet | undefined;
  /** Where the pane would be if the reader had not scrolled since this was last looked at. */
  #restingTop = 0;

  constructor(
    element: HTMLElement,
    sheetOf: (page: number) => Sheet | undefined,
    onScroll: () => void,
  ) {
    this.#element = element;
    this.#sheetOf = sheetOf;
    element.addEventListener("scroll", () => {
      if (Math.abs(element.scrollTop - this.#restingTop) < 1 || element.clientHeight === 0) return;
      this.#restingTop = element.scrollTop;
      onScroll();
    });
  }

  to(left: number, top: number): void {
    this.#element.scrollTo(left, top);
    this.#restingTop = this.#element.scrollTop;
  }

  isInSight(match: PageMatch): boolean {
    const box = this.#boxOf(match);
    const { clientWidth, clientHeight } = this.#element;
    return !!box && box.left >= 0 && box.right <= clientWidth && box.top >= 0 &&
      box.bottom <= clientHeight;
  }

  /** Scrolls to the first of some matches, unless one of them is in sight. */
  reveal(matches: PageMatch[], where: "middle" | "nearest"): void {
    const box = matches[0] && this.#boxOf(matches[0]);
    if (!box || matches.some((match) => this.isInSight(match))) return;
    /** How far to scroll to put what is cut off at a share of the window, as far as it fits. */
    const distance = (from: number, length: number, size: number, share: number): number => {
      if (from >= 0 && from + length <= size) return 0;
      const room = Math.max(0, size - length);
      const nearest = from < 0 ? Math.min(MARGIN, room) : Math.max(0, room - MARGIN);
      return from - (where === "nearest" ? nearest : room * share);
    };
    this.quietly(() =>
      this.#element.scrollBy(
        distance(box.left, box.width, this.#element.clientWidth, 1 / 2),
        distance(box.top, box.height, this.#element.clientHeight, 1 / 3),
      )
    );
  }

  bringToTop(match: PageMatch): void {
    const box = this.#boxOf(match);
    if (box) this.quietly(() => this.#element.scrollBy(0, box.top - MARGIN / 4));
  }

  /** Moves the pages in a way that is not taken for the reader's scrolling. */
  quietly(move: () => void): void {
    const before = this.#element.scrollTop;
    move();
    this.#restingTop += this.#element.scrollTop - before;
  }

  /** Where a match is, from the pane's corner. */
  #boxOf(match: PageMatch): DOMRect | undefined {
    const box = this.#sheetOf(match.page)?.boxOf(match);
    const { left, top } = this.#element.getBoundingClientRect();
    return box && new DOMRect(box.left - left, box.top - top, box.width, box.height);
  }
}
