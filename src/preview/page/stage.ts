import { type PageHost, remember } from "./host.ts";
import { Pane } from "./pane.ts";
import { type Core, core } from "./pdfjs.ts";

/** In a wide window, a page that filled it would be too large to read. */
const LARGEST_FIT = 1.5;

/** How long a page that is slow to draw may keep a new edition from the screen. */
const DRAWING_PATIENCE_MS = 5000;

/**
 * Two panes, one over the other. A new edition is drawn in the hidden one, at the same place, and
 * then they change roles within one frame.
 */
export class Stage {
  /**
   * Dispatches `edition` when the panes have changed roles, `scroll` when the reader scrolls, and
   * `change` for all that a toolbar shows.
   */
  readonly events: EventTarget = new EventTarget();
  front: Pane;
  /** Why the latest edition is not the one shown. */
  problem: string | null = null;
  #back: Pane;
  #host: PageHost;
  #element: HTMLElement;
  #worker: Core.PDFWorker;
  #wanted: number | null = null;
  #tried: number | null = null;
  #isLoading = false;
  #isFitted: boolean;
  #appearance: Promise<void> | undefined;

  constructor(host: PageHost, element: HTMLElement) {
    this.#host = host;
    this.#element = element;
    this.#isFitted = host.load()?.isFitted ?? true;
    core.GlobalWorkerOptions.workerSrc = host.workerSrc;
    this.#worker = new core.PDFWorker();
    const onScroll = (pane: Pane): void => {
      if (pane === this.front && pane.edition !== null) this.#tell("scroll");
    };
    [this.front, this.#back] = [new Pane(element, onScroll), new Pane(element, onScroll)];
    for (const event of ["pagechanging", "scalechanging"]) {
      this.on(event, () => this.#tell("change"));
    }
    this.on("updateviewarea", () => this.#rememberPlace());
    new ResizeObserver(() => this.#isFitted && this.#isVisible && this.fit()).observe(element);
    // The arrow keys scroll only what has the focus.
    addEventListener("focus", () => document.activeElement === document.body && this.#focus());
  }

  /** Listens to an event of PDF.js in whichever pane is shown. */
  on<Detail>(event: string, listener: (detail: Detail) => void): void {
    for (const pane of [this.front, this.#back]) {
      pane.bus.on(event, (detail: Detail) => pane === this.front && listener(detail));
    }
  }

  /** Editions that come while one is loading are skipped, but for the last. */
  async show(edition: number | null): Promise<void> {
    this.#wanted = edition;
    if (this.#isLoading) return;
    this.#isLoading = true;
    await this.visible();
    // The fault may have been the connection's.
    if (this.problem) this.#tried = null;
    while (this.#wanted !== this.#tried) {
      this.#tried = this.#wanted;
      this.problem = await this.#bringOn(this.#tried!).then(
        () => null,
        (error: Error) => `The new PDF cannot be shown. ${error.message}`,
      );
      this.#tell("change");
      await this.#back.unload();
    }
    this.#isLoading = false;
  }

  /**
   * Resolves when things can be measured and drawn. An editor hides a view by taking its size away,
   * and no event is sure to tell of its return, but frames are.
   */
  async visible(): Promise<void> {
    while (!this.#isVisible) {
      await (this.#appearance ??= new Promise(requestAnimationFrame).then(() => {
        this.#appearance = undefined;
      }));
    }
  }

  zoom(factor: number, origin?: [number, number]): void {
    if (this.front.edition === null) return;
    this.#isFitted = false;
    this.front.zoom(factor, origin);
  }

  fit(pane: Pane = this.front): void {
    this.#isFitted = true;
    if (pane.edition !== null) pane.fit(LARGEST_FIT);
  }

  get #isVisible(): boolean {
    return !document.hidden && this.#element.clientWidth > 0;
  }

  async #bringOn(edition: number): Promise<void> {
    const [old, next] = [this.front, this.#back];
    const response = await this.#host.fetch(`editions/${edition}/pdf`);
    // It has been replaced already, and the news of that is on its way.
    if (response.status === 404) return;
    if (!response.ok) throw new Error(await response.text());
    await next.load(edition, {
      data: await response.arrayBuffer(),
      worker: this.#worker,
      // A worker in an editor's view cannot reach that view's files.
      useWorkerFetch: !this.#host.isEmbedded,
    });
    await this.visible();
    if (old.edition === null) this.#open(next);
    else await this.#drawBehind(old, next);

    const hadFocus = old.edition === null || old.element.contains(document.activeElement);
    [this.front, this.#back] = [next, old];
    next.element.classList.add("front");
    old.element.classList.remove("front");
    if (hadFocus) this.#focus();
    this.#tell("edition");
  }

  #open(pane: Pane): void {
    const place = this.#host.load()?.place;
    if (place) pane.place = place;
    if (this.#isFitted) this.fit(pane);
    if (!place) pane.scroller.to(0, 0);
  }

  /** The reader may scroll on meanwhile, so the place is taken again until nothing is left to draw. */
  async #drawBehind(old: Pane, next: Pane): Promise<void> {
    const patience = AbortSignal.timeout(DRAWING_PATIENCE_MS);
    const impatient = new Promise((done) => patience.onabort = done);
    let drawnAt: string;
    do {
      drawnAt = JSON.stringify(next.place = old.place);
      await Promise.race([next.drawn(), impatient]);
      await this.visible();
    } while (drawnAt !== JSON.stringify(old.place) && !patience.aborted);
    next.place = old.place;
  }

  /** Inside an editor, this would take the focus from the text that is being typed. */
  #focus(): void {
    if (!this.#host.isEmbedded || document.hasFocus()) this.front.element.focus();
  }

  #rememberPlace(): void {
    if (!this.#isVisible) return;
    remember(this.#host, { place: this.front.place, isFitted: this.#isFitted });
  }

  #tell(event: "change" | "edition" | "scroll"): void {
    this.events.dispatchEvent(new Event(event));
  }
}
