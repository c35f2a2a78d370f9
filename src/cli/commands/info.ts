import { print, report } from "../../deno/output.ts";
import type { Info } from "../../document/query.ts";
import type { Arguments } from "../arguments.ts";
import { asker } from "../ask.ts";
import { printJson } from "../results.ts";
import { describeFailure, lastFailure } from "../sharpen/run_records.ts";

export async function run(args: Arguments): Promise<number> {
  args.allow(["output", "directory"], { positionals: 1 });
  const document = args.document();
  const info = await (await asker(args))("info", document).catch((error) => {
    const failure = lastFailure(document.output);
    if (failure) report(`syncline: ${describeFailure(failure)}`);
    throw error;
  });
  const failure = lastFailure(document.output) ?? lastFailure(info.file);
  if (failure) info.warnings = [...info.warnings, describeFailure(failure)];
  if (args.has("json")) printJson(info);
  else print(describe(info));
  return 0;
}

function describe({ file, pages, complete, stale, settings, inputs, warnings }: Info): string {
  const { magnification, xOffset, yOffset } = settings.postScriptum;
  const amendments = [
    magnification !== undefined && `magnification ${magnification}`,
    xOffset !== undefined && `x offset ${Math.round(xOffset)}sp`,
    yOffset !== undefined && `y offset ${Math.round(yOffset)}sp`,
  ].filter(Boolean);
  const list = (
    title: string,
    items: string[],
  ): string[] => [`${title}: ${items.length}`, ...items.map((item) => `  ${item}`)];
  return [
    `File: ${file}`,
    `Pages: ${pages}`,
    `Complete: ${complete ? "yes" : "no"}`,
    `Stale: ${stale ? "yes" : "no"}`,
    `Version: ${settings.version}`,
    `Output: ${settings.output ?? "not stated"}`,
    `Magnification: ${settings.magnification}`,
    `Unit: ${settings.unit}sp`,
    `Offsets: ${settings.xOffset}sp, ${settings.yOffset}sp`,
    `Post scriptum: ${amendments.join(", ") || "none"}`,
    ...list("Inputs", inputs),
    ...list("Warnings", warnings),
    "",
  ].join("\n");
}
