import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { SyncTexDocument, SyncTexIndex } from "../../mod.ts";
import type { Word } from "./pdf_words.ts";

export const ROOT = resolve(import.meta.dirname!, "../..");
export const PAPERS = ["pdflatex", "xelatex", "lualatex", "dvi"];

export function fixturePath(name: string, suffix = "") {
  const folder = join(ROOT, "fixtures", name);
  return suffix ? join(folder, readdirSync(folder).find((file) => file.endsWith(suffix))!) : folder;
}

export function fixtureIndex(name: string) {
  return SyncTexIndex.parse(Deno.readFileSync(fixturePath(name, ".synctex.gz")));
}

/** The `nth` word of a fixture's PDF that starts with `text`, from the top. */
export function wordOf(fixture: string, text: string, nth = 0): Word {
  const words: Word[] = Deno.readTextFileSync(fixturePath(fixture, ".jsonl")).trim().split("\n")
    .map((line) => JSON.parse(line));
  const word = words.filter((word) => word.text.startsWith(text))
    .sort((a, b) => a.page - b.page || a.y - b.y || a.x - b.x)[nth];
  assert(word, `${fixture} has no word "${text}"`);
  return word;
}

/** A temporary folder, removed at the end of a `using` block. */
export class Folder {
  readonly root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "syncline-" }));

  path(name: string) {
    return join(this.root, name);
  }

  write(name: string, data: string | Uint8Array) {
    Deno.mkdirSync(dirname(this.path(name)), { recursive: true });
    Deno.writeFileSync(
      this.path(name),
      typeof data === "string" ? new TextEncoder().encode(data) : data,
    );
    return this.path(name);
  }

  /** Writes a file as if before any build. */
  writeOld(name: string, data: string | Uint8Array) {
    Deno.utimeSync(this.write(name, data), 1e9, 1e9);
    return this.path(name);
  }

  /** Puts a file in place in one step, as an engine does. */
  replace(name: string, data: string | Uint8Array) {
    Deno.renameSync(this.write(`${name}(busy)`, data), this.path(name));
  }

  read(name: string) {
    return Deno.readTextFileSync(this.path(name));
  }

  /** Copies a fixture, dated so that its sources are older than its build. */
  addFixture(name: string, into = ".") {
    cpSync(fixturePath(name), this.path(into), { recursive: true });
    for (const file of readdirSync(fixturePath(name), { recursive: true }) as string[]) {
      const time = file.endsWith(".tex") ? 1e9 : 1e9 + 60;
      Deno.utimeSync(this.path(join(into, file)), time, time);
    }
    return this;
  }

  /** Edits gzip data as a binary string. */
  rewriteGzip(name: string, change: (text: string) => string) {
    const text = gunzipSync(Deno.readFileSync(this.path(name))).toString("latin1");
    this.write(name, gzipSync(binary(change(text))));
  }

  open(name = "paper.pdf", options = {}) {
    return SyncTexDocument.open(this.path(name), options);
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.root, { recursive: true });
  }
}

export function binary(text: string) {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}
