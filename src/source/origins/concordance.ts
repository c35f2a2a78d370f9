import { basename, dirname, resolve } from "node:path";
import type { Block, Stretch } from "../maps/text_map.ts";
import type { SourceText } from "../source_text.ts";
import type { Source, Sources } from "../sources.ts";
import { type Derivation, matchGenerated } from "./derivation.ts";

/** Says which line of a literate source each of some generated lines came from. */
export interface Concordance {
  output: string;
  input: string;
  /** The first generated line. */
  start: number;
  lines: number[];
}

const SUFFIX = "-concordance.tex";

const RECORD = /concordance:(.+?):((?:[A-Za-z]:[\\/])?[^:]+):(?:ofs (\d+):)?([-\d\s]+)/g;

const CODE = /^[ \t]*<<.*>>=[^]*?(?:^[ \t]*@|$(?![^]))|\\Sexpr/gm;

/** More lines than any source has, so that a damaged count costs bounded memory. */
const MOST_LINES = 2 ** 20;

/** A concordance that was left behind by another document shares less than this with its source. */
const LEAST_SHARE = 0.1;

/** Reads knitr's and Sweave's records: a first line, then pairs of a count and a step. */
export function parseConcordances(text: string): Concordance[] {
  return Array.from(
    text.replace(/%\r?\n/g, "").matchAll(RECORD),
    ([, output, input, offset, list]) => {
      const [first, ...pairs] = list.trim().split(/\s+/).map(Number);
      const lines = [first];
      for (let pair = 0; pair + 1 < pairs.length; pair += 2) {
        for (let count = pairs[pair]; count > 0 && lines.length < MOST_LINES; count--) {
          lines.push(lines[lines.length - 1] + pairs[pair + 1]);
        }
      }
      return { output, input, start: Number(offset ?? 0) + 1, lines };
    },
  );
}

/** Sweave's concordance has the name of the figures' prefix, and is read by the document. */
export function includedConcordances(sources: Sources): string[] {
  return sources.ofProject().map(({ path }) => path).filter((path) => path.endsWith(SUFFIX));
}

/** The `.Rnw` files that a source was woven from, by its own concordance or an `included` one. */
export function literateSourcesOf(
  generated: Source,
  sources: Sources,
  included: string[],
): Derivation[] {
  const files = new Set([generated.path.replace(/(\.tex)?$/, SUFFIX), ...included]);
  const byOriginal = new Map<Source, Concordance[]>();
  for (const record of [...files].flatMap((path) => parseConcordances(sources.readBeside(path)))) {
    if (basename(record.output) !== basename(generated.path)) continue;
    const original = [record.input, basename(record.input)]
      .map((name) => sources.onDisk(resolve(dirname(generated.path), name))).find(Boolean);
    if (original) byOriginal.set(original, [...byOriginal.get(original) ?? [], record]);
  }
  return Array.from(byOriginal, ([original, records]) => ({
    original,
    mapOf(woven, text) {
      const scopes = records.map(({ start, lines }): Block => ({
        a: stretchOfLines(woven, start, start + lines.length),
        b: original.hasDrifted()
          ? [0, text.text.length]
          : stretchOfLines(text, lines[0], lines.reduce((a, b) => Math.max(a, b)) + 1),
      }));
      // After an edit the numbers are stale, and the text alone must do.
      const code = original.hasDrifted() ? new Set() : linesOfCode(text);
      const blocks = records.flatMap(({ start, lines }) =>
        lines.flatMap((line, at): Block[] =>
          code.has(line)
            ? [{
              a: stretchOfLines(woven, start + at, start + at + 1),
              b: stretchOfLines(text, line, line + 1),
            }]
            : []
        )
      );
      const whole = records.length === 1 && records[0].start === 1;
      const map = matchGenerated(woven, text, { scopes: whole ? undefined : scopes, blocks });
      return map.shared >= LEAST_SHARE * text.text.length ? map : undefined;
    },
  }));
}

/** knitr spreads a chunk's output over its lines only roughly, and may run past its end. */
function linesOfCode(text: SourceText): Set<number> {
  const lines = new Set<number>();
  for (const { index, 0: code } of text.text.matchAll(CODE)) {
    const last = text.lineAt(index + code.length - 1);
    for (let line = text.lineAt(index); line <= last; line++) lines.add(line);
  }
  return lines;
}

function stretchOfLines(text: SourceText, first: number, end: number): Stretch {
  return [text.startOf(first), text.startOf(end)];
}
