import { Build } from "../document/build.ts";
import type { Host } from "../document/host.ts";
import type { Located, Target } from "../paths/locate.ts";
import { Memory } from "../sharpen/memory.ts";
import { sleep } from "../time_slice.ts";

/** File times advance in steps of up to 10 ms, so two writes within one step can look alike. */
const CLOCK_STEP_MS = 12;

/** How often a file that changes while it is read is tried before the last good build answers. */
const MOST_ATTEMPTS = 4;

export interface Current {
  build: Build;
  /** The disk has something newer that cannot be used, or nothing at all. */
  superseded: boolean;
}

/** One document across its rebuilds. Every request checks the disk, so none depends on a watcher. */
export class CachedDocument {
  readonly identity: string;
  /** As its first client spelled it. */
  readonly output: string;
  /** It outlasts the builds, since its use is to compare one with the next. */
  readonly memory: Memory = new Memory();
  build: Build | undefined;
  loads = 0;
  /** Requests under way, which keep the document in the cache. */
  users = 0;
  #host: Host;
  #onLoad: (build: Build) => void;
  #failure: { signature: string | undefined; error: unknown } | undefined;
  #loading: Promise<boolean> | undefined;

  constructor(
    identity: string,
    output: string,
    host: Host,
    onLoad: (build: Build) => void,
  ) {
    this.identity = identity;
    this.output = output;
    this.#host = host;
    this.#onLoad = onLoad;
  }

  /** The build that was on disk when the request came, or a later one, or else the last good one. */
  async current(target: Target, located: Located | undefined): Promise<Current> {
    // A load that is already under way may be reading the build before the one that was asked for.
    let loadIsRecent = this.#loading === undefined;
    for (let attempt = 0; located && attempt <= MOST_ATTEMPTS; attempt++) {
      const { signature } = located.facts;
      if (this.build?.located.facts.signature === signature) {
        return { build: this.build, superseded: false };
      }
      if (this.#failure?.signature === signature) break;
      this.#loading ??= this.#load(target, located).finally(() => this.#loading = undefined);
      if (await this.#loading && loadIsRecent && this.build) {
        return { build: this.build, superseded: false };
      }
      loadIsRecent = true;
      located = this.#locate(target);
    }
    if (this.build) return { build: this.build, superseded: true };
    throw located && this.#failure ? this.#failure.error : target.notFound();
  }

  #locate(target: Target): Located | undefined {
    const located = target.locate();
    return located?.identity === this.identity ? located : undefined;
  }

  drop(): void {
    this.build?.close();
    this.build = undefined;
    this.#failure = undefined;
  }

  /** Resolves to whether a new build took the old one's place. */
  async #load(target: Target, seen: Located): Promise<boolean> {
    const age = Date.now() - seen.facts.modified;
    if (Math.abs(age) < CLOCK_STEP_MS) await sleep(CLOCK_STEP_MS - age);
    const located = this.#locate(target);
    if (!located) return false;
    const { signature } = located.facts;
    try {
      const build = await Build.load(this.#host, located);
      // Only a file written in place can come out half read, and then it has no end.
      const isWhole = build.content.file.complete ||
        this.#locate(target)?.facts.signature === signature;
      const isOfNoUse = !build.content.file.complete && build.content.pageNumbers.length === 0;
      if (this.build && (!isWhole || isOfNoUse)) {
        if (isWhole) this.#failure = { signature, error: undefined };
        return false;
      }
      this.drop();
      this.build = build;
      this.loads++;
      this.#onLoad(build);
      return true;
    } catch (error) {
      // Another program may hold the file for a moment, so only a fault in the data is remembered.
      const mayPass = ["io", "permission-denied"].includes(Object(error).code);
      this.#failure = { signature: mayPass ? undefined : signature, error };
      return false;
    }
  }
}
