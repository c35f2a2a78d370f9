import { Buffer } from "node:buffer";
import { denoDisk } from "../deno/disk.ts";
import type { Info } from "../document/query.ts";
import { messageOf } from "../error.ts";
import { type FileFacts, quietly, regularFile } from "../paths/disk.ts";
import type { Located, Target } from "../paths/locate.ts";
import { hasGivenUp, readWholePdf } from "./build_files.ts";
import type { Activity } from "./messages.ts";

/** A build that has written nothing for this long was killed, or waits at an error. */
const LONGEST_SILENCE_MS = 30_000;

/** A whole PDF, kept in memory because the next build overwrites it. */
export interface Edition {
  readonly id: number;
  readonly pdf: Uint8Array<ArrayBuffer>;
  /** The daemon's name for the SyncTeX file that goes with it, if one does. */
  build: string | undefined;
}

interface Files {
  pdf: FileFacts | undefined;
  records: Located | undefined;
  isBusy: boolean;
}

/** Follows a document's files: keeps the last whole PDF, and pairs it with its own SyncTeX file. */
export class Editions {
  current: Edition | undefined;
  activity: Activity = "waiting";
  /** Why the SyncTeX file cannot be used. */
  problem: string | undefined;
  #target: Target;
  #askInfo: () => Promise<Info>;
  #onChange: () => void;
  #seen = { files: "", at: 0 };
  #lastRead: string | undefined;
  /** The signatures of the last two files that were of one build. */
  #pair: { pdf: string; records: string } | undefined;
  #looking: Promise<void> | undefined;

  constructor(target: Target, askInfo: () => Promise<Info>, onChange: () => void) {
    this.#target = target;
    this.#askInfo = askInfo;
    this.#onChange = onChange;
  }

  /** Looks at the disk, or joins the look that is under way. */
  refresh(): Promise<void> {
    return this.#looking ??= this.#look().finally(() => this.#looking = undefined);
  }

  /** Looks at the disk as it is now. A look that is under way may have seen earlier files. */
  async catchUp(): Promise<void> {
    await this.#looking;
    await this.refresh();
  }

  /** Makes the next look start afresh, for a daemon that is new. */
  forget(): void {
    this.#seen = { files: "", at: 0 };
  }

  async #look(): Promise<void> {
    const files = this.#files();
    if (summaryOf(files) !== this.#seen.files) {
      this.#seen = { files: summaryOf(files), at: performance.now() };
      try {
        this.#report(await this.#take(files));
      } catch (error) {
        this.#report(this.current ? "unsynced" : "waiting", messageOf(error));
      }
    } else if (this.activity === "building") {
      if (performance.now() - this.#seen.at > LONGEST_SILENCE_MS) this.#report("failed");
    }
  }

  #report(activity: Activity, problem?: string): void {
    this.activity = activity;
    this.problem = problem;
    this.#onChange();
  }

  #files(): Files {
    const pdf = regularFile(denoDisk, this.#target.pdf);
    const records = quietly(() => this.#target.locate());
    return { pdf, records, isBusy: records !== undefined && this.#target.isBusy(records) };
  }

  async #take(files: Files): Promise<Activity> {
    const { pdf, records, isBusy } = files;
    if (isBusy && this.current) return "building";
    // pdfTeX and LuaTeX remove their PDF when they give up.
    if (!pdf) return this.current ? "failed" : "waiting";
    if (this.current && records && await hasGivenUp(records)) return "failed";
    const edition = await this.#editionOf(pdf);
    if (!edition || isBusy) return "building";
    if (!records) return "unsynced";

    const info = await this.#askInfo();
    if (summaryOf(this.#files()) !== summaryOf(files)) return "building";
    if (info.stale || !info.complete) return "failed";
    const isSameRecords = records.facts.signature === this.#pair?.records;
    if (this.#areOfOneBuild(pdf, records.facts, info)) {
      this.#pair = { pdf: pdf.signature, records: records.facts.signature };
    } else if (!isSameRecords) return "building";
    else if (edition.build === undefined) return "unsynced";
    edition.build = info.build;
    return "ready";
  }

  /** A new PDF is announced at once, so that the page draws it while the daemon loads. */
  async #editionOf({ signature }: FileFacts): Promise<Edition | undefined> {
    if (signature === this.#lastRead) return this.current;
    const pdf = await readWholePdf(this.#target.pdf, signature);
    if (!pdf) return undefined;
    this.#lastRead = signature;
    if (!this.current || Buffer.compare(pdf, this.current.pdf) !== 0) {
      this.current = { id: (this.current?.id ?? 0) + 1, pdf, build: undefined };
      this.#report("building");
    }
    return this.current;
  }

  /** A build writes both files, in either order, so one that changed alone waits for the other. */
  #areOfOneBuild(pdf: FileFacts, records: FileFacts, { settings, sharpened }: Info): boolean {
    // `update` adds this once the PDF is made.
    if (Object.keys(settings.postScriptum).length > 0) return true;
    // Sharpening makes sure of the PDF, and need not touch it.
    if (pdf.signature === this.#pair?.pdf) return sharpened === true;
    // On the DVI route a driver makes the PDF afterwards, as often as it is run.
    return settings.output !== "pdf" || records.signature !== this.#pair?.records;
  }
}

function summaryOf({ pdf, records, isBusy }: Files): string {
  return `${pdf?.signature} ${records?.facts.signature} ${isBusy}`;
}
