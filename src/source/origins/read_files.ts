import type { SourceText } from "../source_text.ts";
import type { Source, Sources } from "../sources.ts";
import type { Window } from "../window.ts";

/** A line of the author's on which a file's text may be set. */
export interface Mention {
  file: Source;
  source: Source;
  line: number;
  /** Whether the command's name says that it reads the file. Any other may only speak of it. */
  isPlain: boolean;
}

/** A file's name as an argument, or after TeX's own `\openin`. */
const NAME =
  /\{"?([^{}\\"\r\n]{1,200}\.[a-zA-Z]\w*)"?\}|(\\openin\s*\\[a-zA-Z@]+)\s*=?\s*([\w./-]+)/g;

/** The one or two commands before such a name, with their other arguments. */
const CALL = /(\\[a-zA-Z@]+)\*?\s*(\\[a-zA-Z@]+)?\*?((?:\s*(?:\[[^\]]*\]|\{[^{}]*\})){0,3})\s*$/;
const LONGEST_CALL = 1000;

/** The name that a file is kept under: a command or a word, before the file's name or just after. */
const HANDLE = /\\[a-zA-Z@]+|\{\w+\}/;

const READS = /input|read|csv|table|load|file|openin/i;

/** These keep a file under a name, by which it is set later. */
const KEEPS = /load|tableread|catchfile|openin/i;

/** TeX may have read the same file as a source too. */
const SHOWS_SOURCE = /verbatiminput/i;

const NO_TEXT = /\.(pdf|png|jpe?g|eps|svg|mps|bib|ttf|otf|ttc)$/i;

/** Finds the files that TeX may have taken with `\read`, which leaves no trace in the records. */
export class ReadFiles {
  #sources: Sources;
  #mentions = new WeakMap<SourceText, Mention[]>();
  #kept = new WeakMap<SourceText, Map<string, Source>>();

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  /** The mentions on the lines that a label allows. */
  within({ source, after, line }: Window): Mention[] {
    return this.#mentionsIn(source).filter((mention) =>
      mention.line <= line && (mention.line > after || mention.line === line)
    );
  }

  mentionsOf(file: Source): Mention[] {
    return this.#sources.withProvenance("author").flatMap((source) => this.#mentionsIn(source))
      .filter((mention) => mention.file === file);
  }

  #mentionsIn(source: Source): Mention[] {
    const text = source.provenance === "author" ? source.text() : undefined;
    if (!text) return [];
    let mentions = this.#mentions.get(text);
    if (mentions) return mentions;
    mentions = this.#named(source, text);
    const main = this.#sources.main()!;
    if (main !== source) this.#mentionsIn(main);
    for (
      const [name, file] of [main.text(), text].flatMap((one) => [...this.#kept.get(one!) ?? []])
    ) {
      for (let at = text.text.indexOf(name); at >= 0; at = text.text.indexOf(name, at + 1)) {
        const isWhole = name.endsWith("}") || !/[a-zA-Z]/.test(text.text[at + name.length] ?? "");
        if (isWhole) mentions.push({ file, source, line: text.lineAt(at), isPlain: false });
      }
    }
    this.#mentions.set(text, mentions);
    return mentions;
  }

  #named(source: Source, text: SourceText): Mention[] {
    const kept = new Map<string, Source>();
    this.#kept.set(text, kept);
    return [...text.text.matchAll(NAME)].flatMap(
      ({ 0: whole, 1: braced, 2: opener, 3: bare, index }) => {
        const name = braced ?? bare;
        const file = NO_TEXT.test(name) ? undefined : this.#sources.onDisk(name);
        if (!file) return [];
        const before = opener ?? text.text.slice(Math.max(0, index - LONGEST_CALL), index);
        const [, first = "", second = "", others = ""] = CALL.exec(before) ?? [];
        const calls = first + second;
        // A plot names its data after a bare word, and that may be too large to read for nothing.
        if (calls === "" || isSource(file) && !SHOWS_SOURCE.test(calls)) return [];
        const end = index + whole.length;
        const after = /^\{?\\[a-zA-Z@]+/.exec(text.text.slice(end, end + 100)) ?? "";
        const handle = KEEPS.test(calls) &&
          HANDLE.exec(others.replace(/\[[^\]]*\]/g, "") + after + second);
        if (handle) kept.set(handle[0], file);
        return { file, source, line: text.lineAt(end - 1), isPlain: READS.test(calls) };
      },
    );
  }
}

/** TeX also gives a tag to a file that it only looks for. */
function isSource({ lines, provenance, path }: Source): boolean {
  return lines.tags.size > 0 &&
    (lines.pages.length > 0 || provenance !== "author" || path.endsWith(".tex"));
}
