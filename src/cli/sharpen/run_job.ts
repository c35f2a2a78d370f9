import type { DaemonLink } from "../../deno/daemon_link.ts";
import { denoDisk } from "../../deno/disk.ts";
import { denoHost } from "../../deno/host.ts";
import { print, report, writeAllSync } from "../../deno/output.ts";
import { importUnseen } from "../../deno/own_module.ts";
import { PdfThread } from "../../deno/pdf_thread.ts";
import { systemError } from "../../error.ts";
import { quietly, regularFile } from "../../paths/disk.ts";
import type { Target } from "../../paths/locate.ts";
import { absolutePath } from "../../paths/spelling.ts";
import { callerOf } from "../../protocol/params.ts";
import type { Memory } from "../../sharpen/memory.ts";
import { sleep } from "../../time_slice.ts";
import { Arguments } from "../arguments.ts";
import { connect, isWorthADirectTry } from "../ask.ts";
import { type DaemonSubject, startInDaemon } from "./daemon_subject.ts";
import { oneLine, printJson } from "../results.ts";
import type { Order } from "./order.ts";
import { RunRecords } from "./run_records.ts";
import { type Job, type Outcome, sharpenFile } from "./sharpen_file.ts";
import type { Subject } from "./subject.ts";

/** Polling works on the container and network mounts where change events are lost. */
const POLL_MS = 50;

/** A shorter run shows no progress. */
const PATIENCE_MS = 1000;

/** Sharpens once, with a daemon's help if there is a `link`, and prints the outcome. */
export async function sharpenOnce(
  order: Order,
  link: DaemonLink | undefined,
  isJson: boolean,
  started: DaemonSubject | undefined,
): Promise<void> {
  tell(order, await carryOut(order, link, started), isJson);
}

/** Gives false if a newer build got in the way, which is no failure. */
export async function sharpenUnlessSuperseded(order: Order): Promise<boolean> {
  const { target } = callerOf(denoDisk, order.document);
  const build = quietly(() => target.locate());
  try {
    await carryOut(order, await connect(new Arguments(order.daemonFlags)));
    return true;
  } catch (error) {
    const newest = quietly(() => target.locate());
    const isReplaced = newest?.facts.signature !== build?.facts.signature;
    if (isReplaced || newest && target.isBusy(newest)) return false;
    throw error;
  }
}

async function carryOut(
  order: Order,
  link: DaemonLink | undefined,
  started?: DaemonSubject,
): Promise<Outcome> {
  using here = localJob(order);
  async function load(): Promise<Subject> {
    const subjectOf = started ?? (link && await startInDaemon(link, order));
    started = undefined;
    return subjectOf?.(here.target.locateOrThrow()) ?? here.load();
  }
  return await withProgress({ ...here, load }).catch((error) => {
    if (link && isWorthADirectTry(error)) return withProgress(here);
    throw error;
  });
}

/** The job as this process does it alone. */
function localJob(
  { document, columns, touch, to }: Order,
  memory?: Memory,
): Omit<Job, "onProgress"> & Disposable {
  const caller = callerOf(denoDisk, document);
  for (const path of caller.origins?.flat() ?? []) {
    if (!regularFile(denoDisk, path)) {
      report(`syncline: --origin names "${path}", which is missing`);
    }
  }
  const pdfium = new PdfThread();
  return {
    target: caller.target,
    to: to && absolutePath(denoDisk, document.cwd!, to),
    touch,
    async load(): Promise<Subject> {
      // PDFium starts on its own thread while the code loads and the data inflates on this one.
      pdfium.start();
      const { loadSubject } = await loadEngine();
      return loadSubject(denoHost((path) => pdfium.open(path)), caller, columns, memory);
    },
    [Symbol.dispose]: () => pdfium.stop(),
  };
}

/** A run that a daemon does the work for needs none of it. */
function loadEngine(): Promise<typeof import("./subject.ts")> {
  return importUnseen("./subject.ts", import.meta);
}

function tell({ document }: Order, outcome: Outcome, isJson: boolean): void {
  quietly(() => new RunRecords(document.output).forgetFailure());
  if (isJson) return printJson(outcome);
  const { file, pages, written } = outcome;
  const count = `${pages} page${pages === 1 ? "" : "s"}`;
  print(`${written ? "Sharpened" : "Already sharpened:"} ${oneLine(file)} (${count})\n`);
}

/** Sharpens, with a count of pages on a terminal's last line if that takes long. */
async function withProgress(job: Omit<Job, "onProgress">): Promise<Outcome> {
  const show = (text: string): void =>
    quietly(() => writeAllSync(Deno.stderr, new TextEncoder().encode(`\r\x1b[K${text}`)));
  let due = Deno.stderr.isTerminal() ? performance.now() + PATIENCE_MS : Infinity;
  let isShown = false;
  function onProgress(done: number, pages: number): void {
    if (performance.now() < due) return;
    due = performance.now() + PATIENCE_MS / 10;
    isShown = true;
    show(`Sharpening page ${done} of ${pages}`);
  }
  try {
    return await sharpenFile({ ...job, onProgress });
  } finally {
    if (isShown) show("");
  }
}

/** Tries each state of the files once, when it has lasted for two polls. */
export async function watch(order: Order, isJson: boolean): Promise<never> {
  using job = localJob(order, new (await loadEngine()).Memory());
  const { target } = job;
  if (!quietly(() => target.locate())) {
    report(`syncline: waiting for a build of "${target.output}"`);
  }
  let seen: string | undefined;
  let tried: string | undefined;
  for (;; await sleep(POLL_MS)) {
    const state = stateOf(target);
    const isSettled = state !== undefined && state === seen;
    seen = state;
    if (!isSettled || state === tried) continue;
    tried = state;
    let outcome: Outcome;
    try {
      outcome = await withProgress(job);
    } catch (cause) {
      // What a newer build interrupted is no news.
      if (stateOf(target) !== tried) continue;
      const { code, message } = systemError("sharpen", cause);
      report(`syncline: ${message}`);
      if (isJson) printJson({ error: { code, message } });
      continue;
    }
    // No build can have come and gone since the file was put in place.
    if (outcome.written) tried = stateOf(target);
    tell(order, outcome, isJson);
  }
}

/** Differs after every build. There is none before the first, or while TeX runs. */
function stateOf(target: Target): string | undefined {
  const located = quietly(() => target.locate());
  if (!located || target.isBusy(located)) return undefined;
  return `${located.facts.signature} ${regularFile(denoDisk, target.pdf)?.signature}`;
}
