import type { PageMatch, PointQuery } from "../../index/query.ts";
import { newDiv } from "./dom.ts";
import type { Components, Core, Pdfjs } from "./pdfjs.ts";
import { Sheet } from "./sheet.ts";

/** Where the reader is, in terms that still hold when pages are added or change their size. */
export interface Place {
  scale: number;
  page: number;
  /** Pixels from that page's top to the window's. */
  top: number;
  left: number;
}

/** One PDF.js viewer, which shows one edition at a time. */
export class Pane {
  readonly element: HTMLDivElement = newDiv("pane");
  readonly bus: Components.EventBus;
  readonly viewer: Components.PDFViewer;
  edition: number | null = null;
  #pdfjs: Pdfjs;
  #links: Components.PDFLinkService;
  #loading: Core.PDFDocumentLoadingTask | undefined;
  #marks = newDiv("marks");
  #markedPage: HTMLElement | undefined;

  constructor(pdfjs: Pdfjs, parent: HTMLElement) {
    const { EventBus, LinkTarget, PDFFindController, PDFLinkService, PDFViewer } = pdfjs.components;
    this.#pdfjs = pdfjs;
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
      annotationMode: pdfjs.core.AnnotationMode.ENABLE,
      annotationEditorMode: pdfjs.core.AnnotationEditorType.DISABLE,
      imageResourcesPath: "pdfjs/legacy/web/images/",
      removePageBorders: true,
    });
    linkService.setViewer(this.viewer);
    // PDF.js empties a page's element whenever it is to draw it again.
    for (const event of ["scalechanging", "pagerender"]) {
      eventBus.on(event, () => this.#keepMarks());
    }
    // After a link, PDF.js focuses its target's text when that is next drawn, however much later,
    // and the browser would scroll back to it.
    eventBus.on("pagerender", ({ source }: { source: Components.PDFPageView }) => {
      source.textLayer?.div.removeAttribute("tabindex");
    });
  }

  /** Lays out every page at its own size, so that nothing moves later. */
  async load(edition: number, data: ArrayBuffer, worker: Core.PDFWorker): Promise<void> {
    const folder = (name: string): string => new URL(`pdfjs/${name}/`, document.baseURI).href;
    this.#loading = this.#pdfjs.core.getDocument({
      data,
      worker,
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
    this.mark([]);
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

  /** The scale at which the current page fills the width. */
  get fittingScale(): number {
    const { width, scale } = this.#view(this.viewer.currentPageNumber);
    const margins = Math.min(48, this.element.clientWidth / 25);
    return (this.element.clientWidth - margins) / width * scale;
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
    const { FINISHED } = this.#pdfjs.components.RenderingStates;
    const inSight = (): number[] => [...(this.viewer._getVisiblePages() as { ids: [] }).ids];
    while (inSight().some((page) => this.#view(page).renderingState !== FINISHED)) {
      await this.#next("pagerendered");
    }
  }

  /** The point under a place in the window, if `target` is on one of this pane's pages. */
  pointAt(target: Element, clientX: number, clientY: number): PointQuery | undefined {
    const page = target.closest<HTMLElement>(".page");
    if (!page || !this.element.contains(page)) return undefined;
    return new Sheet(this.#view(Number(page.dataset.pageNumber))).pointAt(clientX, clientY);
  }

  /** Marks matches that are on one page, and scrolls to them if they are out of sight. */
  mark(matches: PageMatch[]): void {
    const view = matches[0] && this.#view(matches[0].page);
    this.#marks.remove();
    this.#markedPage = view?.div ?? undefined;
    if (!view) return;
    const sheet = new Sheet(view);
    this.#marks.replaceChildren(...matches.map((match) => {
      const mark = newDiv(`mark ${match.precision}`);
      sheet.cover(match, mark);
      return mark;
    }));
    this.#keepMarks();
    this.#reveal(this.#marks.firstElementChild!.getBoundingClientRect());
  }

  #reveal({ left, top, right, bottom }: DOMRect): void {
    const { clientWidth, clientHeight } = this.element;
    const window = this.element.getBoundingClientRect();
    /** How far to scroll to put what is cut off at a share of the window, as far as it fits. */
    const distance = (from: number, to: number, size: number, share: number): number => {
      const isInSight = from >= 0 && to <= size;
      return isInSight ? 0 : from - Math.max(0, size - (to - from)) * share;
    };
    this.element.scrollBy(
      distance(left - window.left, right - window.left, clientWidth, 1 / 2),
      distance(top - window.top, bottom - window.top, clientHeight, 1 / 3),
    );
  }

  #keepMarks(): void {
    if (!this.#marks.isConnected) this.#markedPage?.append(this.#marks);
  }

  #view(page: number): Components.PDFPageView {
    return this.viewer.getPageView(page - 1);
  }

  #next(event: string): Promise<unknown> {
    return new Promise((done) => this.bus.on(event, done, { once: true }));
  }
}
