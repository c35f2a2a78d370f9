import type { Rectangle } from "../index/query.ts";
import type { Area } from "../index/rectangles.ts";
import { Edge, edgeOf } from "../pdf/glyphs.ts";
import type { PageAnswers } from "../search/placed_word.ts";

export function heightOf({ top, bottom }: Area): number {
  return bottom - top;
}

export function sizeOf({ left, right, top, bottom }: Area): number {
  return (right - left) * (bottom - top);
}

export function centreOf({ left, right }: Pick<Area, "left" | "right">): number {
  return (left + right) / 2;
}

export function middleOf({ top, bottom }: Area): number {
  return (top + bottom) / 2;
}

export function rectangleOf({ left, right, top, bottom }: Area): Rectangle {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function glyphAt(glyphs: PageAnswers["glyphs"], glyph: number): Area {
  return {
    left: edgeOf(glyphs, glyph, Edge.Left),
    right: edgeOf(glyphs, glyph, Edge.Right),
    top: edgeOf(glyphs, glyph, Edge.Top),
    bottom: edgeOf(glyphs, glyph, Edge.Bottom),
  };
}

export function overlaps(a: Area, b: Area): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

export function grown({ left, right, top, bottom }: Area, by: number): Area {
  return { left: left - by, right: right + by, top: top - by, bottom: bottom + by };
}

/** Whether an area reaches into the middle half of a glyph's width and height. */
export function reachesInto(area: Area, { left, right, top, bottom }: Area): boolean {
  const x = (right - left) / 4;
  const y = (bottom - top) / 4;
  return area.top <= bottom - y && top + y <= area.bottom &&
    area.left <= right - x && left + x <= area.right;
}

/** No length is divided further, however long it is. */
const MOST_PARTS = 32;

/** Equal parts of a length, each of at most `longest`. */
export function divide(
  left: number,
  right: number,
  longest: number,
): Pick<Area, "left" | "right">[] {
  const parts = Math.min(Math.ceil((right - left) / longest), MOST_PARTS) || 1;
  const at = (part: number): number => left + (right - left) * part / parts;
  return Array.from({ length: parts }, (_, part) => ({ left: at(part), right: at(part + 1) }));
}
