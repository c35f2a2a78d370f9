import type { PageMatch } from "../../index/query.ts";
import { newDiv } from "./dom.ts";
import type { Sheet } from "./sheet.ts";

/** The marks on one pane's pages. */
export class Marks {
  /** Each marked page's element, and the layer on it that holds its marks. */
  #layers = new Map<HTMLElement, HTMLElement>();
  #sheetOf: (page: number) => Sheet | undefined;

  constructor(sheetOf: (page: number) => Sheet | undefined) {
    this.#sheetOf = sheetOf;
  }

  /** Replaces all that is marked. */
  draw(matches: PageMatch[]): void {
    for (const layer of this.#layers.values()) layer.remove();
    this.#layers.clear();
    for (const [page, onPage] of Map.groupBy(matches, ({ page }) => page)) {
      const sheet = this.#sheetOf(page);
      if (!sheet) continue;
      const layer = newDiv("marks");
      for (const match of onPage) {
        sheet.cover(match, layer.appendChild(newDiv(`mark ${match.precision}`)));
      }
      this.#layers.set(sheet.element, layer);
    }
    this.keep();
  }

  /** PDF.js empties a page's element whenever it is to draw it again. */
  keep(): void {
    for (const [page, layer] of this.#layers) if (!layer.isConnected) page.append(layer);
  }
}
