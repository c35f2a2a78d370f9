/** The package's version. A test keeps it equal to the one in `deno.json`. */
export const VERSION = "0.2.0";

/** A file that every upgrade changes. A module from JSR has none, and never changes. */
export const VERSION_FILE: string | undefined = import.meta.filename;

/**
 * Whether a daemon of this version gives way to ours. The order is strict, so two installed
 * versions never replace each other in turn.
 */
export function isOutdated(version: string): boolean {
  const [theirs, ours] = [version, VERSION].map((text) =>
    String(text).split(".", 3).map((part) => parseInt(part))
  );
  const at = ours.findIndex((part, at) => part !== theirs[at]);
  return theirs[at] < ours[at];
}
