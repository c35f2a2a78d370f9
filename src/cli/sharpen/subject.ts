import { denoDisk } from "../../deno/disk.ts";
import { Answerer } from "../../document/answerer.ts";
import { Build } from "../../document/build.ts";
import type { Caller } from "../../document/caller.ts";
import type { Host } from "../../document/host.ts";
import { MARK_VERSION } from "../../format/mark.ts";
import type { Located } from "../../paths/locate.ts";
import { RecordedNames } from "../../paths/recorded_names.ts";
import { realPathSoFar } from "../../paths/spelling.ts";
import type { Memory } from "../../sharpen/memory.ts";
import { sharpen } from "../../sharpen/sharpen.ts";

export { Memory } from "../../sharpen/memory.ts";

/** A build to sharpen, in whichever process it is loaded. */
export interface Subject {
  located: Located;
  pages: number;
  inputs: string[];
  /** Whether its file is already what `text` would give. */
  isSharp: boolean;
  /** By `performance.now()`, if sources may be read for it before `text` is called. */
  startedAt?: number;
  text(): Promise<AsyncIterable<Uint8Array>>;
  close(): void;
}

/** The newest build on disk, loaded in this process. */
export async function loadSubject(
  host: Host,
  caller: Caller,
  columns: boolean,
  memory?: Memory,
): Promise<Subject> {
  const build = await Build.load(host, caller.target.locateOrThrow());
  const { inputs, pages } = new Answerer(build, caller, false).info();
  return {
    located: build.located,
    pages,
    inputs,
    isSharp: isSharp(build, inputs, columns) && !hasNewOrigin(build, caller),
    text: () =>
      sharpen(build, caller.target, new Answerer(build, caller, false), { columns }, memory),
    close: () => build.close(),
  };
}

/** Whether the records still lead to a file that the caller says is generated. */
function hasNewOrigin(build: Build, { target, mappings, origins = [] }: Caller): boolean {
  const { sources } = build.project(target, mappings);
  return origins.some(([generated, original]) =>
    sources.onDisk(generated)?.lines.pages.length && sources.onDisk(original)
  );
}

/** A sharpened file is written again only for a newer format, other options or another disk. */
function isSharp({ content }: Build, inputs: string[], columns: boolean): boolean {
  if (content.file.mark?.version !== MARK_VERSION || !content.file.complete) return false;
  const real = (path: string): string => realPathSoFar(denoDisk, path);
  const names = new RecordedNames(content.file.inputs);
  const recorded = new Set(names.tags.map((tag) => real(names.decodingsOf(tag)[0].name)));
  return content.file.mark.hasColumns === columns &&
    inputs.every((input) => recorded.has(real(input)));
}
