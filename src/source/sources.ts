import { extname } from "node:path";
import type { Content } from "../index/content.ts";
import { LineMap } from "../index/line_map.ts";
import { type Disk, regularFile } from "../paths/disk.ts";
import type { SourcePaths } from "../paths/source_paths.ts";
import type { SourceText } from "./source_text.ts";

/**
 * Who wrote a file. TeX itself writes a `"listing"` (a table of contents, which repeats text from
 * anywhere) and a `"copy"` (a fragile frame's body, overwritten by the next such frame).
 */
export type Provenance = "author" | "package" | "listing" | "copy";

/** A source as it is on disk at one moment. */
export interface Version {
  signature: string | undefined;
  /** Saved after the build, so its lines may no longer be those of the records. */
  edited: boolean;
}

/** One file that the build read. */
export class Source {
  readonly path: string;
  readonly provenance: Provenance;
  readonly lines: LineMap;
  #sources: Sources;
  #read: { signature: string | undefined; text: SourceText | undefined } | undefined;

  constructor(path: string, lines: LineMap, sources: Sources) {
    this.path = path;
    this.provenance = provenanceOf(path);
    this.lines = lines;
    this.#sources = sources;
  }

  get isGenerated(): boolean {
    return this.provenance === "listing" || this.provenance === "copy";
  }

  /** The readings take about eight times the text's own two bytes a character. */
  get byteLength(): number {
    return 16 * (this.#read?.text?.text.length ?? 0);
  }

  /** Looks at the disk, but does not open the file. */
  version(): Version {
    const facts = regularFile(this.#sources.disk, this.path);
    const edited = !this.isGenerated && facts !== undefined &&
      facts.modified > this.#sources.builtAt;
    return { signature: facts?.signature, edited };
  }

  /**
   * The current text, or `undefined` if the file is missing, too large or not a regular file.
   */
  text(): SourceText | undefined {
    const facts = regularFile(this.#sources.disk, this.path);
    if (!this.#read || this.#read.signature !== facts?.signature) {
      const isReadable = facts !== undefined && facts.size <= this.#sources.maxBytes;
      this.#read = {
        signature: facts?.signature,
        text: isReadable ? this.#sources.read?.(this) : undefined,
      };
    }
    return this.#read.text;
  }
}

/** What `Sources` needs to know of the build and the disk. */
export interface SourcesOptions {
  disk: Disk;
  content: Content;
  paths: SourcePaths;
  /** When the SyncTeX file was written. */
  builtAt: number;
  maxBytes: number;
}

/** The files that one build read. Each is one object, however many tags and names it has. */
export class Sources {
  readonly disk: Disk;
  readonly builtAt: number;
  readonly maxBytes: number;
  /** Set by the first word-precise query, so that the others need not load the code behind it. */
  read: ((source: Source) => SourceText | undefined) | undefined;
  #content: Content;
  #paths: SourcePaths;
  #byTag = new Map<number, Source>();
  #all: Source[] = [];

  constructor({ disk, content, paths, builtAt, maxBytes }: SourcesOptions) {
    this.disk = disk;
    this.builtAt = builtAt;
    this.maxBytes = maxBytes;
    this.#content = content;
    this.#paths = paths;
  }

  get byteLength(): number {
    return this.#all.reduce((sum, source) => sum + source.byteLength, 0);
  }

  /** The file behind a declared tag. */
  withTag(tag: number): Source {
    const known = this.#byTag.get(tag);
    if (known) return known;
    const tags = this.#paths.siblingsOf(tag);
    const source = new Source(this.#paths.pathOf(tags[0]), new LineMap(this.#content, tags), this);
    for (const sibling of tags) this.#byTag.set(sibling, source);
    this.#all.push(source);
    return source;
  }

  named(name: string, cwd: string | undefined): Source | undefined {
    const [tag] = this.#paths.tagsOf(name, cwd);
    return tag === undefined ? undefined : this.withTag(tag);
  }

  main(): Source | undefined {
    const [tag] = this.#content.file.inputs.keys();
    return tag === undefined ? undefined : this.withTag(tag);
  }

  /** The files of one provenance, in the order that TeX first opened them. */
  withProvenance(provenance: Provenance): Source[] {
    const tags = [...this.#content.file.inputs.keys()];
    const own = tags.filter((tag) => provenanceOf(this.#paths.pathOf(tag)) === provenance);
    return [...new Set(own.map((tag) => this.withTag(tag)))];
  }
}

function provenanceOf(path: string): Provenance {
  const extension = extname(path).slice(1).toLowerCase();
  if (extension === "vrb") return "copy";
  if (/^(toc|lo[afglt]|aux|nav|snm|out|tdo|[mp]tc\d*|ent)$/.test(extension)) return "listing";
  const isInstalled = /[\\/](texmf[^\\/]*|miktex[^\\/]*)[\\/]tex[\\/]/i.test(path);
  return isInstalled || /^(sty|cls|clo|cfg|def|fd|ldf|[bcl]bx|dfu|mkii)$/.test(extension)
    ? "package"
    : "author";
}
