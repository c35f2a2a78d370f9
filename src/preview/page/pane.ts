import type { PointQuery } from "../../index/query.ts";
import { newDiv } from "./dom.ts";
import type { Place } from "./host.ts";
import { Marks } from "./marks.ts";
import { type Components, components, type Core, core } from "./pdfjs.ts";
import { Scroller } from "./scroller.ts";
import { Sheet } from "./sheet.ts";

interface Loading {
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
  readonly scroller: Scroller;
  edition: number | null = null;
  #links: Components.PDFLinkService;
  #loading: Core.PDFDocumentLoadingTask | undefined;

  /** `onScroll` hears of the reader's scrolling alone. */
  constructor(parent: HTMLElement, onScroll: (pane: Pane) => void) {
    const { EventBus, LinkTarget, PDFFindController, PDFLinkService, PDFViewer } = components;
    this.element.tabIndex = 0;
    this.element.append(newDiv("pdfViewer"));
    parent.append(this.element);
    this.scroller = new Scroller(this.element, (page) => this.#sheet(page), () => onScroll(this));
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
  async load(edition: number, loading: Loading): Promise<void> {
    const folder = (name: string): string => new URL(`pdfjs/${name}/`, document.baseURI).href;
    this.#loading = core.getDocument({
      ...loading,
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
    this.scroller.to(left, pageTop + top);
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

  /** Makes the current page fill the width. */
  fit(largestScale: number): void {
    const { width, scale } = this.#view(this.viewer.currentPageNumber);
    const margins = Math.min(48, this.element.clientWidth / 25);
    const fitting = (this.element.clientWidth - margins) / width * scale;
    this.scroller.quietly(() => this.viewer.currentScale = Math.min(fitting, largestScale));
  }

  /** `origin` is the place in the window that stays still, by default the middle. */
  zoom(scaleFactor: number, origin?: [number, number]): void {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    const [x, y] = origin ?? [left + width / 2, top + height / 2];
    const page = this.#view(this.viewer.currentPageNumber).div!;
    const before = page.getBoundingClientRect();
    this.scroller.quietly(() => {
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
