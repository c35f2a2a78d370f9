// Labels any piece of a source, however often its text stands there. A copy is typeset with a colour
// of its own before each piece, and the first glyph in that colour is the piece. SyncTeX plays no part.

// deno-lint-ignore no-import-prefix
import { diffArrays } from "npm:diff@^9.0.0";
import type { Folder } from "../support/project.ts";
import { output, run } from "../support/run.ts";
import type { Labelled, Truth } from "./truth.ts";

/** Something in a source that prints. */
export interface Piece {
  offset: number;
  length: number;
  group: string;
}

/** The two builds break lines differently. A glyph is carried over only within so long a run. */
const SURE_RUN = 30;

/** Not `\color`, whose reset after a group would part a superscript from its subscript. */
const LITERAL: Record<string, (code: string) => string> = {
  pdflatex: (code) => `\\pdfliteral direct{${code}}`,
  lualatex: (code) => `\\pdfextension literal direct{${code}}`,
  xelatex: (code) => `\\special{pdf:code ${code}}`,
};

export async function labelByColour(
  folder: Folder,
  job: string,
  engine: string,
  source: string,
  pieces: Piece[],
): Promise<Labelled> {
  const coloured = pieces.map(({ offset }, index) => {
    const colour = [index + 1 >> 8, index + 1 & 255, 77].map((part) => (part / 255).toFixed(4));
    return source.slice(pieces[index - 1]?.offset ?? 0, offset) +
      LITERAL[engine](`${colour.join(" ")} rg`);
  }).join("") + source.slice(pieces.at(-1)!.offset);
  const [plain, marked] = await Promise.all([
    glyphsOf(folder, job, engine, source),
    glyphsOf(folder, `${job}-coloured`, engine, coloured),
  ]);

  const firsts = new Map<number, number>();
  marked.forEach(({ serial }, index) => firsts.has(serial) || firsts.set(serial, index));
  const carried = new Map<number, number>();
  let [inMarked, inPlain] = [0, 0];
  const texts = (glyphs: typeof plain) => glyphs.map(({ text }) => text);
  for (const { added, removed, count } of diffArrays(texts(marked), texts(plain))) {
    for (let step = 0; !added && !removed && count >= SURE_RUN && step < count; step++) {
      carried.set(inMarked + step, inPlain + step);
    }
    if (!added) inMarked += count;
    if (!removed) inPlain += count;
  }

  const words = pieces.flatMap(({ offset, length, group }, index): Truth[] => {
    const glyph = plain[carried.get(firsts.get(index + 1)!)!];
    const isIt = glyph?.width > 0 && (source[offset] === "\\" || glyph.text === source[offset]);
    const lines = source.slice(0, offset).split("\n");
    return isIt
      ? [{
        ...glyph,
        group,
        length,
        isStart: group === "text" || group === "macro",
        line: lines.length,
        column: lines.at(-1)!.length + 1,
      }]
      : [];
  });
  return { pdf: folder.path(`${job}/${job}.pdf`), source: folder.path(`${job}/${job}.tex`), words };
}

/** Typesets a source, and lists its glyphs as MuPDF draws them, each with the box of its em. */
async function glyphsOf(folder: Folder, job: string, engine: string, source: string) {
  folder.write(`${job}/${job}.tex`, source);
  const options = { cwd: folder.path(job) };
  for (let pass = 0; pass < 2; pass++) {
    await run(engine, ["-synctex=1", "-interaction=batchmode", job], options);
  }
  const trace = await output("mutool", ["draw", "-q", "-F", "trace", `${job}.pdf`], options);
  const glyphs = [];
  let [page, serial, size, matrix] = [0, 0, 0, [] as number[]];
  for (const [tag, name] of trace.matchAll(/<(page|fill_text|span|g) .*/g)) {
    const attribute = (key: string) => new RegExp(` ${key}="([^"]*)"`).exec(tag)?.[1] ?? "";
    const numbers = (key: string) => attribute(key).split(" ").map(Number);
    if (name === "page") page++;
    else if (name === "span") [size] = numbers("trm");
    else if (name === "fill_text") {
      const [high, low, blue] = numbers("color").map((share) => Math.round(255 * share));
      serial = blue === 77 ? high << 8 | low : 0;
      matrix = numbers("transform");
    } else if (attribute("adv") !== "") {
      const [scaleX, , , scaleY, left, top] = matrix;
      glyphs.push({
        text: attribute("unicode").normalize("NFKC"),
        serial,
        page,
        x: left + scaleX * numbers("x")[0],
        y: top + scaleY * numbers("y")[0] - 0.75 * size,
        width: numbers("adv")[0] * size,
        height: size,
      });
    }
  }
  return glyphs;
}
