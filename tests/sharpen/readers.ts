// The readers of a sharpened file, behind one interface. The C library is in `support/libsynctex.ts`.

import { normalize } from "node:path/posix";
import type { SyncTexIndex } from "../../mod.ts";

export interface Reader {
  /** The best answer comes first. */
  inverse(
    page: number,
    x: number,
    y: number,
  ): { input: string; line: number; column: number | null }[];
  /** A reader that gives no size shows a point. */
  forward(
    input: string,
    line: number,
  ): { page: number; x: number; y: number; width?: number; height?: number }[];
}

export function ourReader(index: SyncTexIndex): Reader {
  return {
    inverse: (page, x, y) => index.inverse({ page, x, y }),
    forward: (input, line) => index.forward({ input, line }),
  };
}

interface Point {
  page: number;
  input: string;
  line: number;
  x: number;
  y: number;
  middle: number;
  isKern: boolean;
}

const SP_PER_BP = 65781.76;

/**
 * A model of LaTeX Workshop's own parser. Any line that holds `TAG,LINE:H,V` after one character is
 * a point, as high as its box. A click takes the nearest middle. A forward search takes the first
 * spelling of the file that a point has, and then the line's first page.
 */
export function workshop(file: Uint8Array): Reader {
  const names = new Map<string, string>();
  const points: Point[] = [];
  const heights: number[] = [];
  let page = 0;
  for (const text of new TextDecoder().decode(file).split("\n")) {
    const input = /Input:(\d+):(.+)/.exec(text);
    const box = /[[(]\d+,\d+:-?\d+,-?\d+:-?\d+,(-?\d+),-?\d+/.exec(text);
    const [, kind, tag, line, h, v] = /(.)(\d+),(\d+):(-?\d+),(-?\d+)/.exec(text) ?? [];
    if (input) names.set(input[1], input[2]);
    else if (text.startsWith("{")) page = Number(text.slice(1));
    else if (box) heights.push(Number(box[1]) / SP_PER_BP);
    else if (/[\])]$/.test(text)) heights.pop();
    else if (names.has(tag)) {
      const [x, y] = [Number(h) / SP_PER_BP, Number(v) / SP_PER_BP];
      const middle = y - heights.at(-1)! / 2;
      const input = names.get(tag)!;
      points.push({ page, input, line: Number(line), x, y, middle, isKern: kind === "k" });
    }
  }
  const answers = Map.groupBy(points.filter(({ isKern }) => !isKern), ({ page }) => page);
  return {
    inverse(page, x, y) {
      const distance = (point: Point) => (point.x - x) ** 2 + (point.middle - y) ** 2;
      const nearest = answers.get(page)?.reduce((a, b) => distance(b) < distance(a) ? b : a);
      return nearest ? [{ input: nearest.input, line: nearest.line, column: null }] : [];
    },
    forward(path, line) {
      const name = points.find(({ input }) => normalize(input) === path)?.input;
      const own = points.filter((point) => point.input === name && point.line === line);
      const shown = own.filter(({ page, isKern }) => page === own[0].page && !isKern);
      if (shown.length === 0) return [];
      const [x, y] = [Math.min(...shown.map(({ x }) => x)), Math.max(...shown.map(({ y }) => y))];
      return [{ page: own[0].page, x, y }];
    },
  };
}
