import { SyncTexError, systemError } from "../error.ts";
import { type Limits, withDefaults } from "../format/limits.ts";
import { type Focus, parse } from "../format/parse.ts";
import { Content } from "../index/content.ts";
import { invalid } from "../index/query.ts";
import { readChunks } from "../paths/disk.ts";
import type { Located, Target } from "../paths/locate.ts";
import type { Mappings } from "../paths/path_map.ts";
import { MAX_SOURCE_BYTES } from "../source/sources.ts";
import type { Host } from "./host.ts";
import { Project } from "./project.ts";

/** The bounds on SyncTeX data, and one on sources. */
export interface DocumentLimits extends Limits {
  /** A larger source file is not read, so answers in it are not refined. Default: 16 MiB. */
  maxSourceBytes: number;
}

export interface LoadOptions {
  limits?: Partial<DocumentLimits>;
  /** For a build that will answer one query. */
  focus?: Focus;
}

/** Clients rarely differ in where they keep the PDF or how they map paths. */
const MOST_PROJECTS = 4;

/** One version of one SyncTeX file, which every caller shares. */
export class Build {
  readonly host: Host;
  readonly located: Located;
  readonly content: Content;
  readonly maxSourceBytes: number;
  #projects = new Map<string, Project>();

  private constructor(host: Host, located: Located, content: Content, maxSourceBytes: number) {
    this.host = host;
    this.located = located;
    this.content = content;
    this.maxSourceBytes = maxSourceBytes;
  }

  static async load(host: Host, located: Located, options: LoadOptions = {}): Promise<Build> {
    const limits = withDefaults(options.limits);
    const maxSourceBytes = options.limits?.maxSourceBytes ?? MAX_SOURCE_BYTES;
    if (!(maxSourceBytes > 0)) throw invalid("maxSourceBytes", maxSourceBytes, "a positive number");
    try {
      const file = await parse(() => readChunks(host.disk, located.path), limits, options.focus);
      return new Build(host, located, new Content(file, limits), maxSourceBytes);
    } catch (cause) {
      if (!(cause instanceof SyncTexError)) throw systemError(`read "${located.path}"`, cause);
      throw new SyncTexError(cause.code, `Cannot use "${located.path}". ${cause.message}`, {
        cause,
      });
    }
  }

  get byteLength(): number {
    let bytes = this.content.byteLength;
    for (const project of this.#projects.values()) bytes += project.byteLength;
    return bytes;
  }

  /** This build among the files around a PDF. */
  project(target: Target, mappings: Mappings): Project {
    const { pdf } = target;
    const key = JSON.stringify([pdf, mappings]);
    const project = this.#projects.get(key) ?? new Project(this, pdf, mappings);
    this.#projects.delete(key);
    this.#projects.set(key, project);
    if (this.#projects.size > MOST_PROJECTS) {
      const [[oldestKey, oldest]] = this.#projects;
      oldest.close();
      this.#projects.delete(oldestKey);
    }
    return project;
  }

  /** Frees what PDFium holds, once the queries under way are done. */
  close(): void {
    for (const project of this.#projects.values()) project.close();
  }
}
