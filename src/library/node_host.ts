import { closeSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import type { Host } from "../document/host.ts";

/** The library's host. It works the same in Deno, Bun and Node. */
export const nodeHost: Host = {
  disk: {
    stat(path) {
      const facts = statSync(path, { throwIfNoEntry: false });
      return facts && {
        isFile: facts.isFile(),
        size: facts.size,
        modified: Math.floor(facts.mtimeMs),
        signature: `${facts.ino}:${facts.size}:${facts.mtimeMs}:${facts.ctimeMs}`,
      };
    },
    realPath: (path) => realpathSync.native(path),
    list: (folder) => readdirSync(folder),
    open(path) {
      const file = openSync(path, "r");
      return {
        read: (into) => readSync(file, into, 0, into.length, null),
        close: () => closeSync(file),
      };
    },
  },
  loadSearch: () => import("../search/search.ts"),
  openPdf: async (path) => (await import("../pdf/pdfium.ts")).openPdf(path),
};
