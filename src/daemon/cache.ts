import type { Build } from "../document/build.ts";
import type { Host } from "../document/host.ts";
import type { Located, Target } from "../paths/locate.ts";
import type { Status } from "../protocol/messages.ts";
import type { Memory } from "../sharpen/memory.ts";
import { CachedDocument, type Current } from "./cached_document.ts";

/** What even the smallest build costs in objects that are not counted one by one. */
const OVERHEAD_BYTES = 2 ** 16;

export interface CacheOptions {
  maxBytes: number;
  onLoad(identity: string, build: Build): void;
}

/** The documents that all clients share, least recently used first. */
export class Cache {
  #host: Host;
  #options: CacheOptions;
  #documents = new Map<string, CachedDocument>();

  constructor(host: Host, options: CacheOptions) {
    this.#host = host;
    this.#options = options;
  }

  /** The same for every spelling of a document, even while its file is gone. */
  identityOf(target: Target, located: Located | undefined): string {
    if (located) return located.identity;
    const stems = target.stems();
    return stems.find((stem) => this.#documents.has(stem)) ?? stems[stems.length - 1];
  }

  /** Lends a document's current build to `use`, loading it if need be. */
  async with<T>(
    target: Target,
    use: (current: Current, identity: string, memory: Memory) => T | Promise<T>,
  ): Promise<T> {
    const located = target.locate();
    const identity = this.identityOf(target, located);
    const document = this.#documents.get(identity) ??
      new CachedDocument(
        identity,
        target.output,
        this.#host,
        (build) => this.#options.onLoad(identity, build),
      );
    this.#documents.delete(identity);
    this.#documents.set(identity, document);
    document.users++;
    let current: Current | undefined;
    try {
      return await use(
        current = await document.current(target, located),
        identity,
        document.memory,
      );
    } finally {
      document.users--;
      // A build that was replaced meanwhile may have opened its PDF again for this request.
      if (current && current.build !== document.build) current.build.close();
      this.#trim(document);
    }
  }

  /** Returns whether the document was loaded. */
  drop(target: Target): boolean {
    const document = this.#documents.get(this.identityOf(target, target.locate()));
    const wasLoaded = document?.build !== undefined;
    if (document) this.#remove(document);
    return wasLoaded;
  }

  list(): Status["documents"] {
    return [...this.#documents.values()].filter(({ build }) => build)
      .map((document) => ({
        output: document.output,
        loads: document.loads,
        bytes: bytesOf(document),
      }));
  }

  /** The document just used stays, even if it alone is over the bound. */
  #trim(justUsed: CachedDocument): void {
    if (!justUsed.build) this.#remove(justUsed);
    let bytes = 0;
    for (const document of this.#documents.values()) bytes += bytesOf(document);
    for (const document of this.#documents.values()) {
      if (bytes <= this.#options.maxBytes) break;
      if (document === justUsed || document.users > 0) continue;
      bytes -= bytesOf(document);
      this.#remove(document);
    }
  }

  #remove(document: CachedDocument): void {
    if (document.build) document.drop();
    if (document.users === 0) this.#documents.delete(document.identity);
  }
}

function bytesOf({ build, memory }: CachedDocument): number {
  return build ? build.byteLength + memory.byteLength + OVERHEAD_BYTES : 0;
}
