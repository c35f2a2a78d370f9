import type { Build } from "../document/build.ts";
import type { Host } from "../document/host.ts";
import { checkForwardQuery, checkInverseQuery } from "../document/query.ts";
import { DEFAULT_COLUMN_ENCODING } from "../search/query.ts";
import { Answerer } from "../document/answerer.ts";
import type { Caller } from "../document/caller.ts";
import { realPathSoFar } from "../paths/spelling.ts";
import { type DocumentParams, FEATURES, type Methods, PROTOCOL } from "../protocol/messages.ts";
import { callerOf, checkSwitch, checkTextParams } from "../protocol/params.ts";
import { VERSION } from "../version.ts";
import { listenerOf, seeAlike, spellFor } from "./broadcast.ts";
import { Cache } from "./cache.ts";
import { type Peer, type Subscription, Subscriptions } from "./subscriptions.ts";

export type Handlers = {
  [Method in keyof Methods]: (
    params: Methods[Method][0],
    peer: Peer,
  ) => Methods[Method][1] | Promise<Methods[Method][1]>;
};

export interface ServiceOptions {
  cacheBytes: number;
  maxRequestBytes: number;
  onShutdown(): void;
}

/** A document's current build, for the length of one request. */
interface Loan {
  identity: string;
  caller: Caller;
  answerer: Answerer;
  /** The same build, as another client sees it. */
  answererFor(caller: Caller): Answerer;
}

/** The protocol's methods. They read files, and never write one or run a command. */
export class Service {
  #host: Host;
  #options: ServiceOptions;
  #cache: Cache;
  #subscriptions: Subscriptions;

  constructor(host: Host, options: ServiceOptions) {
    this.#host = host;
    this.#options = options;
    this.#subscriptions = new Subscriptions((target) =>
      this.#cache.with(target, ({ build }) => build)
    );
    this.#cache = new Cache(host, {
      maxBytes: options.cacheBytes,
      onLoad: (identity, build) => this.#welcome(identity, build),
    });
  }

  readonly handlers: Handlers = {
    forward: (params, sender) => {
      checkForwardQuery(params);
      const audience = this.#audience(params.broadcast, sender);
      return this.#lend(params, sender, async ({ answerer, identity }) => {
        const answer = await answerer.forward(params);
        for (const { peer, output } of audience(identity)) {
          peer.notify({ method: "forward", params: { output, ...answer } });
        }
        return answer;
      });
    },

    inverse: (params, sender) => {
      checkInverseQuery(params);
      const audience = this.#audience(params.broadcast, sender);
      const columnEncoding = params.columnEncoding ?? DEFAULT_COLUMN_ENCODING;
      return this.#lend(params, sender, async ({ answerer, answererFor, caller, identity }) => {
        const answer = await answerer.inverse(params);
        await Promise.all(
          audience(identity).map(async (subscription) => {
            const { peer, output } = subscription;
            const listener = listenerOf(subscription, caller);
            const own = seeAlike(listener, caller)
              ? answer
              : await answererFor(listener).inverse(params);
            const matches = own.matches.map((match) =>
              spellFor(this.#host.disk, subscription, match)
            );
            peer.notify({ method: "inverse", params: { output, ...own, matches, columnEncoding } });
          }),
        );
        return answer;
      });
    },

    info: (params, peer) => this.#lend(params, peer, ({ answerer }) => answerer.info()),

    subscribe: async (params, peer) => {
      const caller = callerOf(this.#host.disk, params);
      const { target } = caller;
      // Before the load, so that a pipelined `unsubscribe` finds it.
      const located = target.locate();
      const subscription = {
        peer,
        output: params.output,
        caller,
        refines: params.refine !== false,
      };
      this.#subscriptions.add(
        this.#cache.identityOf(target, located),
        subscription,
        located?.facts.signature,
      );
      // An editor may subscribe before the first good build, and is then told when it comes.
      await this.#lend(params, peer, () => {}).catch(() => {});
      return { subscribed: true };
    },

    unsubscribe: (params, peer) => {
      const { target } = callerOf(this.#host.disk, params);
      const identity = this.#cache.identityOf(target, target.locate());
      this.#subscriptions.remove(
        peer,
        ({ output }, other) => other === identity || output === params.output,
      );
      return { subscribed: false };
    },

    setText: (params, peer) => {
      checkTextParams(params);
      const { input, text } = params;
      peer.texts.set(input, realPathSoFar(this.#host.disk, input), text);
      return { held: text !== null };
    },

    sharpen: (params, peer) => {
      checkSwitch("columns", params.columns);
      // Viewers name the files on disk, so the peer's unsaved texts play no part.
      const caller = callerOf(this.#host.disk, params);
      return this.#cache.with(caller.target, async ({ build, superseded }, _, memory) => {
        const answerer = new Answerer(build, caller, superseded);
        answerer.checkBuild(params.build);
        answerer.keepSources();
        const { sharpen } = await import("../sharpen/sharpen.ts");
        const options = { columns: params.columns ?? true };
        peer.sharpening.begin(await sharpen(build, caller.target, answerer, options, memory));
        return { pages: build.content.pageNumbers.length };
      });
    },

    sharpenedText: async (_, peer) => ({ chunks: await peer.sharpening.next() }),

    close: (params) => ({ closed: this.#cache.drop(callerOf(this.#host.disk, params).target) }),

    status: () => ({
      version: VERSION,
      protocol: PROTOCOL,
      features: [...FEATURES],
      maxRequestBytes: this.#options.maxRequestBytes,
      pid: Deno.pid,
      documents: this.#cache.list(),
    }),

    shutdown: () => {
      this.#options.onShutdown();
      return { stopping: true };
    },
  };

  disconnect(peer: Peer): void {
    this.#subscriptions.remove(peer);
    peer.sharpening.end();
  }

  /** Takes the peer's texts as they are now, before any request behind this one can change them. */
  #lend<T>(params: DocumentParams, peer: Peer, use: (loan: Loan) => T | Promise<T>): Promise<T> {
    const caller = { ...callerOf(this.#host.disk, params), buffers: peer.texts.buffers };
    return this.#cache.with(caller.target, async ({ build, superseded }, identity) => {
      const answererFor = (caller: Caller): Answerer => new Answerer(build, caller, superseded);
      const answerer = answererFor(caller);
      if (params.refine !== false) answerer.keepSources();
      return await use({ answerer, answererFor, caller, identity });
    });
  }

  /** Whoever's request loaded a build, its subscribers will go on to edit what it read. */
  #welcome(identity: string, build: Build): void {
    for (const { caller, refines } of this.#subscriptions.to(identity)) {
      if (refines) new Answerer(build, caller, false).keepSources();
    }
    // A file with no end may still be growing. The watcher announces it once it has settled.
    if (build.content.file.complete) this.#subscriptions.announce(identity, build);
  }

  /** Who else is to get the answer to a query. */
  #audience(broadcast: unknown, sender: Peer): (identity: string) => Subscription[] {
    checkSwitch("broadcast", broadcast);
    return (identity) =>
      broadcast ? this.#subscriptions.to(identity).filter(({ peer }) => peer !== sender) : [];
  }
}
