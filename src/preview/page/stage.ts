import type { Mark, State } from "../messages.ts";
import { Pane } from "./pane.ts";
import type { Core, Pdfjs } from "./pdfjs.ts";

/** In a wide window, a page that filled it would be too large to read. */
export const LARGEST_FIT = 1.5;

/** How long a page that is slow to draw may keep a new edition from the screen. */
export const DRAWING_PATIENCE_MS = 5000;

/**
 * Two panes, one over the other. A new edition is drawn in the hidden one, at the same place, and
 * then they change roles within one frame. Dispatches `change` when what is shown has changed.
 */
export class Stage {
  readonly events: EventTarget = new EventTarget();
  front: Pane;
  /** Why the latest edition is not the one shown. */
  problem: string | null = null;
  #back: Pane;
  #worker: Core.PDFWorker;
  #wanted: Pick<State, "edition" | "mark"> = { edition: null, mark: null };
  #tried: number | null = null;
  #marked: Mark["serial"] | undefined;
  #isLoading = false;
  /** Whether the zoom follows the window's width. */
  #isFitted = true;

  constructor(pdfjs: Pdfjs, element: HTMLElement) {
    pdfjs.core.GlobalWorkerOptions.workerSrc = "pdfjs/legacy/build/pdf.worker.mjs";
    this.#worker = new pdfjs.core.PDFWorker();
    [this.front, this.#back] = [new Pane(pdfjs, element), new Pane(pdfjs, element)];
    for (const event of ["pagechanging", "scalechanging"]) this.on(event, () => this.#changed());
    new ResizeObserver(() => this.#isFitted && this.fit()).observe(element);
  }

  /** Listens to an event of PDF.js in whichever pane is shown. */
  on<Detail>(event: string, listener: (detail: Detail) => void): void {
    for (const pane of [this.front, this.#back]) {
      pane.bus.on(event, (detail: Detail) => pane === this.front && listener(detail));
    }
  }

  /** Editions that come while one is loading are skipped, but for the last. */
  async show(wanted: State): Promise<void> {
    this.#wanted = wanted;
    this.#mark();
    if (this.#isLoading) return;
    this.#isLoading = true;
    // The fault may have been the connection's.
    if (this.problem) this.#tried = null;
    while (this.#wanted.edition !== this.#tried) {
      this.#tried = this.#wanted.edition;
      this.problem = await this.#bringOn(this.#tried!).then(
        () => null,
        (error: Error) => `The new PDF cannot be shown. ${error.message}`,
      );
      this.#changed();
      await this.#back.unload();
    }
    this.#isLoading = false;
  }

  zoom(factor: number, origin?: [number, number]): void {
    if (this.front.edition === null) return;
    this.#isFitted = false;
    this.front.zoom(factor, origin);
  }

  fit(pane: Pane = this.front): void {
    this.#isFitted = true;
    if (pane.edition !== null) pane.viewer.currentScale = Math.min(pane.fittingScale, LARGEST_FIT);
  }

  async #bringOn(edition: number): Promise<void> {
    const [old, next] = [this.front, this.#back];
    const response = await fetch(`editions/${edition}/pdf`);
    // It has been replaced already, and the news of that is on its way.
    if (response.status === 404) return;
    if (!response.ok) throw new Error(await response.text());
    await next.load(edition, await response.arrayBuffer(), this.#worker);
    if (old.edition === null) {
      this.fit(next);
      next.element.scrollTo(0, 0);
    } else await this.#drawBehind(old, next);

    const hadFocus = old.edition === null || old.element.contains(document.activeElement);
    [this.front, this.#back] = [next, old];
    next.element.classList.add("front");
    old.element.classList.remove("front");
    if (hadFocus) next.element.focus();
    this.#mark();
  }

  /** The reader may scroll on meanwhile, so the place is taken again until nothing is left to draw. */
  async #drawBehind(old: Pane, next: Pane): Promise<void> {
    const patience = AbortSignal.timeout(DRAWING_PATIENCE_MS);
    const impatient = new Promise((done) => patience.onabort = done);
    let drawnAt: string;
    do {
      drawnAt = JSON.stringify(next.place = old.place);
      await Promise.race([next.drawn(), impatient]);
    } while (drawnAt !== JSON.stringify(old.place) && !patience.aborted);
    next.place = old.place;
  }

  #mark(): void {
    const { edition, mark } = this.#wanted;
    if (!mark || edition !== this.front.edition || mark.serial === this.#marked) return;
    this.#marked = mark.serial;
    this.front.mark(mark.matches);
  }

  #changed(): void {
    this.events.dispatchEvent(new Event("change"));
  }
}
