import type { Area } from "./rectangles.ts";

/** About a row of text, in big points. */
const BAND = 12;

/** TeX's largest dimension. What lies beyond counts as lying there. */
const FURTHEST = 16384;

/** Finds the areas that are level with another, without looking at the rest of the page. */
export class Levels<Item extends Area> {
  #bands = new Map<number, Item[]>();

  constructor(items: Iterable<Item>) {
    for (const item of items) {
      for (let band = bandOf(item.top); band <= bandOf(item.bottom); band++) {
        if (!this.#bands.get(band)?.push(item)) this.#bands.set(band, [item]);
      }
    }
  }

  /** The items that share a point with an area, once each. */
  touching({ left, right, top, bottom }: Area): Item[] {
    const found: Item[] = [];
    const first = bandOf(top);
    for (let band = first, last = bandOf(bottom); band <= last; band++) {
      for (const item of this.#bands.get(band) ?? []) {
        const touches = item.left <= right && left <= item.right && item.top <= bottom &&
          top <= item.bottom;
        if (touches && (band === first || band === bandOf(item.top))) found.push(item);
      }
    }
    return found;
  }

  /** The items that share some of an area's height. */
  beside({ top, bottom }: Area): Item[] {
    return this.touching({ left: -Infinity, right: Infinity, top, bottom });
  }
}

function bandOf(y: number): number {
  return Math.floor(Math.min(Math.max(y, -FURTHEST), FURTHEST) / BAND);
}
