import type { Build } from "../document/build.ts";
import type { Host } from "../document/host.ts";
import { checkForwardQuery, checkInverseQuery } from "../document/query.ts";
import { Answerer } from "../document/answerer.ts";
import type { Caller } from "../document/caller.ts";
import { invalid } from "../index/query.ts";
import { realPathSoFar } from "../paths/spelling.ts";
import { type DocumentParams, FEATURES, type Methods, PROTOCOL } from "../protocol/messages.ts";
import {
  callerOf,
  checkFindParams,
  checkSubscribeParams,
  checkSwitch,
  checkTextParams,
} from "../protocol/params.ts";
import { VERSION } from "../version.ts";
import { Audience } from "./audience.ts";
import { Cache } from "./cache.ts";
import { assess, findBuild } from "./finding/find_build.ts";
import type { Loan } from "./loan.ts";
import { placeAtTop, sourceAtTop } from "./scrolling.ts";
import { type Peer, Subscriptions } from "./subscriptions.ts";

export type Handlers = {
  [Method in keyof Methods]: (
    params: Methods[Method][0],
    peer: Peer,
  ) => Methods[Method][1] | Promise<Methods[Method][1]>;
};

export interface ServiceOptions {
  cacheBytes: number;
  maxRequestBytes: number;
  proof?: string;
  onShutdown(): void;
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
    this.#subscriptions = new Subscriptions(
      host.disk,
      (target) => this.#cache.with(target, ({ build }) => build),
    );
    this.#cache = new Cache(host, {
      maxBytes: options.cacheBytes,
      onLoad: (identity, build) => this.#welcome(identity, build),
    });
  }

  readonly handlers: Handlers = {
    forward: (params, sender) => {
      checkForwardQuery(params);
      checkSwitch("broadcast", params.broadcast);
      checkSwitch("passive", params.passive);
      if (params.broadcast && !params.passive) sender.usedAt = performance.now();
      return this.#lend(params, sender, async (loan) => {
        const answer = await loan.answerer.forward(params);
        if (params.broadcast) this.#audience(loan, sender).mark(answer, params);
        return answer;
      });
    },

    inverse: (params, sender) => {
      checkInverseQuery(params);
      checkSwitch("broadcast", params.broadcast);
      return this.#lend(params, sender, async (loan) => {
        const answer = await loan.answerer.inverse(params);
        if (params.broadcast) await this.#audience(loan, sender).click(answer, params);
        return answer;
      });
    },

    scrollForward: (params, sender) => {
      checkForwardQuery(params);
      return this.#lend(params, sender, async (loan) => {
        const answer = await placeAtTop(loan, params);
        this.#audience(loan, sender).scrollViewers(answer);
        return answer;
      });
    },

    scrollInverse: (params, sender) => {
      const corner = { ...params, x: params.x ?? 0 };
      checkInverseQuery(corner);
      return this.#lend(params, sender, async (loan) => {
        const { query, answer } = await sourceAtTop(loan, corner);
        if (answer.matches.length > 0) {
          await this.#audience(loan, sender).scrollEditor(answer, query);
        }
        return answer;
      });
    },

    find: (params, peer) => {
      checkFindParams(params);
      // Relative names start from the source's folder, until the output is known.
      const { mappings, origins } = callerOf(this.#host.disk, { ...params, output: params.input });
      return findBuild(params, {
        disk: this.#host.disk,
        buffers: peer.texts.buffers,
        loaded: this.#cache.list().map(({ output }) => output),
        open: (output) => {
          const caller = callerOf(this.#host.disk, { output, pathMap: mappings, origins });
          return this.#cache.with(
            caller.target,
            ({ build, superseded }) => assess(build, caller, superseded, params.input),
          );
        },
      });
    },

    focus: ({ ago = 0 }, peer) => {
      if (!(Number.isFinite(ago) && ago >= 0)) throw invalid("ago", ago, "milliseconds");
      peer.usedAt = performance.now() - ago;
      return { focused: true };
    },

    info: (params, peer) => this.#lend(params, peer, ({ answerer }) => answerer.info()),

    subscribe: async (params, peer) => {
      checkSubscribeParams(params);
      const caller = callerOf(this.#host.disk, params);
      const { target } = caller;
      // Before the load, so that a pipelined `unsubscribe` finds it.
      const located = target.locate();
      const subscription = {
        peer,
        output: params.output,
        caller,
        refines: params.refine !== false,
        role: params.role,
        columnEncoding: params.columnEncoding,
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
      peer.texts.set(params, realPathSoFar(this.#host.disk, params.input));
      return { held: params.text !== null && !params.more };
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
      proof: this.#options.proof,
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
      return await use({ answerer, answererFor, build, caller, identity });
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

  #audience(loan: Loan, sender: Peer): Audience {
    return new Audience(this.#subscriptions.to(loan.identity), sender, loan);
  }
}
