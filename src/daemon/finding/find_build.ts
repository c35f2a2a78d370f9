// The protocol's `find`.

import { basename, dirname, join } from "node:path";
import { Answerer } from "../../document/answerer.ts";
import type { Build } from "../../document/build.ts";
import type { Caller } from "../../document/caller.ts";
import { messageOf } from "../../error.ts";
import { regularFile } from "../../paths/disk.ts";
import { jobOf, Target } from "../../paths/locate.ts";
import type { FindParams, FoundBuild } from "../../protocol/messages.ts";
import { buildsAround, outputFolders } from "./candidates.ts";
import { type Files, mainFileOf, rootOf, TEX_FILE } from "./main_file.ts";

/** An engine closes its PDF and its SyncTeX file together, but a slow disk may part them. */
const PDF_SLACK_MS = 2000;

/** Says why a build's answers may be wrong, or is `null` if they are sound. */
type Doubt = string | null;

export interface Surroundings extends Files {
  /** The outputs that other requests have named, for a source that is far from its main file. */
  loaded: string[];
  /** Loads a build, and gives what {@linkcode assess} says of it. */
  open(output: string): Promise<Doubt | undefined>;
}

export async function findBuild(params: FindParams, around: Surroundings): Promise<FoundBuild> {
  const root = rootOf(around, params.input);
  const named = params.folders ?? [];
  const tried = new Map<string, unknown>();
  for (const output of params.output ? [params.output] : candidates(around, root, named)) {
    if (tried.has(output)) continue;
    tried.set(output, undefined);
    const doubt = await around.open(output).catch((error) => void tried.set(output, error));
    if (doubt !== undefined) return { output, state: doubt ? "stale" : "ready", message: doubt };
  }

  const main = mainFileOf(around, root);
  const output = params.output ?? expectedOutput(around, main, named);
  if (params.output || TEX_FILE.test(main)) {
    const hasRecords = new Target(around.disk, output).locate() !== undefined;
    const failure = tried.get(output);
    if (hasRecords && failure) return { output, state: "error", message: messageOf(failure) };
    if (!hasRecords && regularFile(around.disk, output)) {
      const message = `${basename(output)} has no SyncTeX file. Run TeX with -synctex=1`;
      return { output, state: "no-synctex", message };
    }
  }
  const name = basename(params.input);
  const weave = /\.rnw$/i.test(name) ? ", after knitr or Sweave with concordance=TRUE" : "";
  const message = `No build includes ${name}. Run TeX with -synctex=1${weave}`;
  return { output, state: "no-build", message };
}

function* candidates(around: Surroundings, root: string, named: string[]): Generator<string> {
  yield* buildsAround(around, root, named);
  yield* around.loaded.toReversed();
}

/** Gives `undefined` if the build did not read `input`. */
export async function assess(
  build: Build,
  caller: Caller,
  superseded: boolean,
  input: string,
): Promise<Doubt | undefined> {
  const answerer = new Answerer(build, caller, superseded);
  if (!await answerer.reads(input)) return undefined;
  answerer.keepSources();
  const { target } = caller;
  const { content: { file }, located, host } = build;
  const pdf = regularFile(host.disk, target.pdf);
  // While TeX runs, or a driver has yet to, the PDF tells nothing.
  const isOfRun = file.header.output === "pdf" && !target.isBusy(located);
  const name = basename(target.pdf);
  if (superseded || !file.complete || isOfRun && !pdf) {
    return `The last build of ${name} failed, or left no SyncTeX file. Run TeX with -synctex=1`;
  }
  if (isOfRun && pdf!.modified > located.facts.modified + PDF_SLACK_MS) {
    return `${name} is newer than its SyncTeX file. Run TeX with -synctex=1`;
  }
  // latexmk may write a bibliography or an index again after TeX's last run.
  const edited = (await answerer.editedInputs())
    .find((path) => path === input || TEX_FILE.test(path) || path.endsWith(".bib"));
  return edited ? `${basename(edited)} was saved after the last build. Run TeX again` : null;
}

/** The PDF of the main file: one that is there without its SyncTeX file, or where it will come. */
function expectedOutput(files: Files, main: string, named: string[]): string {
  const pdfs = outputFolders(files, dirname(main), named)
    .map((folder) => join(folder, `${jobOf(main)}.pdf`));
  return pdfs.find((pdf) => regularFile(files.disk, pdf)) ?? pdfs[0];
}
