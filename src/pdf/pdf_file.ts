import { closeSync, fstatSync, openSync, readSync } from "node:fs";

/** Fills `into` from a position. The range must lie within the file. */
export type ReadAt = (into: Uint8Array, position: number) => void;

/**
 * One version of a file, which is open only while it is being read. A small one is copied, so that
 * it can still be read while TeX writes the next version over it.
 */
export class PdfFile {
  readonly size: number;
  #path: string;
  #version: string;
  #copy: Uint8Array | undefined;

  constructor(path: string, mostBytesToCopy: number) {
    this.#path = path;
    const file = openSync(path, "r");
    try {
      this.#version = versionOf(file);
      this.size = fstatSync(file).size;
    } finally {
      closeSync(file);
    }
    if (this.size > mostBytesToCopy) return;
    const copy = new Uint8Array(this.size);
    this.lend((read) => read(copy, 0));
    this.#copy = copy;
  }

  /** The memory that it takes. */
  get byteLength(): number {
    return this.#copy?.length ?? 0;
  }

  /** Gives `use`'s result only if all that it read was of this version. */
  lend<T>(use: (read: ReadAt) => T): T {
    const copy = this.#copy;
    if (copy) return use((into, at) => into.set(copy.subarray(at, at + into.length)));
    const file = openSync(this.#path, "r");
    try {
      this.#checkVersion(file);
      const result = use((into, at) => readFully(file, into, at));
      this.#checkVersion(file);
      return result;
    } finally {
      closeSync(file);
    }
  }

  #checkVersion(file: number): void {
    if (versionOf(file) !== this.#version) throw new Error("the PDF has been replaced");
  }
}

function versionOf(file: number): string {
  const { ino, size, mtimeMs, ctimeMs } = fstatSync(file);
  return `${ino}:${size}:${mtimeMs}:${ctimeMs}`;
}

function readFully(file: number, into: Uint8Array, position: number): void {
  for (let at = 0; at < into.length;) {
    const length = readSync(file, into, at, into.length - at, position + at);
    if (length === 0) throw new Error("the PDF was cut short while it was being read");
    at += length;
  }
}
