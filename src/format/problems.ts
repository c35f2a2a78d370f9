/** A departure from the SyncTeX grammar. */
export interface Problem {
  /** The line of the decompressed data, or `null` for the file as a whole. */
  line: number | null;
  /**
   * A `"warning"` may affect answers. A `"note"` is a fault that no search depends on. A `"quirk"`
   * is outside the grammar, but engines write it in sound builds.
   */
  severity: "warning" | "note" | "quirk";
  /** What was expected and what was found. */
  message: string;
}

const MOST_KEPT = 1000;

/** Collects problems in bounded memory, however damaged the file. */
export class Problems {
  #kept: Problem[] = [];
  #counts = { warning: 0, note: 0, quirk: 0 };

  warn(line: number | null, message: string): void {
    this.#add(line, "warning", message);
  }

  note(line: number | null, message: string): void {
    this.#add(line, "note", message);
  }

  quirk(line: number | null, message: string): void {
    this.#add(line, "quirk", message);
  }

  /** Whole-file problems first, then by line. */
  list(): Problem[] {
    const problems = this.#kept.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
    for (const severity of ["warning", "note", "quirk"] as const) {
      const more = this.#counts[severity] - MOST_KEPT;
      if (more > 0) problems.push({ line: null, severity, message: `and ${more} more` });
    }
    return problems;
  }

  #add(line: number | null, severity: Problem["severity"], message: string): void {
    if (line === null || ++this.#counts[severity] <= MOST_KEPT) {
      this.#kept.push({ line, severity, message });
    }
  }
}
