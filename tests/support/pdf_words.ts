import { output } from "./run.ts";

/** A word as poppler sees it, which shares no code with PDFium or with us. */
export interface Word {
  text: string;
  page: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export async function pdfWords(pdf: string): Promise<Word[]> {
  const info = await output("pdfinfo", ["-l", "100000", pdf]);
  const isLandscape = (page: number) => new RegExp(`^Page +${page} rot: +90$`, "m").test(info);
  const [, ...pages] = (await output("pdftotext", ["-bbox", pdf, "-"])).split("<page ");
  return pages.flatMap((markup, index) => {
    const page = index + 1;
    const paperHeight = Number(/height="([\d.]+)"/.exec(markup)![1]);
    const turned = isLandscape(page);
    return [...markup.matchAll(/<word ([^>]*)>([^<]*)/g)].map(([, attributes, escaped]) => {
      const [left, top, right, bottom] = attributes.match(/-?[\d.]+/g)!.map(Number);
      const text = escaped.replace(/&(\w+);/g, (_, name) => ENTITIES[name as "amp"]).normalize(
        "NFKC",
      );
      // pdftotext turns a landscape page upright, and SyncTeX does not.
      const box = turned
        ? [top, paperHeight - right, bottom - top, right - left]
        : [left, top, right - left, bottom - top];
      const [x, y, width, height] = box.map((length) => Number(length.toFixed(2)));
      return { text, page, x, y, width, height };
    });
  });
}

export function middleOf({ page, x, y, width, height }: Omit<Word, "text">) {
  return { page, x: x + width / 2, y: y + height / 2 };
}

/** Whether a rectangle holds the middle of a word, give or take a point or two. */
export function covers(match: Omit<Word, "text"> | undefined, word: Word) {
  const { page, x, y } = middleOf(word);
  return match?.page === page && x >= match.x - 1 && x <= match.x + match.width + 1 &&
    y >= match.y - 2 && y <= match.y + match.height + 2;
}
