import type { PageMatch, PointQuery } from "../../index/query.ts";
import { newDiv } from "./dom.ts";
import type { Place } from "./host.ts";
import { Marks } from "./marks.ts";
import { type Components, components, type Core, core } from "./pdfjs.ts";
import { Sheet } from "./sheet.ts";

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

  constructor(parent: HTMLElement) {
    const { EventBus, LinkTarget, PDFFindController, PDFLinkService, PDFViewer } = components;
    this.element.tabIndex = 0;
    this.element.append(newDiv("pdfViewer"));
    parent.append(this.element);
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
    this.viewer.update();
  }

  /** Makes the current page fill the width. */
  fit(largestScale: number): void {
    const { width, scale } = this.#view(this.viewer.currentPageNumber);
    const margins = Math.min(48, this.element.clientWidth / 25);
    const fitting = (this.element.clientWidth - margins) / width * scale;
    this.viewer.currentScale = Math.min(fitting, largestScale);
  }

  /** `origin` is the place in the window that stays still, by default the middle. */
  zoom(scaleFactor: number, origin?: [number, number]): void {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const [x, y] = origin ?? [left + width / 2, top + height / 2];
    const page = this.#view(this.viewer.currentPageNumber).div!;
    const before = page.getBoundingClientRect();
    // A wheel sends many steps, and only the last is worth drawing.
    this.viewer.updateScale({ scaleFactor, drawingDelay: 100 });
    const after = page.getBoundingClientRect();
    this.element.scrollBy(
      after.left + (x - before.left) * after.width / before.width - x,
      after.top + (y - before.top) * after.height / before.height - y,
    );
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
    return this.#wayTo(match)?.every((distance) => distance === 0) ?? false;
  }

  /** Scrolls to the first of some matches, unless one of them is in sight. */
  reveal(matches: PageMatch[]): void {
    if (matches.length === 0 || matches.some((match) => this.isInSight(match))) return;
    const [left, top] = this.#wayTo(matches[0]) ?? [0, 0];
    this.element.scrollBy(left, top);
  }

  /** How far to scroll, across and down, to see a match. */
  #wayTo(match: PageMatch): [number, number] | undefined {
    const box = this.#sheet(match.page)?.boxOf(match);
    if (!box) return undefined;
    const window = this.element.getBoundingClientRect();
    /** Puts what is cut off at a share of the window, as far as it fits. */
    const distance = (from: number, length: number, size: number, share: number): number =>
      from >= 0 && from + length <= size ? 0 : from - Math.max(0, size - length) * share;
    return [
      distance(box.left - window.left, box.width, this.element.clientWidth, 1 / 2),
      distance(box.top - window.top, box.height, this.element.clientHeight, 1 / 3),
    ];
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
