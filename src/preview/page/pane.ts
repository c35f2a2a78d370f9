import type { PageMatch, PointQuery } from "../../index/query.ts";
import { newDiv } from "./dom.ts";
import type { Place } from "./host.ts";
import { Marks } from "./marks.ts";
import { type Components, components, type Core, core } from "./pdfjs.ts";
import { Sheet } from "./sheet.ts";

/** The room that is left between the window's edge and what is brought there, in pixels. */
const MARGIN = 24;

interface Source {
  data: ArrayBuffer;
  worker: Core.PDFWorker;
  useWorkerFetch: boolean;
}

/** One PDF.js viewer, which shows one edition at a time. */
export class Pane {
  readonly element: HTMLDivElement = newDiv("pane");
  readonly bus: Components.EventBus;
  readonly viewer: Components.PDFViewer;
  readonly marks: Marks = new Marks((page) => this.#sheet(page));
  edition: number | null = null;
  #links: Components.PDFLinkService;
  #loading: Core.PDFDocumentLoadingTask | undefined;
  /** Where the pane would be if the reader had not scrolled since this was last looked at. */
  #restingTop = 0;

  /** `onScroll` hears of the reader's scrolling alone, so that an editor is never told its own. */
  constructor(parent: HTMLElement, onScroll: (pane: Pane) => void) {
    const { EventBus, LinkTarget, PDFFindController, PDFLinkService, PDFViewer } = components;
    this.element.tabIndex = 0;
    this.element.append(newDiv("pdfViewer"));
    parent.append(this.element);
    this.element.addEventListener("scroll", () => {
      const hasMoved = Math.abs(this.element.scrollTop - this.#restingTop) >= 1;
      if (!hasMoved || this.element.clientHeight === 0) return;
      this.#restingTop = this.element.scrollTop;
      onScroll(this);
    });
    const eventBus = this.bus = new EventBus();
    const linkService = this.#links = new PDFLinkService({
      eventBus,
      externalLinkTarget: LinkTarget.BLANK,
      ignoreDestinationZoom: true,
    });
    // With no scripting manager, a PDF's scripts never run.
    this.viewer = new PDFViewer({
      container: this.element,
      eventBus,
      linkService,
      findController: new PDFFindController({ eventBus, linkService }),
      annotationMode: core.AnnotationMode.ENABLE,
      annotationEditorMode: core.AnnotationEditorType.DISABLE,
      imageResourcesPath: "pdfjs/legacy/web/images/",
      removePageBorders: true,
    });
    linkService.setViewer(this.viewer);
    for (const event of ["scalechanging", "pagerender"]) {
      eventBus.on(event, () => this.marks.keep());
    }
    // After a link, PDF.js focuses its target's text when that is next drawn, however much later,
    // and the browser would scroll back to it.
    eventBus.on("pagerender", ({ source }: { source: Components.PDFPageView }) => {
      source.textLayer?.div.removeAttribute("tabindex");
    });
  }

