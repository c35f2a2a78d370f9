/** The comments in the preamble by which a sharpened file is known. See `docs/sharpen.md`. */
export interface Mark {
  /** The revision of the layout of its records. */
  version: number;
  hasColumns: boolean;
  /** The tags of the inputs that were saved between the build and the sharpening. */
  edited: number[];
}

/** The layout that is written here. */
export const MARK_VERSION = 2;

export function isKnown({ version }: Mark): boolean {
  return version >= 1 && version <= MARK_VERSION;
}

export function markLines({ version, hasColumns, edited }: Mark): string[] {
  return [
    `%Sharpened:${version}`,
    `%Columns:${Number(hasColumns)}`,
    ...edited.map((tag) => `%Edited:${tag}`),
  ];
}

/** The mark as it is after one more comment of the preamble. */
export function readMark(mark: Mark | undefined, comment: string): Mark | undefined {
  const [, name, digits] = /^%(\w+):(\d{1,9})\s*$/.exec(comment) ?? [];
  const value = Number(digits);
  if (name === "Sharpened") return { version: value, hasColumns: true, edited: [] };
  if (mark && name === "Columns") mark.hasColumns = value !== 0;
  if (name === "Edited") mark?.edited.push(value);
  return mark;
}
