import { SyncTexError } from "../error.ts";

export const SP_PER_BP = 65781.76;

const POINTS_PER_UNIT = new Map([
  ["pt", 1],
  ["sp", 1 / 65536],
  ["in", 72.27],
  ["bp", 72.27 / 72],
  ["cm", 72.27 / 2.54],
  ["mm", 72.27 / 25.4],
  ["pc", 12],
  ["dd", 1238 / 1157],
  ["cc", 14856 / 1157],
  ["nd", 685 / 642],
  ["nc", 1370 / 107],
]);

// The digits are bounded so that every accepted value is finite.
const DECIMAL = /^[+-]?(?:\d{1,15}(?:\.\d*)?|\.\d+)/;

/** Reads a post scriptum offset such as `13.3dd` as scaled points. No unit means `sp`. */
export function parseOffset(text: string): number {
  const number = DECIMAL.exec(text)?.[0];
  const points = POINTS_PER_UNIT.get(text.slice(number?.length) || "sp");
  if (number === undefined || points === undefined) {
    const units = [...POINTS_PER_UNIT.keys()].join(", ");
    throw new SyncTexError(
      "invalid-argument",
      `Cannot parse offset "${text}": expected a number with a unit directly after it (${units})`,
    );
  }
  return Number(number) * points * 65536;
}

/** Reads a post scriptum magnification, where 1 means unchanged. */
export function parseMagnification(text: string): number {
  if (DECIMAL.exec(text)?.[0] !== text || !(Number(text) > 0)) {
    throw new SyncTexError(
      "invalid-argument",
      `Cannot parse magnification "${text}": expected a positive decimal number such as 1.2`,
    );
  }
  return Number(text);
}
