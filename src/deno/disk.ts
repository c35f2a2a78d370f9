import type { Disk } from "../paths/disk.ts";

export const denoDisk: Disk = {
  stat(path) {
    try {
      const { isFile, size, ino, mtime, ctime } = Deno.statSync(path);
      const modified = mtime?.getTime() ?? 0;
      return {
        isFile,
        size,
        modified,
        signature: `${ino}:${size}:${modified}:${ctime?.getTime()}`,
      };
    } catch (error) {
      if (error instanceof Deno.errors.NotFound) return undefined;
      throw error;
    }
  },
  realPath: (path) => Deno.realPathSync(path),
  list: (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name),
  open(path) {
    const file = Deno.openSync(path);
    return { read: (into) => file.readSync(into) ?? 0, close: () => file.close() };
  },
};
