import { type Header, INCH } from "../format/header.ts";
import type { ParsedFile } from "../format/outline.ts";
import { FRONT_PAGES } from "../format/parse.ts";
import { Kind, type RecordTable } from "../format/record_table.ts";
import type { Section } from "../format/section.ts";
import { SP_PER_BP } from "../format/units.ts";

/** What the engine that wrote a file means by its numbers. The file does not name the engine. */
export interface Engine {
  /** LuaTeX gives the top of a vbox rather than its baseline, and garbage for kerns. */
  luatex: boolean;
  /** It wrote DVI, as the Japanese engines do. */
  dvi: boolean;
  /** Big points in one stored unit. */
  scale: number;
  /** Where the stored origin lies on the page, in big points. */
  x: number;
  y: number;
}

/** LuaTeX's height or depth for a rule that runs to the edge of its box. */
export const RUNNING = -(2 ** 30);

const SP_PER_PT = 65536;

export function engineOf({ header, pages, inputs }: ParsedFile): Engine {
  const front = [...pages.values()].slice(0, FRONT_PAGES);
  const luatex = isLuatex(front);
  const magnification = header.magnification / 1000;
  const growth = INCH * (magnification - 1);

  // `\mag` leaves the one-inch margin as it is, but two engines record it as if it did not.
  let shift = 0;
  if (luatex) shift = header.output === "dvi" ? growth : 0;
  else if (growth !== 0 && isXetexPdf(header, front[0]?.records(), [...inputs.values()])) {
    shift = -growth;
  }

  const { magnification: further = 1, xOffset, yOffset } = header.postScriptum;
  return {
    luatex,
    dvi: header.output === "dvi",
    scale: header.unit * magnification * further / SP_PER_BP,
    x: ((xOffset ?? header.xOffset) + shift * further) / SP_PER_BP,
    y: ((yOffset ?? header.yOffset) + shift * further) / SP_PER_BP,
  };
}

/** A few boxes may mislead, but a page of text does not. */
const DECISIVE_VOTES = 4;

function isLuatex(pages: Section[]): boolean {
  let votes = 0;
  for (const page of pages) {
    if (Math.abs(votes) < DECISIVE_VOTES) votes += votesForLuatex(page.records());
  }
  return votes > 0;
}

/** A vbox's lines lie above its baseline, so lines below its `v` show that `v` is the top. */
function votesForLuatex(records: RecordTable): number {
  let votes = 0;
  for (let box = 0; box < records.length; box++) {
    if (records.kind(box) !== Kind.VBox) continue;
    const [height, depth] = [records.height(box), records.depth(box)];
    for (let child = box + 1; child < records.end(box); child = records.end(child)) {
      if (records.kind(child) !== Kind.HBox) continue;
      const below = records.v(child) - records.v(box);
      if (below > depth && below <= height + depth) votes++;
      else if (below < 0 && below >= -height) votes--;
    }
  }
  return votes;
}

/**
 * LaTeX loads a driver file named for the engine. Failing that, the page's corner tells: XeTeX
 * rounds the inch one scaled point above pdfTeX, and never divides it by the magnification.
 */
function isXetexPdf(header: Header, page: RecordTable | undefined, inputs: string[]): boolean {
  if (header.output !== "pdf" || header.xOffset !== 0 || !page?.length) return false;
  const driver = inputs.find((name) => /(xe|pdf)tex\.def$/.test(name));
  if (driver) return driver.endsWith("xetex.def");

  const corner = [page.h(0), page.v(0) - page.height(0)];
  const isAt = (inch: number): boolean => corner.some((side) => (side - inch) % SP_PER_PT === 0);
  if (isAt(INCH) || isAt(INCH - 1)) return isAt(INCH);
  const trueInch = INCH * 1000 / header.magnification;
  return Math.abs(corner[0] - INCH) < Math.abs(corner[0] - trueInch) && !hasCharacterRuns(page);
}

function hasCharacterRuns(records: RecordTable): boolean {
  for (let record = 0; record < records.length; record++) {
    if (records.kind(record) === Kind.Current) return true;
  }
  return false;
}

/** A record's baseline, in stored units. */
export function baselineOf(records: RecordTable, record: number, { luatex }: Engine): number {
  const givesTop = luatex && records.kind(record) === Kind.VBox;
  return records.v(record) + (givesTop ? records.height(record) : 0);
}
