import { print } from "../../deno/output.ts";
import type { Arguments } from "../arguments.ts";
import { openBuild } from "../open_build.ts";
import { printJson } from "../results.ts";

export async function run(args: Arguments): Promise<number> {
  args.allow(["output", "directory"], { positionals: 1 });
  const { content, located: { path } } = await openBuild(args);
  const problems = content.file.problems.list();
  const ok = problems.every(({ severity }) => severity === "quirk");
  if (args.has("json")) {
    printJson({ file: path, ok, problems });
  } else {
    const lines = problems.map(({ line, severity, message }) =>
      `${path}:${line === null ? "" : `${line}:`} ${severity}: ${message}\n`
    );
    print(lines.join("") + (ok ? `${path}: ok\n` : ""));
  }
  return ok ? 0 : 1;
}
