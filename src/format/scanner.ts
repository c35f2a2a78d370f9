import { COMMA, concat, LF, toBinaryString, ZERO } from "./bytes.ts";
import { limitError, type Limits } from "./limits.ts";
import {
  notSyncTex,
  type OnSection,
  type OpenSection,
  Outline,
  type ParsedFile,
} from "./outline.ts";
import type { Problems } from "./problems.ts";
import { lastVertical } from "./record_decoder.ts";
import { Kind, KIND_CLOSED_BY_BYTE, KIND_OF_BYTE } from "./record_table.ts";
import { Section } from "./section.ts";

/** First bytes of the lines in the content that the outline must see. */
const STARTS_DIRECTIVE = new Uint8Array(256);
for (const letter of "!{}<>CIP") STARTS_DIRECTIVE[letter.charCodeAt(0)] = 1;

/** Characters, unknown nodes and comments: in the grammar, but of no use to a search. */
const IS_IGNORED = new Uint8Array(256);
for (const letter of "c?%") IS_IGNORED[letter.charCodeAt(0)] = 1;

/**
 * Splits SyncTeX data, given in any chunks, into pages and forms. Of a record it reads only the
 * kind and the label; `Section` decodes the rest, so a one-off query can skip most of that work.
 */
export class Scanner {
  #limits: Limits;
  #problems: Problems;
  #outline: Outline;
  /** Takes the records that engines leak outside any page. */
  #nowhere: OpenSection;
  #unfinishedLine: Uint8Array = new Uint8Array();
  #line = 1;
  #offset = 0;
  #records = 0;
  #currentRecords = 0;
  #vboxes = 0;
  #v = 0;
  /** Whether the latest run closed a box, and so matters even if it has no record. */
  #closedBox = false;

  constructor(limits: Limits, problems: Problems, onSection: OnSection) {
    this.#limits = limits;
    this.#problems = problems;
    this.#outline = new Outline(limits, problems, onSection);
    const section = new Section("page", 0, problems);
    this.#nowhere = { section, labels: [], openBoxes: [], closerHasNumber: false };
  }