  /** Lays out every page at its own size, so that nothing moves later. */
  async load(edition: number, source: Source): Promise<void> {
    const folder = (name: string): string => new URL(`pdfjs/${name}/`, document.baseURI).href;
    this.#loading = core.getDocument({
      ...source,
      cMapUrl: folder("cmaps"),
      iccUrl: folder("iccs"),
      standardFontDataUrl: folder("standard_fonts"),
      wasmUrl: folder("wasm"),
    });
    const pdf = await this.#loading.promise;
    const pages = await Promise.all(
      Array.from({ length: pdf.numPages }, (_, index) => pdf.getPage(index + 1)),
    );
    const laidOut = this.#next("pagesinit");
    this.viewer.setDocument(pdf);
    this.#links.setDocument(pdf);
    await Promise.race([laidOut, this.viewer.pagesPromise]);
    pages.forEach((page, index) => this.#view(index + 1).setPdfPage(page));
    this.edition = edition;
    this.#restingTop = this.element.scrollTop;
  }

  async unload(): Promise<void> {
    this.edition = null;
    this.marks.draw([]);
    // Canvases are freed at once only if they are told to.
    for (const view of this.viewer.getCachedPageViews()) view.destroy();
    this.viewer.setDocument(null!);
    this.#links.setDocument(null);
    await this.#loading?.destroy();
    this.#loading = undefined;
  }

  get place(): Place {
    const { currentScale: scale, currentPageNumber: page } = this.viewer;
    const { scrollTop, scrollLeft: left } = this.element;
    return { scale, page, top: scrollTop - this.#view(page).div!.offsetTop, left };
  }

  set place({ scale, page, top, left }: Place) {
    this.viewer.currentScale = scale;
    this.viewer.currentPageNumber = Math.min(page, this.viewer.pagesCount);
    const pageTop = this.#view(this.viewer.currentPageNumber).div!.offsetTop;
    this.element.scrollTo(left, pageTop + top);
    this.#restingTop = this.element.scrollTop;
    this.viewer.update();
  }

  /** The point at the window's top left corner, which may lie beside or below its page. */
  get corner(): PointQuery {
    const { left, top } = this.element.getBoundingClientRect();
    let page = this.viewer.currentPageNumber;
    const pageTop = (): number => this.#view(page).div!.getBoundingClientRect().top;
    while (page < this.viewer.pagesCount && pageTop() < top) page++;
    while (page > 1 && pageTop() > top) page--;
    return this.#sheet(page)!.pointAt(left, top);
  }

  toStart(): void {
    this.#quietly(() => this.element.scrollTo(0, 0));
  }

  /** Makes the current page fill the width. */
  fit(largestScale: number): void {
    const { width, scale } = this.#view(this.viewer.currentPageNumber);
    const margins = Math.min(48, this.element.clientWidth / 25);
    const fitting = (this.element.clientWidth - margins) / width * scale;
    this.#quietly(() => this.viewer.currentScale = Math.min(fitting, largestScale));
  }

  /** `origin` is the place in the window that stays still, by default the middle. */
  zoom(scaleFactor: number, origin?: [number, number]): void {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const [x, y] = origin ?? [left + width / 2, top + height / 2];
    const page = this.#view(this.viewer.currentPageNumber).div!;
    const before = page.getBoundingClientRect();
    this.#quietly(() => {
      // A wheel sends many steps, and only the last is worth drawing.
      this.viewer.updateScale({ scaleFactor, drawingDelay: 100 });
      const after = page.getBoundingClientRect();
      this.element.scrollBy(
        after.left + (x - before.left) * after.width / before.width - x,
        after.top + (y - before.top) * after.height / before.height - y,
      );
    });
  }

  /** Resolves when all that is in sight has been drawn. */
  async drawn(): Promise<void> {
    const { FINISHED } = components.RenderingStates;
    const inSight = (): number[] => [...(this.viewer._getVisiblePages() as { ids: [] }).ids];
    while (inSight().some((page) => this.#view(page).renderingState !== FINISHED)) {
      await this.#next("pagerendered");
    }
  }

  /** The point under a place in the window, if `target` is on one of this pane's pages. */
  pointAt(target: Element, clientX: number, clientY: number): PointQuery | undefined {
    const page = target.closest<HTMLElement>(".page");
    if (!page || !this.element.contains(page)) return undefined;
    return this.#sheet(Number(page.dataset.pageNumber))?.pointAt(clientX, clientY);
  }

  isInSight(match: PageMatch): boolean {
    const box = this.#boxOf(match);
    const { clientWidth, clientHeight } = this.element;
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
    this.#quietly(() =>
      this.element.scrollBy(
        distance(box.left, box.width, this.element.clientWidth, 1 / 2),
        distance(box.top, box.height, this.element.clientHeight, 1 / 3),
      )
    );
  }

  bringToTop(match: PageMatch): void {
    const box = this.#boxOf(match);
    if (box) this.#quietly(() => this.element.scrollBy(0, box.top - MARGIN / 4));
  }

  /** Moves the pages in a way that is not taken for the reader's scrolling. */
  #quietly(move: () => void): void {
    const before = this.element.scrollTop;
    move();
    this.#restingTop += this.element.scrollTop - before;
  }

  /** Where a match is, from the pane's corner. */
  #boxOf(match: PageMatch): DOMRect | undefined {
    const box = this.#sheet(match.page)?.boxOf(match);
    const { left, top } = this.element.getBoundingClientRect();
    return box && new DOMRect(box.left - left, box.top - top, box.width, box.height);
  }

  #sheet(page: number): Sheet | undefined {
    return page <= this.viewer.pagesCount ? new Sheet(this.#view(page)) : undefined;
  }

  #view(page: number): Components.PDFPageView {
    return this.viewer.getPageView(page - 1);
  }

  #next(event: string): Promise<unknown> {
    return new Promise((done) => this.bus.on(event, done, { once: true }));
  }
}
