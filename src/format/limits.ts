import { SyncTexError } from "../error.ts";

/** Bounds on the SyncTeX data. Past one comes a `SyncTexError` with the code `"limit"`. */
export interface Limits {
  /** Bytes after decompression. Default: 1 GiB. */
  maxBytes: number;
  /** Bytes in one line. Default: 64 KiB. */
  maxLineBytes: number;
  /** Boxes open at once. Default: 10,000. */
  maxDepth: number;
  /** Records, after placing forms. Default: 50 million. */
  maxRecords: number;
  /** Records on one page, after placing forms. A page of text has 2,000. Default: 2 million. */
  maxPageRecords: number;
  /** Lines that declare an input, delimit a page or a form, or give a setting. Default: 1 million. */
  maxDirectives: number;
}

const LIMITS: Record<keyof Limits, { initial: number; counts: string }> = {
  maxBytes: { initial: 2 ** 30, counts: "bytes after decompression" },
  maxLineBytes: { initial: 2 ** 16, counts: "bytes in one line" },
  maxDepth: { initial: 10_000, counts: "levels of nested boxes" },
  maxRecords: { initial: 50_000_000, counts: "records after placing forms" },
  maxPageRecords: { initial: 2_000_000, counts: "records on one page" },
  maxDirectives: { initial: 1_000_000, counts: "input, page and form lines" },
};

export function withDefaults(given: Partial<Limits> = {}): Limits {
  const limits = {} as Limits;
  for (const name of Object.keys(LIMITS) as (keyof Limits)[]) {
    limits[name] = given[name] ?? LIMITS[name].initial;
    if (!(limits[name] > 0)) {
      throw new SyncTexError(
        "invalid-argument",
        `Cannot use the limit ${name} = ${given[name]}: expected a positive number`,
      );
    }
  }
  return limits;
}

export function limitError(limits: Limits, name: keyof Limits): SyncTexError {
  return new SyncTexError(
    "limit",
    `The data is over the limit of ${limits[name]} ${LIMITS[name].counts} (${name}). ` +
      "If the document really is that large, raise the limit in the library's options",
  );
}
