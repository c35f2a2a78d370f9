import { print, report } from "../../deno/output.ts";
import type { Placeholders } from "../../deno/platform/platform.ts";
import type { ClickHint } from "../../search/query.ts";
import type { SourceMatch } from "../../index/query.ts";
import type { Arguments } from "../arguments.ts";
import { asker } from "../ask.ts";
import { BANNER, present, type Result } from "../results.ts";

export async function run(args: Arguments): Promise<number> {
  if (!args.has("json")) print(BANNER);
  args.allow(["output", "directory", "x", "hint", "broadcast"], { optionalValue: ["x"] });
  const { output, ...point } = parsePoint(args);
  const hint = parseHint(args);
  const document = args.document(output);
  const ask = await asker(args);
  const answer = await ask("inverse", {
    ...document,
    ...point,
    hint,
    broadcast: args.has("broadcast"),
  });

  if (answer.matches.length === 0) {
    const { pages } = await ask("info", document);
    report(
      point.page > pages
        ? `syncline: there is no page ${point.page}; the last is ${pages}. Count pages from 1, whatever is printed on them`
        : `syncline: page ${point.page} has no records. Try a page with text`,
    );
  }
  const results = answer.matches.slice(0, 1).map((match) => resultOf(match, output, hint));
  return await present(args, answer, results, "SYNCTEX_EDITOR");
}

function parsePoint(args: Arguments): { page: number; x: number; y: number; output: string } {
  const text = args.value("output");
  if (text === undefined) {
    throw args.error("Missing -o required argument: give the point, as in -o 1:200:310:paper.pdf");
  }
  const [, page, x, y, output] = /^(\d{1,15}):([^:]+):([^:]+):(.+)$/s.exec(text) ?? [];
  if (!Number.isFinite(Number(x)) || !Number.isFinite(Number(y))) {
    throw args.error(
      `Bad -o argument "${text}": expected PAGE:X:Y:OUTPUT, as in 1:200:310:paper.pdf`,
    );
  }
  // The reference takes page 0 for the first.
  return { page: Math.max(Number(page), 1), x: Number(x), y: Number(y), output };
}

function parseHint(args: Arguments): ClickHint | undefined {
  const text = args.value("hint");
  if (text === undefined) return undefined;
  const [, offset, context] = /^(\d{1,9}):(.+)$/s.exec(text) ?? [];
  if (context === undefined) throw args.error(`Bad -h argument "${text}": expected OFFSET:CONTEXT`);
  return { offset: Number(offset), context };
}

function resultOf(match: SourceMatch, output: string, hint: ClickHint | undefined): Result {
  const placeholders = placeholdersOf(match, output, hint);
  const { input, line, column, offset, context } = placeholders;
  return {
    fields: {
      Output: output,
      Input: input,
      Line: line,
      Column: column,
      Offset: offset,
      Context: context,
    },
    placeholders,
  };
}

/** What an editor's command may refer to. */
export function placeholdersOf(
  { input, line, column }: SourceMatch,
  output: string,
  { offset, context }: ClickHint = { offset: 0, context: "" },
): Placeholders {
  return {
    output,
    input,
    line,
    // The reference's help offers this as the line counted from 1, which `line` is too.
    "line+1": line,
    "column": (column ?? 0) - 1,
    "column+1": column ?? 1,
    offset,
    context,
  };
}
