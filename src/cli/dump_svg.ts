import type { PageRecord } from "../index/page_records.ts";
import type { Rectangle } from "../index/query.ts";
import { union } from "../index/rectangles.ts";

/** The file does not give the paper's size, so the picture is the boxes with TeX's inch around. */
const MARGIN = 72;

const STYLE = "rect{fill:none;stroke-width:.3}.vbox{stroke:#c33}.hbox{stroke:#36c}" +
  ".rule{fill:#0003}text{font:3px sans-serif;fill:#333}";

/** Draws a page's boxes and rules, each labelled with its source line. */
export function* svgOf(
  records: () => Iterable<PageRecord>,
  labelOf: (record: PageRecord) => string,
): Generator<string> {
  let page: Rectangle = { x: 0, y: 0, width: 0, height: 0 };
  for (const record of records()) if (record.level === 0) page = union(page, outlineOf(record));
  const viewBox = [page.x, page.y, page.width + MARGIN, page.height + MARGIN].map(number).join(" ");
  yield `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${viewBox}" style="background:#fff">\n<style>${STYLE}</style>\n`;

  for (const record of records()) {
    const shape = /[hv]box|rule/.exec(record.kind)?.[0];
    const { x, y, width, height } = outlineOf(record);
    if (!shape || width === 0 || height === 0) continue;
    const label = escape(labelOf(record));
    const geometry = `x="${number(x)}" y="${number(y)}" width="${number(width)}" height="${
      number(height)
    }"`;
    yield `<rect class="${shape}" ${geometry}><title>${record.kind} ${label}</title></rect>\n`;
    if (shape === "hbox") {
      yield `<text x="${number(x + 0.5)}" y="${number(y + 3)}">${label}</text>\n`;
    }
  }
  yield "</svg>\n";
}

function outlineOf({ kind, x, y, width, height, depth }: PageRecord): Rectangle {
  const otherSide = kind === "rule" ? x - width : x + width;
  return {
    x: Math.min(x, otherSide),
    y: Math.min(y - height, y + depth),
    width: Math.abs(width),
    height: Math.abs(height + depth),
  };
}

function number(length: number): string {
  return String(Number(length.toFixed(2)));
}

/** XML has no way to write control characters at all. */
function escape(text: string): string {
  return text.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`).replace(
    /[\p{Cc}\ufffe\uffff]/gu,
    "\ufffd",
  );
}
