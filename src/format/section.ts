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
  /** How often each form is placed directly in this section, by the form's number. */
  readonly placedForms: Map<number, number> = new Map();
  #runs: Run[] = [];
  #records: RecordTable | undefined;
  #problems: Problems;

  constructor(kind: "page" | "form", number: number, problems: Problems) {
    this.kind = kind;
    this.number = number;
    this.#problems = problems;
  }

  addRun(run: Run): void {
    this.#runs.push(run);
  }

  /** Decodes the section's lines on the first call, and lets go of them. */
  records(): RecordTable {
    if (!this.#records) {
      this.#records = decodeRecords(this.#runs, this.recordCount, this.#problems);
      this.#runs = [];
    }
    return this.#records;
  }
}
