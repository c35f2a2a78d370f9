import type { DocumentParams } from "../../protocol/messages.ts";

/** What to sharpen, and how. It is plain data, so that another process can carry it out. */
export interface Order {
  document: DocumentParams;
  columns: boolean;
  /** Whether to make viewers reload, by touching the PDF. */
  touch: boolean;
  /** A file to write in place of the build's own, relative to the document's `cwd`. */
  to?: string;
  /** The command's flags that say which daemon helps, if any. */
  daemonFlags: string[];
}
