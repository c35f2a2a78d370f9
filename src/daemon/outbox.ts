import { writeAll } from "../deno/output.ts";

/** The messages on their way to one client. Sending never waits, and never fails. */
export class Outbox {
  /** Characters accepted and not yet written. */
  backlog = 0;
  #isBroken = false;
  #sink: { write(bytes: Uint8Array): Promise<number> };
  #queued = "";
  #writing: Promise<void> | undefined;

  constructor(sink: { write(bytes: Uint8Array): Promise<number> }) {
    this.#sink = sink;
  }

  send(line: string): void {
    if (this.#isBroken) return;
    this.#queued += `${line}\n`;
    this.backlog += line.length + 1;
    this.#writing ??= this.#write();
  }

  /** Resolves when all is written, or cannot be. */
  async drained(): Promise<void> {
    await this.#writing;
  }

  async #write(): Promise<void> {
    try {
      while (this.#queued !== "") {
        const text = this.#queued;
        this.#queued = "";
        await writeAll(this.#sink, text);
        this.backlog -= text.length;
      }
    } catch {
      this.#isBroken = true;
      this.#queued = "";
      this.backlog = 0;
    }
    this.#writing = undefined;
  }
}
