import { messageOf, SyncTexError } from "../error.ts";
import { Bookkeeping, type Position } from "./bookkeeping.ts";
import {
  applyPostScriptum,
  type Header,
  headerOf,
  type Preamble,
  PREAMBLE_NUMBERS,
} from "./header.ts";
import { limitError, type Limits } from "./limits.ts";
import { isKnown, type Mark, MARK_VERSION, readMark } from "./mark.ts";
import type { Problems } from "./problems.ts";
import { Section } from "./section.ts";

/** A SyncTeX file taken apart. */
export interface ParsedFile {
  header: Header;
  /** Only a sharpened file has one. */
  mark: Mark | undefined;
  /** Recorded names by tag, as binary strings. */
  inputs: Map<number, string>;
  /** The complete pages, by number. */
  pages: Map<number, Section>;
  forms: Map<number, Section>;
  complete: boolean;
  problems: Problems;
}

/** A section whose closing line has not come yet. */
export interface OpenSection {
  section: Section;
  labels: number[];
  /** The kinds of its boxes that are open, outermost first. */
  openBoxes: number[];
  /** False in the 2008 grammar, where the closing line holds an offset, not the page number. */
  closerHasNumber: boolean;
}

/** Is told of each complete page and form, and of the inputs declared so far. */
export type OnSection = (section: Section, inputs: ReadonlyMap<number, string>) => void;

const REBUILD = "Run TeX again with -synctex=1";

/** Follows the file's structure through the lines that are not records. */
export class Outline {
  part: "start" | "preamble" | "content" | "postamble" = "start";
  mark: Mark | undefined;
  #version = 0;
  #preamble: Preamble = new Map();
  #header: Header | undefined;
  #inputs = new Map<number, string>();
  #pages = new Map<number, Section>();
  #forms = new Map<number, Section>();
  #open: OpenSection[] = [];
  #postamble: Position | undefined;
  #sawCount = false;
  #directives = 0;
  #limits: Limits;
  #problems: Problems;
  #bookkeeping: Bookkeeping;
  #onSection: OnSection;

  constructor(limits: Limits, problems: Problems, onSection: OnSection) {
    this.#limits = limits;
    this.#problems = problems;
    this.#bookkeeping = new Bookkeeping(problems);
    this.#onSection = onSection;
  }

  /** The page or form that records now belong to. */
  get innermost(): OpenSection | undefined {
    return this.#open.at(-1);
  }

  /** Takes one line as a binary string, without its line feed. */
  read(rawLine: string, at: Position): void {
    if (++this.#directives > this.#limits.maxDirectives) {
      throw limitError(this.#limits, "maxDirectives");
    }
    const crlf = rawLine.endsWith("\r");
    const text = crlf ? rawLine.replace(/\r{1,2}$/, "") : rawLine;
    // Nearly every line that comes here is one of these two.
    if (this.part !== "start" && text[0] === "!") {
      return this.#bookkeeping.anchor(text.slice(1), at, crlf);
    }
    if (this.part === "content" && (text[0] === "{" || text[0] === "}")) {
      return this.#readDelimiter(text, at);
    }

    if (/^(\xef\xbb\xbf)?(<{7}|>{7})( |$)/.test(text)) throw conflict(at.line);
    if (text.trim() === "") return;
    if (this.part === "start") return this.#readVersion(text);
    if (text.startsWith("Input:")) return this.#readInput(text, at);
    if (text.startsWith("%")) return this.#readComment(text);

    const [, name = "", value = ""] = /^([A-Za-z ]+):(.*)/.exec(text) ?? [];
    // In the grammar of synctex(5) the postamble has no heading, and starts with its Count.
    if (name === "Count" && this.part !== "postamble") this.#endContent(at);
    if (this.part === "postamble") this.#readEnding(name, value.trim(), at);
    else if (name === "Postamble") this.#endContent(at);
    else if (this.part === "preamble") this.#readPreamble(name, value.trim(), text, at);
    else this.#readDelimiter(text, at);
  }

  finish(): ParsedFile {
    if (this.part === "start") {
      throw new SyncTexError(
        "empty",
        `The file is empty, as a stopped build leaves it. ${REBUILD}`,
      );
    }
    const complete = this.part === "postamble";
    if (!complete) {
      this.#problems.warn(null, "no postamble: the build stopped early, so pages may be missing");
    } else if (!this.#sawCount) {
      this.#problems.note(null, "the postamble has no Count");
    }
    if (this.mark && !isKnown(this.mark)) {
      this.#problems.warn(
        null,
        `sharpened in format ${this.mark.version}, but the last known here is ${MARK_VERSION}, ` +
          "so answers are less exact. Upgrade Syncline, or run TeX again",
      );
    }
    return {
      header: this.#currentHeader(),
      mark: this.mark,
      inputs: this.#inputs,
      pages: this.#pages,
      forms: this.#forms,
      complete,
      problems: this.#problems,
    };
  }

