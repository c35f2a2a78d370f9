import { dirname } from "node:path";
import type { Host } from "../document/host.ts";
import {
  checkForwardQuery,
  checkInverseQuery,
  DEFAULT_COLUMN_ENCODING,
} from "../document/query.ts";
import { Answerer } from "../document/answerer.ts";
import { invalid } from "../index/query.ts";
import { realPathSoFar, respell } from "../paths/spelling.ts";
import { type DocumentParams, type Methods, PROTOCOL } from "../protocol/messages.ts";
import { callerOf } from "../protocol/params.ts";
import { VERSION } from "../version.ts";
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
    this.#subscriptions = new Subscriptions((target) =>
      this.#cache.with(target, ({ build }) => build)
    );
    this.#cache = new Cache(host, {
      maxBytes: options.cacheBytes,
      // A file with no end may still be growing. The watcher announces it once it has settled.
      onLoad: (identity, build) =>
        build.content.file.complete && this.#subscriptions.announce(identity, build),
    });
  }

  readonly handlers: Handlers = {
    forward: (params, sender) => {
      checkForwardQuery(params);
      const audience = this.#audience(params.broadcast, sender);
      return this.#withAnswerer(params, async (answerer, identity) => {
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
      return this.#withAnswerer(params, async (answerer, identity) => {
        const answer = await answerer.inverse(params);
        for (const subscription of audience(identity)) {
          const { peer, output } = subscription;
          const matches = answer.matches.map((match) => ({
            ...match,
            input: this.#spellFor(subscription, match.input),
          }));
          peer.notify({
            method: "inverse",
            params: { output, ...answer, matches, columnEncoding },
          });
        }
        return answer;
      });
    },

    info: (params) => this.#withAnswerer(params, (answerer) => answerer.info()),

    subscribe: async (params, peer) => {
      const { target } = callerOf(this.#host.disk, params);
      // Before the load, so that a pipelined `unsubscribe` finds it.
      const located = target.locate();
      const subscription = { peer, output: params.output, target };
      this.#subscriptions.add(
        this.#cache.identityOf(target, located),
        subscription,
        located?.facts.signature,
      );
      // An editor may subscribe before the first good build, and is then told when it comes.
      await this.#cache.with(target, () => {}).catch(() => {});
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

    close: (params) => ({ closed: this.#cache.drop(callerOf(this.#host.disk, params).target) }),

    status: () => ({
      version: VERSION,
      protocol: PROTOCOL,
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
  }

  #withAnswerer<T>(
    params: DocumentParams,
    use: (answerer: Answerer, identity: string) => T | Promise<T>,
  ): Promise<T> {
    const caller = callerOf(this.#host.disk, params);
    return this.#cache.with(
      caller.target,
      ({ build, superseded }, identity) => use(new Answerer(build, caller, superseded), identity),
    );
  }

  /** Who else is to get the answer to a query. */
  #audience(broadcast: unknown, sender: Peer): (identity: string) => Subscription[] {
    if (broadcast != null && typeof broadcast !== "boolean") {
      throw invalid("broadcast", broadcast, "true or false");
    }
    return (identity) =>
      broadcast ? this.#subscriptions.to(identity).filter(({ peer }) => peer !== sender) : [];
  }

  #spellFor({ target }: Subscription, path: string): string {
    const { disk } = this.#host;
    return respell(disk, realPathSoFar(disk, path), dirname(target.output));
  }
}
