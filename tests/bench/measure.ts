import { run } from "../support/run.ts";

export function quantile(values: number[], share: number) {
  return values.toSorted((a, b) =>
    a - b
  )[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values: number[]) => quantile(values, 0.5);

export async function timed<T>(work: () => T | Promise<T>) {
  const start = performance.now();
  const value = await work();
  return { value, ms: performance.now() - start };
}

/** Runs a process under GNU time, which knows its peak memory. */
export async function measured(command: string[], options: Deno.CommandOptions = {}) {
  const { value, ms } = await timed(() =>
    run("/usr/bin/time", ["-q", "-f", "%M", ...command], options)
  );
  const lines = value.stderr.trimEnd().split("\n");
  return { ...value, ms, megabytes: Number(lines.pop()) / 1024, stderr: lines.join("\n") };
}

export const digits = (value: number) => Number(value.toPrecision(3));
