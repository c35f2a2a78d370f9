import type { PointQuery, Rectangle } from "../../index/query.ts";
import type { Components, Core } from "./pdfjs.ts";

/** One page on screen: turns our points into places on it and back, however it is cut or turned. */
export class Sheet {
  readonly element: HTMLElement;
  #view: Components.PDFPageView;
  #left: number;
  #top: number;

  constructor(view: Components.PDFPageView) {
    this.element = view.div!;
    this.#view = view;
    // The server adds `mediaBox` to what the worker tells of a page.
    const page: Core.PDFPageProxy = view.pdfPage;
    [this.#left, , , this.#top] = page._pageInfo.mediaBox ?? page.view;
  }

  /** The point under a place in the window. */
  pointAt(clientX: number, clientY: number): PointQuery {
    const { viewport, id } = this.#view;
    const shown = this.element.getBoundingClientRect();
    const [x, y] = viewport.convertToPdfPoint(
      (clientX - shown.left) / shown.width * viewport.width,
      (clientY - shown.top) / shown.height * viewport.height,
    );
    return { page: id!, x: x - this.#left, y: this.#top - y };
  }

  /** Where a rectangle is in the window. */
  boxOf(rectangle: Rectangle): DOMRect {
    const { x, y, width, height } = this.#sharesOf(rectangle);
    const shown = this.element.getBoundingClientRect();
    return new DOMRect(
      shown.left + x * shown.width,
      shown.top + y * shown.height,
      width * shown.width,
      height * shown.height,
    );
  }

  /** Lays an element over a rectangle, so that it follows the zoom. */
  cover(rectangle: Rectangle, element: HTMLElement): void {
    const { x, y, width, height } = this.#sharesOf(rectangle);
    Object.assign(element.style, {
      left: `${100 * x}%`,
      top: `${100 * y}%`,
      width: `${100 * width}%`,
      height: `${100 * height}%`,
    });
  }

  /** A rectangle in shares of the page as it is shown. */
  #sharesOf({ x, y, width, height }: Rectangle): Rectangle {
    const { viewport } = this.#view;
    const [[x1, y1], [x2, y2]] = [[x, y], [x + width, y + height]]
      .map(([x, y]) => viewport.convertToViewportPoint(this.#left + x, this.#top - y));
    return {
      x: Math.min(x1, x2) / viewport.width,
      y: Math.min(y1, y2) / viewport.height,
      width: Math.abs(x2 - x1) / viewport.width,
      height: Math.abs(y2 - y1) / viewport.height,
    };
  }
}
