import { denoDisk } from "../../deno/disk.ts";
import { SyncTexError, systemError } from "../../error.ts";
import { quietly, regularFile } from "../../paths/disk.ts";
import type { Target } from "../../paths/locate.ts";
import { realPathSoFar } from "../../paths/spelling.ts";
import { checkLatest, refusal } from "../../sharpen/refusals.ts";
import { isCompressed, Replacement } from "./replacement.ts";
import type { Subject } from "./subject.ts";

/** One document to sharpen, once or after every build. */
export interface Job {
  target: Target;
  /** Gives the newest build on disk. */
  load(): Promise<Subject>;
  /** An absolute path to write to, in place of the build's own file. */
  to: string | undefined;
  /** Whether to make viewers reload, by touching the PDF. */
  touch: boolean;
  onProgress(done: number, pages: number): void;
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
  const subject = await job.load();
  const { located, pages, inputs } = subject;
  const isInPlace = job.to === undefined || real(job.to) === real(located.path);
  const file = isInPlace ? located.path : job.to!;
  const outcome = { file, pages, written: true };
  try {
    if (isInPlace && subject.isSharp) return { ...outcome, written: false };
    if (!isInPlace) checkDestination(file, [job.target.pdf, ...inputs]);

    if (await replace(file, isInPlace, subject, job)) {
      // On Windows no viewer can read the file until the replacement has let go of it.
      if (isInPlace && job.touch) wakeViewers(job.target.pdf);
      return outcome;
    }
  } catch (error) {
    throw systemError(`write "${file}"`, error);
  } finally {
    subject.close();
  }
  return await sharpenFile(job);
}

function checkDestination(path: string, buildFiles: string[]): void {
  const problem = denoDisk.stat(path)?.isFile === false
    ? "it is not a regular file"
    : buildFiles.map(real).includes(real(path)) && "it is the PDF or one of its sources";
  if (problem) throw new SyncTexError("invalid-argument", `Cannot write to "${path}": ${problem}`);
}

/** Gives false if another process had its turn first, and may have done the work. */
async function replace(
  file: string,
  isInPlace: boolean,
  { located, pages, startedAt, text }: Subject,
  { target, onProgress }: Job,
): Promise<boolean> {
  using replacement = await Replacement.begin(file);
  const headStart = startedAt === undefined ? 0 : Math.ceil(performance.now() - startedAt);
  if (denoDisk.stat(located.path)?.signature !== located.facts.signature) return false;
  const isGzip = isInPlace ? isCompressed(file) : file.endsWith(".gz");
  const original = Deno.statSync(located.path);
  const pdf = regularFile(denoDisk, target.pdf)?.signature;
  function check(): void {
    checkLatest({ located }, target);
    if (regularFile(denoDisk, target.pdf)?.signature === pdf) return;
    throw refusal({ located }, "other-build", "the PDF changed meanwhile");
  }

  async function* watched(text: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let done = 0;
    for await (const page of text) {
      if (++done % PAGES_BETWEEN_CHECKS === 0) check();
      onProgress(Math.min(done, pages), pages);
      yield page;
    }
  }

  await replacement.write(watched(await text()), isGzip);
  // No source was read before this date, so one that is saved later counts as edited.
  const date = Math.max(replacement.begun.getTime() - headStart, located.facts.modified + 1);
  await replacement.commit(original, new Date(date), check);
  return true;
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
