import { print } from "../deno/output.ts";
import { currentPlatform } from "../deno/platform/current.ts";
import type { Placeholders } from "../deno/platform/platform.ts";
import { systemError } from "../error.ts";

/** Runs a template, and returns its exit status. One in the foreground is announced first. */
export async function runTemplate(
  template: string,
  values: Placeholders,
  isForeground: boolean,
): Promise<number> {
  const { invocation, shown } = await (await currentPlatform()).fill(
    template,
    values,
    isForeground,
  );
  if (isForeground) print(`SyncTeX: Executing\n${shown}\n`);
  const { program, ...options } = invocation;
  try {
    return (await new Deno.Command(program, { ...options, stdin: "inherit" }).spawn().status).code;
  } catch (cause) {
    throw systemError(`run "${program}"`, cause);
  }
}
