import { userFolder } from "../../deno/system.ts";
import type { SyncTexErrorCode } from "../../error.ts";
import { baseOf, cleanName, folderOf } from "../../index/names.ts";
import { quietly } from "../../paths/disk.ts";

/** Why a background run left a build as it was. */
export interface Failure {
  code: SyncTexErrorCode;
  message: string;
  /** When the run began, in ISO 8601. */
  time: string;
}

export function describeFailure({ message, time }: Failure): string {
  return `the background sharpening of ${time} failed. ${message}`;
}

/** A place in the queue of one document. Only the newest for each destination is good. */
export interface Ticket {
  destination: string;
  id: string;
}

/**
 * What the background runs of one document know of each other. The files are in the user's private
 * folder, not the author's. The system frees the lock of a killed run, so nothing goes stale.
 */
export class RunRecords {
  #stem: string;

  /** `output` is absolute, and names the PDF, the DVI or the SyncTeX file. */
  constructor(output: string) {
    const name = cleanName(output);
    const folder = quietly(() => Deno.realPathSync(folderOf(name))) ?? folderOf(name);
    const job = baseOf(name).replace(/\.(synctex\.gz|[^.]*)$/, "");
    this.#stem = `${userFolder()}/syncline-runs/${digest(`${folder}/${job}`)}`;
  }

  /** Supersedes every run that is still waiting to write `destination`. */
  issueTicket(destination: string): Ticket {
    const ticket = { destination, id: crypto.randomUUID() };
    Deno.mkdirSync(folderOf(this.#stem), { recursive: true, mode: 0o700 });
    Deno.writeTextFileSync(this.#ticketPath(ticket), ticket.id);
    return ticket;
  }

  isNewest(ticket: Ticket): boolean {
    return quietly(() => Deno.readTextFileSync(this.#ticketPath(ticket))) === ticket.id;
  }

  /** Gives `undefined` while another run has its turn. */
  tryTurn(): Disposable | undefined {
    const lock = Deno.openSync(`${this.#stem}.lock`, { write: true, create: true });
    if (lock.tryLockSync(true)) return lock;
    lock.close();
    return undefined;
  }

  /**
   * Runs `work`, in a turn, and keeps the failure that it returns. A process that dies meanwhile
   * can say nothing, so its last words are written first.
   */
  async attempt(work: (time: string) => Promise<Failure | undefined>): Promise<void> {
    const time = new Date().toISOString().replace(/\.\d+/, "");
    const message = "Its process was killed, or ran out of memory";
    this.#write("begun", { code: "io", message, time });
    const failure = await work(time);
    if (failure) this.#write("failed", failure);
    this.#remove("begun");
  }

  /** The last failure since the last success. */
  failure(): Failure | undefined {
    using turn = this.#read("begun") && this.tryTurn();
    // With the turn free, whoever began is dead.
    if (turn) quietly(() => Deno.renameSync(`${this.#stem}.begun`, `${this.#stem}.failed`));
    return this.#read("failed");
  }

  forgetFailure(): void {
    if (this.failure()) this.#remove("failed");
  }

  #ticketPath({ destination }: Ticket): string {
    return `${this.#stem}.${digest(destination)}.ticket`;
  }

  #read(kind: "begun" | "failed"): Failure | undefined {
    return quietly(() => JSON.parse(Deno.readTextFileSync(`${this.#stem}.${kind}`)));
  }

  #write(kind: "begun" | "failed", failure: Failure): void {
    Deno.writeTextFileSync(`${this.#stem}.${kind}`, JSON.stringify(failure));
  }

  #remove(kind: "begun" | "failed"): void {
    quietly(() => Deno.removeSync(`${this.#stem}.${kind}`));
  }
}

/** For callers that can do without, such as those with no permission to look. */
export function lastFailure(output: string): Failure | undefined {
  return quietly(() => new RunRecords(output).failure());
}

/** FNV-1a. The built-in digests are asynchronous, or take longer to load than this command runs. */
function digest(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const character of text) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(character.codePointAt(0)!)) * 0x100000001b3n);
  }
  return hash.toString(16);
}
