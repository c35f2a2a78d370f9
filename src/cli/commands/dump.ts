import { print } from "../../deno/output.ts";
import { SyncTexError } from "../../error.ts";
import { baseOf, cleanName } from "../../index/names.ts";
import type { PageRecord } from "../../index/page_records.ts";
import { indexOver, type SyncTexIndex } from "../../index/synctex_index.ts";
import type { Arguments } from "../arguments.ts";
import { svgOf } from "../dump_svg.ts";
import { openBuild } from "../open_build.ts";

export async function run(args: Arguments): Promise<number> {
  args.allow(["output", "directory", "page", "format", "svg"], { positionals: 1 });
  const format = args.value("format") ??
    (args.has("svg") ? "svg" : args.has("json") ? "json" : "text");
  if (!["text", "json", "svg"].includes(format)) {
    throw args.error(`Unknown format "${format}": expected text, json or svg`);
  }
  const chosen = args.value("page") ?? (format === "svg" ? "1" : undefined);
  const build = await openBuild(
    args,
    ({ number }) => chosen === undefined || number === Number(chosen),
  );
  const index = indexOver(build.content);
  if (chosen !== undefined && !index.pages.includes(Number(chosen))) {
    throw new SyncTexError(
      "invalid-argument",
      `There is no page "${chosen}". Choose one from 1 to ${index.pages.at(-1) ?? 0}`,
    );
  }
  const pages = chosen === undefined ? index.pages : [Number(chosen)];
  const names = new Map(index.inputs.map(({ tag, name }) => [tag, baseOf(cleanName(name))]));
  const labelOf = ({ kind, tag, line }: PageRecord): string =>
    kind === "form" ? `#${tag}` : `${names.get(tag) ?? `(tag ${tag})`}:${line}`;

  if (format === "svg") printAll(svgOf(() => index.records(pages[0]), labelOf));
  else printAll(format === "json" ? jsonOf(index, pages) : textOf(index, pages, labelOf));
  return 0;
}

function* textOf(
  index: SyncTexIndex,
  pages: number[],
  labelOf: (record: PageRecord) => string,
): Generator<string> {
  for (const page of pages) {
    yield `page ${page}\n`;
    for (const record of index.records(page)) {
      const [x, y, width, height, depth] = [
        record.x,
        record.y,
        record.width,
        record.height,
        record.depth,
      ]
        .map((length) => length.toFixed(2));
      const size = record.kind === "kern"
        ? ` width ${width}`
        : /box|rule/.test(record.kind)
        ? ` size ${width} x ${height}+${depth}`
        : "";
      yield `${"  ".repeat(record.level + 1)}${record.kind} ${
        labelOf(record)
      } at ${x},${y}${size}\n`;
    }
  }
}

/** Written by hand, because `JSON.stringify` recurses and boxes may nest 10,000 deep. */
function* jsonOf(index: SyncTexIndex, pages: number[]): Generator<string> {
  yield `{"inputs":${JSON.stringify(index.inputs)},"pages":[`;
  for (const page of pages) {
    yield `${page === pages[0] ? "" : ","}{"page":${page},"records":[`;
    let open = 0;
    let isFirst = true;
    for (const { level, ...record } of index.records(page)) {
      yield "]}".repeat(open - level) + (isFirst && level === open ? "" : ",");
      const isBox = record.kind === "hbox" || record.kind === "vbox";
      yield isBox ? `${JSON.stringify(record).slice(0, -1)},"children":[` : JSON.stringify(record);
      open = isBox ? level + 1 : level;
      isFirst = isBox;
    }
    yield "]}".repeat(open + 1);
  }
  yield "]}\n";
}

function printAll(pieces: Iterable<string>): void {
  let text = "";
  for (const piece of pieces) {
    if ((text += piece).length < 2 ** 16) continue;
    print(text);
    text = "";
  }
  print(text);
}