  #currentHeader(): Header {
    return this.#header ??= headerOf(this.#version, this.#preamble);
  }

  #readVersion(text: string): void {
    const version = /^(?:\xef\xbb\xbf)?SyncTeX Version:\s*(-?\d{1,9})/.exec(text)?.[1];
    if (version === undefined || text.includes("\r")) throw notSyncTex(text);
    this.#version = Math.abs(Number(version));
    this.part = "preamble";
  }

  #readComment(text: string): void {
    if (this.part === "preamble") this.mark = readMark(this.mark, text);
  }

  #readInput(text: string, { line }: Position): void {
    this.#bookkeeping.input();
    const [, tag, name] = /^Input:(\d{1,9}):(.*[^ \t])/s.exec(text) ?? [];
    if (name === undefined) this.#problems.warn(line, "malformed Input line, skipped");
    else this.#inputs.set(Number(tag), name);
  }

  #readPreamble(name: string, value: string, text: string, at: Position): void {
    if (name === "Content" || name === "Contents") {
      this.part = "content";
      this.#bookkeeping.contentStarts(at);
    } else if (/^[{<]\d/.test(text)) {
      this.#problems.warn(at.line, "content before the Content line");
      this.part = "content";
      this.#readDelimiter(text, at);
    } else if (PREAMBLE_NUMBERS.includes(name) && !/^[+-]?\d{1,10}$/.test(value)) {
      this.#problems.warn(at.line, `${name} is not an integer, so its default is used`);
    } else if (PREAMBLE_NUMBERS.includes(name) || name === "Output") {
      this.#preamble.set(name, value);
    } else {
      this.#problems.note(at.line, "unknown line in the preamble, skipped");
    }
  }

  #readDelimiter(text: string, { line }: Position): void {
    const [, mark, first, second] = /^([{}<>])(\d{1,10})?(?::(\d{1,9}))?\s*$/.exec(text) ?? [];
    if (mark === "{" && first) this.#openSection("page", Number(second ?? first), !second);
    else if (mark === "<" && first) this.#openSection("form", Number(first), false);
    else if (mark === "}") this.#closePage(Number(first), line);
    else if (mark === ">") this.#closeForm(line);
    else this.#problems.note(line, "unknown record, skipped");
  }

  #openSection(kind: Section["kind"], number: number, closerHasNumber: boolean): void {
    if (this.#open.length >= this.#limits.maxDepth) throw limitError(this.#limits, "maxDepth");
    const section = new Section(kind, number, this.#problems);
    this.#open.push({ section, labels: [], openBoxes: [], closerHasNumber });
  }

  #closePage(number: number, line: number): void {
    while (this.innermost?.section.kind === "form") this.#abandon(line);
    const open = this.#open.pop();
    if (!open) return this.#problems.warn(line, "closes a page that is not open");
    // LuaTeX and old pdfTeX write a form as the next page, and close it as the previous one.
    if (open.closerHasNumber && number === open.section.number - 1) {
      return this.#problems.quirk(line, "a form written as a false page, skipped");
    }
    if (open.closerHasNumber && number !== open.section.number) {
      this.#problems.warn(line, `page ${open.section.number} is closed with another number`);
    }
    this.#keep(open, this.#pages, line);
  }

  #closeForm(line: number): void {
    if (this.innermost?.section.kind === "form") this.#keep(this.#open.pop()!, this.#forms, line);
    else this.#problems.warn(line, "closes a form that is not open");
  }

  #keep(
    { section, labels, openBoxes }: OpenSection,
    kept: Map<number, Section>,
    line: number,
  ): void {
    const name = `${section.kind} ${section.number}`;
    if (openBoxes.length > 0) this.#problems.warn(line, `${name} ends with a box still open`);
    if (kept.has(section.number)) {
      this.#problems.warn(line, `${name} comes twice; the last is used`);
    }
    section.labels = new Int32Array(labels);
    kept.set(section.number, section);
    this.#onSection(section, this.#inputs);
  }

  #abandon(line: number): void {
    const { kind, number } = this.#open.pop()!.section;
    this.#problems.warn(line, `${kind} ${number} is never closed, so it is left out`);
  }

  #endContent(at: Position): void {
    while (this.innermost) this.#abandon(at.line);
    this.part = "postamble";
    this.#postamble = at;
  }

  /** The 2008 post scriptum has no heading, so its lines count anywhere after the postamble. */
  #readEnding(name: string, value: string, { line }: Position): void {
    if (name === "Count") {
      this.#sawCount = true;
      this.#bookkeeping.count(value, this.#postamble!, line);
    } else if (name.toLowerCase() !== "post scriptum") {
      try {
        applyPostScriptum(this.#currentHeader(), name, value);
      } catch (error) {
        this.#problems.warn(line, messageOf(error));
      }
    }
  }
}

function conflict(line: number): SyncTexError {
  return new SyncTexError(
    "conflict",
    `The file has merge conflict markers at line ${line}. ${REBUILD}, and keep SyncTeX files out of version control`,
  );
}

/** The error for data whose first line is `start`. */
export function notSyncTex(start: string): SyncTexError {
  const found = JSON.stringify(start.slice(0, 20).replace(/[^ -~]/g, "?"));
  return new SyncTexError(
    "not-synctex",
    `The file is not SyncTeX data: expected "SyncTeX Version:", found ${found}. ${REBUILD}`,
  );
}
