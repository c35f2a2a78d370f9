import { SyncTexError } from "../error.ts";
import { parseMagnification, parseOffset } from "./units.ts";

/** The settings of a SyncTeX file, with the grammar's defaults for lines that are absent. */
export interface Header {
  /** The absolute value of the engine's `-synctex` option; not a revision of the format. */
  version: number;
  /** `"pdf"`, `"dvi"` or `"xdv"`, or `null` if the file does not say. */
  output: string | null;
  /** TeX's `\mag`; 1000 means none. */
  magnification: number;
  /** Scaled points in one stored unit. */
  unit: number;
  /** Scaled points from the page's left edge to the origin. */
  xOffset: number;
  /** Scaled points from the page's top edge to the origin. */
  yOffset: number;
  /** What a later tool appended: a further factor, and offsets (in sp) that replace those above. */
  postScriptum: { magnification?: number; xOffset?: number; yOffset?: number };
}

/** One inch in scaled points, as the engines round it in `X Offset:`. */
export const INCH = 4736287;
const DEFAULT_UNIT = 8192;
const DEFAULT_MAGNIFICATION = 1000;

/** The preamble's settings as written, by name. */
export type Preamble = Map<string, string>;

export const PREAMBLE_NUMBERS = ["Magnification", "Unit", "X Offset", "Y Offset"];

export function headerOf(version: number, preamble: Preamble): Header {
  const positive = (name: string, otherwise: number): number =>
    Number(preamble.get(name)) > 0 ? Number(preamble.get(name)) : otherwise;
  const unit = positive("Unit", DEFAULT_UNIT);
  const offset = (name: string): number =>
    preamble.has(name) ? Number(preamble.get(name)) * unit : INCH;
  return {
    version,
    output: preamble.get("Output") ?? null,
    magnification: positive("Magnification", DEFAULT_MAGNIFICATION),
    unit,
    xOffset: offset("X Offset"),
    yOffset: offset("Y Offset"),
    postScriptum: {},
  };
}

/** Applies one line of the post scriptum, or throws if its name or value is wrong. */
export function applyPostScriptum({ postScriptum }: Header, name: string, value: string): void {
  if (name === "Magnification") postScriptum.magnification = parseMagnification(value);
  else if (name === "X Offset") postScriptum.xOffset = parseOffset(value);
  else if (name === "Y Offset") postScriptum.yOffset = parseOffset(value);
  else throw new SyncTexError("invalid-argument", "unknown line in the post scriptum");
}
