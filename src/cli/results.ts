import { print, report } from "../deno/output.ts";
import type { Placeholders } from "../deno/platform/platform.ts";
import { denoSystem } from "../deno/system.ts";
import type { Answer } from "../document/query.ts";
import type { Arguments } from "./arguments.ts";

/** Clients tell by this line which format follows. */
export const BANNER = "This is SyncTeX command line utility, version 1.5\n";

/** One match as the reference presents it. */
export interface Result {
  /** The printed record, in order. */
  fields: Record<string, string | number>;
  placeholders: Placeholders;
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value)}\n`);
}

/**
 * Remarks on a command that goes on to succeed. Callers of the reference, vimtex for one, may read
 * standard error as part of the answer, so in its format only a terminal is told.
 */
export function notice(args: Arguments, remark: string): void {
  const isReferenceFormat = ["view", "edit"].includes(args.command!) && !args.has("json");
  if (!isReferenceFormat || Deno.stderr.isTerminal()) report(`syncline: ${remark}`);
}

/** A line break in a name or a hint would start a field of its own. */
export function oneLine(text: string): string {
  return text.replace(/[\r\n]/g, " ");
}

/**
 * Prints the results, or with `-x` runs a command on the first. `variable` holds that command if
 * `-x` has no value or `-`. Returns the exit status.
 */
export async function present(
  args: Arguments,
  answer: Answer<unknown>,
  results: Result[],
  variable: string,
): Promise<number> {
  const isJson = args.has("json");
  if (isJson) printJson(answer);
  else warnOf(args, answer);
  if (results.length === 0) return 0;

  const isFromVariable = args.has("x") && (args.value("x") ?? "-") === "-";
  const template = isFromVariable ? denoSystem.env(variable) : args.value("x");
  if (isFromVariable && !template) {
    report(`syncline: there is no command to run. Set $${variable}, or give one after -x`);
  }
  if (template) {
    return await (await import("./template.ts")).runTemplate(
      template,
      results[0].placeholders,
      !isJson,
    );
  }
  if (isJson) return 0;
  const lines = results.flatMap(({ fields }) =>
    Object.entries(fields).map(([name, value]) => `${name}:${oneLine(String(value))}\n`)
  );
  print(`SyncTeX result begin\n${lines.join("")}SyncTeX result end\n`);
  return 0;
}

/** The reference's format has no field for either. */
function warnOf(args: Arguments, { complete, stale }: Answer<unknown>): void {
  if (!complete) notice(args, "the build stopped early, so pages may be missing. Run TeX again");
  if (stale) notice(args, "the answer may be out of date. Let TeX run again with -synctex=1");
}
