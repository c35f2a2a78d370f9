import { release } from "./bytes.ts";
import type { Problems } from "./problems.ts";
import { decodeRecords, type Run } from "./record_decoder.ts";
import type { RecordTable } from "./record_table.ts";

/** A page or a form: what the scanner learnt of it, and its records once something needs them. */
export class Section {
  readonly kind: "page" | "form";
  readonly number: number;
  recordCount = 0;
  /** Tag and line, in pairs, of every record whose label differs from the one before. */
  labels: Int32Array = new Int32Array();
  /** The tags among `labels`. */
  readonly tags: Set<number> = new Set();
  /** How often each form is placed directly in this section, by the form's number. */
  readonly placedForms: Map<number, number> = new Map();
  #runs: Run[] | undefined = [];
  #records: RecordTable | undefined;
  #problems: Problems;

  constructor(kind: "page" | "form", number: number, problems: Problems) {
    this.kind = kind;
    this.number = number;
    this.#problems = problems;
  }

  /** The section becomes the owner of the run's bytes. */
  addRun(run: Run): void {
    this.#runs!.push(run);
  }

  /** Decodes the section's lines on the first call. */
  records(): RecordTable {
    if (this.#records) return this.#records;
    if (!this.#runs) throw new OutOfFocus();
    this.#records = decodeRecords(this.#runs, this.recordCount, this.#problems);
    this.discardLines();
    return this.#records;
  }

  discardLines(): void {
    for (const { bytes } of this.#runs ?? []) release(bytes);
    this.#runs = undefined;
  }
}

/** A search needs a page that was discarded. The remedy is to parse again without a focus. */
export class OutOfFocus extends Error {}
