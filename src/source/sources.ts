import { dirname } from "node:path";
import type { Content } from "../index/content.ts";
import { LineMap } from "../index/line_map.ts";
import { type Disk, type FileFacts, readWhole, regularFile } from "../paths/disk.ts";
import type { SourcePaths } from "../paths/source_paths.ts";
import { absolutePath, realPathSoFar } from "../paths/spelling.ts";
import type { Buffers, BufferText } from "./buffers.ts";
import { isInstalled, type Provenance, provenanceOf } from "./provenance.ts";
import type { SourceText } from "./source_text.ts";

/** The default limit on a source that is read. */
export const MAX_SOURCE_BYTES = 2 ** 24;

const LONGEST_BUILD_MS = 600_000;

/** One version of a file, read but perhaps not yet decoded. */
interface Held {
  signature: string | undefined;
  bytes: Uint8Array | undefined;
  text?: SourceText;
  /** Whether it is the version that the build read. */
  isOfBuild: boolean;
}

/** One file that the build read, or that such a file was made from. */
export class Source {
  readonly path: string;
  readonly provenance: Provenance;
  readonly lines: LineMap;
  #sources: Sources;
  #seen: { look: number; facts: FileFacts | undefined } | undefined;
  #built: Held | undefined;
  #saved: Held | undefined;

  constructor(path: string, lines: LineMap, sources: Sources) {
    this.path = path;
    this.provenance = provenanceOf(path);
    this.lines = lines;
    this.#sources = sources;
  }

  get isGenerated(): boolean {
    return this.provenance === "listing" || this.provenance === "copy";
  }

  get byteLength(): number {
    return bytesOf(this.#built) + (this.#saved === this.#built ? 0 : bytesOf(this.#saved));
  }

  /** Whether it was saved after the build. Looks at the disk, but does not open the file. */
  isEdited(): boolean {
    return this.#isEdited(this.#facts());
  }

  /** The same, or before its lines were written into a sharpened file. */
  isStale(): boolean {
    return this.#sources.editedTags.some((tag) => this.lines.tags.has(tag)) || this.isEdited();
  }

  wasSavedDuringBuild(): boolean {
    const age = this.#sources.builtAt - (this.#facts()?.modified ?? 0);
    return age >= 0 && age < LONGEST_BUILD_MS;
  }

  bufferIn(buffers: Buffers | undefined): BufferText | undefined {
    return buffers?.size ? buffers.get(realPathSoFar(this.#sources.disk, this.path)) : undefined;
  }

  /** Holds on to the file, if it is still as the build read it. */
  keep(): void {
    if (!this.#built && !this.isEdited()) this.#onDisk();
  }

  /**
   * The text to align pages with: the one that the build read, or else the one on disk. It is
   * `undefined` if the file is missing, too large or not a regular file.
   */
  text(): SourceText | undefined {
    return this.#decode(this.#best());
  }

  /** Whether the build's text was never seen, so that the lines of `text` may have shifted. */
  hasDrifted(): boolean {
    return !this.#best().isOfBuild;
  }

  savedText(): SourceText | undefined {
    return this.#decode(this.#onDisk());
  }

  #facts(): FileFacts | undefined {
    const { disk, look } = this.#sources;
    if (this.#seen?.look !== look) this.#seen = { look, facts: regularFile(disk, this.path) };
    return this.#seen.facts;
  }

  #best(): Held {
    const facts = this.#facts();
    const isGone = facts === undefined || this.#isEdited(facts);
    return isGone && this.#built ? this.#built : this.#onDisk(facts);
  }

  #onDisk(facts = this.#facts()): Held {
    if (this.#saved && this.#saved.signature === facts?.signature) return this.#saved;
    const { disk, maxBytes } = this.#sources;
    const bytes = facts && facts.size <= maxBytes ? readWhole(disk, this.path) : undefined;
    // Asked again, in case it was saved while it was being read.
    const isOfBuild = !this.#isEdited(regularFile(disk, this.path));
    this.#saved = { signature: facts?.signature, bytes, isOfBuild };
    if (isOfBuild && bytes) this.#built = this.#saved;
    return this.#saved;
  }

  #isEdited(facts: FileFacts | undefined): boolean {
    return !this.isGenerated && facts !== undefined && facts.modified > this.#sources.builtAt;
  }

  #decode(held: Held): SourceText | undefined {
    const { bytes } = held;
    if (bytes && this.#sources.decode) {
      held.bytes = undefined;
      held.text = this.#sources.decode(this, bytes);
    }
    return held.text;
  }
}

function bytesOf(held: Held | undefined): number {
  return held?.bytes?.length ?? held?.text?.byteLength ?? 0;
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
  /** The inputs that had been edited when the file was sharpened. */
  readonly editedTags: readonly number[];
  /** Each file is looked at once until this changes, which it does with every request. */
  look = 0;
  /** Set by the first word-precise query, so that the others need not load the code behind it. */
  decode: ((source: Source, bytes: Uint8Array) => SourceText) | undefined;
  #content: Content;
  #paths: SourcePaths;
  #byTag = new Map<number, Source>();
  #all: Source[] = [];
  #ofProject: Source[] | undefined;
  /** Files that TeX never read, by their real paths. */
  #outside = new Map<string, Source>();
  #byProvenance: Partial<Record<Provenance, Source[]>> = {};
  #isKept = false;

  constructor({ disk, content, paths, builtAt, maxBytes }: SourcesOptions) {
    this.disk = disk;
    this.builtAt = builtAt;
    this.maxBytes = maxBytes;
    this.editedTags = content.file.mark?.edited ?? [];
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

  /** A file, whether or not the build read it. A relative name starts from `cwd` or the main file. */
  onDisk(name: string, cwd?: string): Source | undefined {
    const folders = [cwd ?? [], dirname(this.main()?.path ?? "/")].flat();
    const path = folders.map((folder) => absolutePath(this.disk, folder, name))
      .find((path) => regularFile(this.disk, path));
    if (path === undefined) return undefined;
    const real = realPathSoFar(this.disk, path);
    let source = this.#outside.get(real) ?? this.named(path, undefined);
    if (!source) {
      this.#outside.set(real, source = new Source(real, new LineMap(this.#content, []), this));
      this.#all.push(source);
    }
    return source;
  }

  /** A file that a tool left beside the sources, such as a log, or nothing if it is not there. */
  readBeside(path: string): string {
    const size = regularFile(this.disk, path)?.size ?? Infinity;
    return new TextDecoder().decode(size <= this.maxBytes ? readWhole(this.disk, path) : undefined);
  }

  /** Holds on to the project's files that are still as the build read them. */
  keep(): void {
    if (this.#isKept) return;
    this.#isKept = true;
    for (const source of this.ofProject()) if (!source.isGenerated) source.keep();
  }

  main(): Source | undefined {
    const [tag] = this.#content.file.inputs.keys();
    return tag === undefined ? undefined : this.withTag(tag);
  }

  /** The files that did not come with TeX, in the order that TeX first opened them. */
  ofProject(): Source[] {
    const tags = [...this.#content.file.inputs.keys()];
    return this.#ofProject ??= [
      ...new Set(
        tags.filter((tag, index) => index === 0 || !isInstalled(this.#paths.pathOf(tag)))
          .map((tag) => this.withTag(tag)),
      ),
    ];
  }

  withProvenance(provenance: Provenance): Source[] {
    return this.#byProvenance[provenance] ??= this.ofProject().filter((source) =>
      source.provenance === provenance
    );
  }
}
