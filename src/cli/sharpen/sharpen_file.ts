import { denoDisk } from "../../deno/disk.ts";
import { Answerer } from "../../document/answerer.ts";
import type { Caller } from "../../document/caller.ts";
import { Build } from "../../document/build.ts";
import type { Host } from "../../document/host.ts";
import { SyncTexError, systemError } from "../../error.ts";
import { quietly, regularFile } from "../../paths/disk.ts";
import { RecordedNames } from "../../paths/recorded_names.ts";
import { realPathSoFar } from "../../paths/spelling.ts";
import type { Memory } from "../../sharpen/memory.ts";
import { checkLatest, refusal } from "../../sharpen/refusals.ts";
import { sharpen } from "../../sharpen/sharpen.ts";
import { isCompressed, Replacement } from "./replacement.ts";

/** One document to sharpen, once or after every build. */
export interface Job {
  host: Host;
  caller: Caller;
  columns: boolean;
  /** An absolute path to write to, in place of the build's own file. */
  to: string | undefined;
  onProgress(done: number, pages: number): void;
  /** For a job that is run again and again. */
  memory?: Memory;
  /** Has another process work out the text of the build of this name. */
  delegate?(build: string): Promise<AsyncIterable<Uint8Array>>;
}

export interface Outcome {
  /** The sharpened file. */
  file: string;
  pages: number;
  /** False if it was sharpened already. */
  written: boolean;
}

/** A long run gives way to a new build this often, and not only at its end. */
const PAGES_BETWEEN_CHECKS = 16;

const real = (path: string): string => realPathSoFar(denoDisk, path);

/** Sharpens the newest build on disk, or throws and changes nothing. */
export async function sharpenFile(job: Job): Promise<Outcome> {
  const { host, caller } = job;
  const build = await Build.load(host, caller.target.locateOrThrow(), {
    // Whoever works out the text needs the pages.
    focus: job.delegate && (() => false),
  });
  const { located, content } = build;
  const isInPlace = job.to === undefined || real(job.to) === real(located.path);
  const file = isInPlace ? located.path : job.to!;
  const outcome = { file, pages: content.pageNumbers.length, written: true };
  try {
    const answerer = new Answerer(build, caller, false);
    const { inputs } = answerer.info();
    if (isInPlace && isSharp(build, inputs, job.columns)) return { ...outcome, written: false };
    if (!isInPlace) checkDestination(file, [caller.target.pdf, ...inputs]);

    using replacement = await Replacement.begin(file);
    // Another process may have had its turn first, and done the work.
    if (denoDisk.stat(located.path)?.signature === located.facts.signature) {
      const isGzip = isInPlace ? isCompressed(file) : file.endsWith(".gz");
      await replace(replacement, isGzip, build, answerer, job);
      if (isInPlace) wakeViewers(caller.target.pdf);
      return outcome;
    }
  } catch (error) {
    throw systemError(`write "${file}"`, error);
  } finally {
    build.close();
  }
  return await sharpenFile(job);
}

/** A sharpened file is written again only for other options, or for another disk's names. */
function isSharp({ content }: Build, inputs: string[], columns: boolean): boolean {
  if (!content.isSharpened || !content.file.complete) return false;
  const names = new RecordedNames(content.file.inputs);
  const recorded = new Set(names.tags.map((tag) => real(names.decodingsOf(tag)[0].name)));
  return content.file.mark!.hasColumns === columns &&
    inputs.every((input) => recorded.has(real(input)));
}

function checkDestination(path: string, buildFiles: string[]): void {
  const problem = denoDisk.stat(path)?.isFile === false
    ? "it is not a regular file"
    : buildFiles.map(real).includes(real(path)) && "it is the PDF or one of its sources";
  if (problem) throw new SyncTexError("invalid-argument", `Cannot write to "${path}": ${problem}`);
}

async function replace(
  replacement: Replacement,
  isGzip: boolean,
  build: Build,
  answerer: Answerer,
  { caller: { target }, columns, onProgress, memory, delegate }: Job,
): Promise<void> {
  const { located, content: { pageNumbers } } = build;
  const original = Deno.statSync(located.path);
  const pdf = regularFile(denoDisk, target.pdf)?.signature;
  function check(): void {
    checkLatest(build, target);
    if (regularFile(denoDisk, target.pdf)?.signature === pdf) return;
    throw refusal(build, "other-build", "the PDF changed meanwhile");
  }

  async function* watched(text: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let done = 0;
    for await (const page of text) {
      if (++done % PAGES_BETWEEN_CHECKS === 0) check();
      onProgress(Math.min(done, pageNumbers.length), pageNumbers.length);
      yield page;
    }
  }

  const text = await (delegate?.(located.facts.signature) ??
    sharpen(build, target, answerer, { columns }, memory));
  await replacement.write(watched(text), isGzip);
  // No source was read before this date, so one that is saved later counts as edited.
  const date = Math.max(replacement.begun.getTime(), located.facts.modified + 1);
  replacement.commit(original, new Date(date), check);
}

/**
 * Some viewers read the SyncTeX file only when the PDF has changed. Evince waits for a write, so the
 * first byte is written over itself. Others wait for another date: a millisecond is enough for them,
 * and overtakes no file for `make`.
 */
function wakeViewers(pdf: string): void {
  // A PDF that is not ours to write is no reason to fail.
  quietly(() => {
    using file = Deno.openSync(pdf, { read: true, write: true });
    const { atime, mtime } = file.statSync();
    const first = new Uint8Array(1);
    if (!atime || !mtime || !file.readSync(first)) return;
    const setDate = (): void => file.utimeSync(atime, new Date(mtime.getTime() + 1));
    // Only the owner may set a date. For anybody else this throws before the write could move it.
    setDate();
    file.seekSync(0, Deno.SeekMode.Start);
    file.writeSync(first);
    setDate();
  });
}
