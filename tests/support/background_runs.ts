import { readdirSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { quietly } from "../../src/paths/disk.ts";
import { eventually } from "./processes.ts";
import type { Folder } from "./project.ts";
import { output } from "./run.ts";

/** The process ids of the background runs for documents in `folder`. */
export async function backgroundRuns(folder: Folder) {
  return (await processes())
    .filter((line) => line.includes("background_run") && line.includes(folder.root))
    .map((line) => parseInt(line));
}

/** A line for each: its id, then its arguments. A small Linux has no `ps`. */
async function processes() {
  if (Deno.build.os !== "linux") return (await output("ps", ["-Awwo", "pid=,args="])).split("\n");
  return readdirSync("/proc").filter(Number)
    .map((id) => `${id} ${quietly(() => Deno.readTextFileSync(`/proc/${id}/cmdline`))}`);
}

export function runsEnded(folder: Folder) {
  return eventually("no run is left", async () => (await backgroundRuns(folder)).length === 0);
}

export function isSharpened(path: string) {
  const data = Deno.readFileSync(path);
  return /^%Sharpened:/m.test(
    new TextDecoder().decode(/\.gz$/.test(path) ? gunzipSync(data) : data),
  );
}
