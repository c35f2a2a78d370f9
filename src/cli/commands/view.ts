import { print, report } from "../../deno/output.ts";
import { denoSystem } from "../../deno/system.ts";
import { baseOf, cleanName, resolveName } from "../../index/names.ts";
import type { PageMatch } from "../../index/query.ts";
import { quietly } from "../../paths/disk.ts";
import type { CaretHint } from "../../search/caret_hint.ts";
import type { Arguments } from "../arguments.ts";
import { asker } from "../ask.ts";
import { BANNER, oneLine, present, type Result } from "../results.ts";

export async function run(args: Arguments): Promise<number> {
  if (!args.has("json")) print(BANNER);
  args.allow(["input", "output", "directory", "x", "hint", "broadcast"], { optionalValue: ["x"] });
  const position = parsePosition(args);
  const hint = parseHint(args);
  const document = args.document();
  const ask = await asker(args);
  const answer = await ask("forward", {
    ...document,
    ...position,
    hint: hint?.hint,
    broadcast: args.has("broadcast"),
  });

  if (answer.matches.length === 0) {
    const path = resolveName(document.cwd!, position.input);
    const { inputs } = await ask("info", document);
    if (!isAmong(path, inputs) && !args.has("json")) {
      print(`SyncTeX Warning: No tag for ${oneLine(position.input)}\n`);
    }
    report(`syncline: "${position.input}" ${whyNoMatch(path, inputs)}`);
  }
  // Some clients take the last record, which must then be on the right page too.
  const best = answer.matches.filter(({ page }) => page === answer.matches[0].page);
  return await present(
    args,
    answer,
    best.map((match) => resultOf(match, args.output(), hint)),
    "SYNCTEX_VIEWER",
  );
}

/** On Windows the inputs have backslashes, which a clean name has not. */
function isAmong(cleaned: string, inputs: string[]): boolean {
  return inputs.some((input) => cleanName(input) === cleaned);
}

function whyNoMatch(path: string, inputs: string[]): string {
  if (isAmong(path, inputs)) return "put nothing on any page. Ask about the file that uses it";
  const namesake = inputs.find((input) => baseOf(cleanName(input)) === baseOf(path));
  if (namesake) {
    return `is not in this document, but "${namesake}" is. Use that path, or --map FROM=TO`;
  }
  return quietly(() => Deno.statSync(path))
    ? "was not read by this build. Include it, and run TeX again"
    : 'does not exist. Check the path against "syncline info"';
}

function parsePosition(
  args: Arguments,
): { input: string; line: number; column?: number; page?: number } {
  const text = args.value("input");
  if (text === undefined) {
    throw args.error("Missing -i required argument: give the place, as in -i 12:0:paper.tex");
  }
  const [, line, column, rest] = /^(\d{1,15}):(-?\d{0,15}):(.+)$/s.exec(text) ?? [];
  if (rest === undefined) {
    throw args.error(`Bad -i argument "${text}": expected LINE:COLUMN:FILE, as in 12:0:paper.tex`);
  }
  // A file's own name may begin with digits and a colon.
  const hinted = /^(\d{0,15}):(.+)$/s.exec(rest);
  const [, page, input] = hinted && !quietly(() => Deno.statSync(rest)) ? hinted : ["", "", rest];
  return {
    input: input.replace(/^"(.+)"$/s, "$1"),
    line: Math.max(Number(line), 1),
    column: columnOf(column, columnBase(args)),
    page: Number(page) || undefined,
  };
}

/** Anything before the first column asks for the whole line. */
function columnOf(text: string, base: number): number | undefined {
  const column = parseInt(text) - base + 1;
  return column > 0 ? column : undefined;
}

/** The reference ignores the column, so its callers have never had to agree on the first one. */
function columnBase(args: Arguments): number {
  const given = args.value("column-base");
  const base = given ?? (denoSystem.env("SYNCLINE_COLUMN_BASE") || "1");
  if (base === "0" || base === "1") return Number(base);
  const source = given === undefined ? "$SYNCLINE_COLUMN_BASE" : "--column-base argument";
  throw args.error(`Bad ${source} "${base}": expected 0 or 1`);
}

/** The reference's offset counts bytes, and is echoed as given. */
interface ViewHint {
  hint: CaretHint;
  byteOffset: number;
}

function parseHint(args: Arguments): ViewHint | undefined {
  const text = args.value("hint");
  if (text === undefined) return undefined;
  const [, before, offset, middle, after] = /^(.*?)\/(\d+):([^/]+)\/(.*)$/s.exec(text) ?? [];
  if (middle === undefined || Number(offset) >= new TextEncoder().encode(middle).length) {
    throw args.error(
      `Bad hint "${text}": expected BEFORE/OFFSET:MIDDLE/AFTER, with OFFSET inside MIDDLE`,
    );
  }
  const { read } = new TextEncoder().encodeInto(middle, new Uint8Array(Number(offset)));
  return { hint: { before, middle, after, offset: read }, byteOffset: Number(offset) };
}

function resultOf(match: PageMatch, output: string, given: ViewHint | undefined): Result {
  // Setzer cannot read a negative number, and nothing off the page can be shown.
  const [left, top] = [Math.max(match.x, 0), Math.max(match.y, 0)];
  const [right, bottom] = [Math.max(match.x + match.width, 0), Math.max(match.y + match.height, 0)];
  const [h, v, W, H] = [left, bottom, right - left, bottom - top].map((length) =>
    length.toFixed(6)
  );
  const { before = "", middle = "", after = "" } = given?.hint ?? {};
  const point = { x: h, y: v, h, v };
  const words = { before, offset: given?.byteOffset ?? -1, middle, after };
  return {
    fields: { Output: output, Page: match.page, ...point, W, H, ...words },
    placeholders: {
      output,
      "page": match.page - 1,
      "page+1": match.page,
      ...point,
      "width": W,
      "height": Math.max(Number(H), 1).toFixed(6),
      ...words,
    },
  };
}