  /** The caller may reuse `chunk` afterwards. */
  push(chunk: Uint8Array): void {
    if (this.#offset + this.#unfinishedLine.length + chunk.length > this.#limits.maxBytes) {
      throw limitError(this.#limits, "maxBytes");
    }
    const start = chunk.indexOf(LF) + 1;
    const end = chunk.lastIndexOf(LF) + 1;
    if (start > 0) {
      this.#scanLines(concat([this.#unfinishedLine, chunk.subarray(0, start)]));
      this.#scanLines(chunk.subarray(start, end));
      this.#unfinishedLine = chunk.slice(end);
    } else {
      this.#unfinishedLine = concat([this.#unfinishedLine, chunk]);
    }
    this.#checkLength(this.#unfinishedLine);
  }

  finish(): ParsedFile {
    // A line cut short in the content could pass for another: "}1" for "}12".
    const last = this.#unfinishedLine;
    const text = toBinaryString(last);
    const open = this.#outline.innermost?.section;
    if (!open || text.trim() === `}${open.number}`) {
      this.#scanLines(concat([last, Uint8Array.of(LF)]));
    }
    return this.#outline.finish();
  }

  #checkLength(line: Uint8Array): void {
    if (line.length <= this.#limits.maxLineBytes) return;
    const start = toBinaryString(line.subarray(0, 20));
    if (this.#outline.part === "start" && !start.includes("SyncTeX")) throw notSyncTex(start);
    throw limitError(this.#limits, "maxLineBytes");
  }

  #scanLines(bytes: Uint8Array): void {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length;) {
      if (this.#outline.part === "content" && !STARTS_DIRECTIVE[bytes[at]]) {
        at = this.#scanRun(bytes, words, at);
      } else {
        const end = bytes.indexOf(LF, at);
        this.#readDirective(bytes.subarray(at, end), this.#offset + at);
        at = end + 1;
      }
    }
    this.#offset += bytes.length;
  }

  #readDirective(line: Uint8Array, offset: number): void {
    this.#checkLength(line);
    this.#outline.read(toBinaryString(line), {
      line: this.#line++,
      offset,
      currentRecords: this.#currentRecords,
      vboxes: this.#vboxes,
    });
  }

  /** Hands the lines up to the next directive to the open section, and returns where they end. */
  #scanRun(bytes: Uint8Array, words: DataView, start: number): number {
    const owner = this.#outline.innermost ?? this.#nowhere;
    const firstLine = this.#line;
    const recordsBefore = owner.section.recordCount;
    const end = this.#skim(bytes, words, start, owner);
    if (this.#records > this.#limits.maxRecords) throw limitError(this.#limits, "maxRecords");

    const isMarked = this.#outline.mark !== undefined;
    const run = { bytes: bytes.subarray(start, end), firstLine, v: this.#v, isMarked };
    const hasRecords = owner.section.recordCount > recordsBefore;
    if (hasRecords) this.#v = lastVertical(run);
    if (owner === this.#nowhere) {
      if (hasRecords) this.#problems.quirk(firstLine, "records outside any page, skipped");
      owner.labels.length = 0;
      owner.section.tags.clear();
    } else if (owner.section.recordCount > this.#limits.maxPageRecords) {
      throw limitError(this.#limits, "maxPageRecords");
    } else if (hasRecords || this.#closedBox) {
      owner.section.addRun({ ...run, bytes: run.bytes.slice() });
    }
    return end;
  }

  /** The hot loop: it runs once for every line of a book. */
  #skim(bytes: Uint8Array, words: DataView, start: number, owner: OpenSection): number {
    const { labels, openBoxes, section } = owner;
    const { maxLineBytes, maxDepth } = this.#limits;
    let lastTag = -1;
    let lastLine = -1;
    let at = start;
    this.#closedBox = false;
    while (at < bytes.length) {
      const lineStart = at;
      const first = bytes[at];
      const kind = KIND_OF_BYTE[first];
      if (kind !== 0) {
        let tag = 0;
        let line = 0;
        let digit: number;
        while ((digit = bytes[++at] - ZERO) >>> 0 < 10) tag = Math.imul(tag, 10) + digit | 0;
        if (bytes[at] === COMMA) {
          while ((digit = bytes[++at] - ZERO) >>> 0 < 10) line = Math.imul(line, 10) + digit | 0;
        }
        if (line !== lastLine || tag !== lastTag) {
          if (tag !== lastTag) section.tags.add(tag);
          labels.push(lastTag = tag, lastLine = line);
        }
        if (kind === Kind.Current) this.#currentRecords++;
        else if (kind <= Kind.HBox) {
          if (openBoxes.push(kind) > maxDepth) throw limitError(this.#limits, "maxDepth");
          if (kind === Kind.VBox) this.#vboxes++;
        } else if (kind === Kind.FormReference) {
          section.placedForms.set(tag, (section.placedForms.get(tag) ?? 0) + 1);
        }
        section.recordCount++;
        this.#records++;
      } else if (
        openBoxes.length > 0 && KIND_CLOSED_BY_BYTE[first] === openBoxes[openBoxes.length - 1]
      ) {
        openBoxes.pop();
        this.#closedBox = true;
      } else if (STARTS_DIRECTIVE[first]) {
        break;
      } else {
        this.#skipUnusable(first);
      }
      at = lineEnd(bytes, words, at) + 1;
      if (at - lineStart - 1 > maxLineBytes) throw limitError(this.#limits, "maxLineBytes");
      this.#line++;
    }
    return at;
  }

  #skipUnusable(first: number): void {
    this.#records++;
    if (KIND_CLOSED_BY_BYTE[first]) {
      this.#problems.warn(this.#line, "closes a box that is not open");
    } else if (!IS_IGNORED[first]) this.#problems.note(this.#line, "unknown record, skipped");
  }
}

/** Finds the next line feed four bytes at a time, which is twice as fast as one at a time. */
function lineEnd(bytes: Uint8Array, words: DataView, from: number): number {
  let at = from;
  for (; at + 4 <= bytes.length; at += 4) {
    const word = words.getInt32(at, true) ^ 0x0a0a0a0a;
    // The lowest bit set here is the top bit of the first byte that was a line feed.
    const zeroBytes = (word - 0x01010101 | 0) & ~word & 0x80808080;
    if (zeroBytes !== 0) return at + (31 - Math.clz32(zeroBytes & -zeroBytes) >> 3);
  }
  while (bytes[at] !== LF) at++;
  return at;
}
