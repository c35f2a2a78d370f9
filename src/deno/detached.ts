import { quietly } from "../paths/disk.ts";
import { withholdingDescriptors } from "./platform/descriptors.ts";

export interface DetachedOptions
  extends Pick<Deno.CommandOptions, "cwd" | "env" | "windowsRawArguments"> {
  /** Whether the caller reads the process's errors, through a pipe of its own. Default: `"null"`. */
  stderr?: "null" | "piped";
}

/**
 * Starts a process that outlives this one and its terminal, and holds none of this one's pipes,
 * whose readers would otherwise wait for it.
 */
export function spawnDetached(
  program: string,
  args: string[],
  options: DetachedOptions = {},
): Deno.ChildProcess {
  const streams = { stdin: "null", stdout: "null", stderr: "null" } as const;
  const command = new Deno.Command(program, { args, ...streams, ...options, detached: true });
  return withholdingDescriptors(() => command.spawn());
}

/** Runs one of our modules in that way. `args` are those of `deno run`. */
export function spawnDeno(args: string[], options?: DetachedOptions): Deno.ChildProcess {
  // Inside `node_modules` Deno would pass over our configuration, and take a user's. JSR has none.
  const config = quietly(() => Deno.realPathSync(new URL("../../deno.json", import.meta.url)));
  const run = config ? ["run", "--config", config] : ["run"];
  return spawnDetached(Deno.execPath(), [...run, ...args], options);
}
