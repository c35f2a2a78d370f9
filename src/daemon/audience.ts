import { dirname } from "node:path";
import type { Caller } from "../document/caller.ts";
import type { Answer } from "../document/query.ts";
import type { PageMatch, SourceMatch } from "../index/query.ts";
import type { Disk } from "../paths/disk.ts";
import { realPathSoFar, respell } from "../paths/spelling.ts";
import type { ForwardParams, ToViewer } from "../protocol/messages.ts";
import { DEFAULT_COLUMN_ENCODING, type InverseQuery } from "../search/query.ts";
import type { Loan } from "./loan.ts";
import type { Peer, Subscription } from "./subscriptions.ts";

/** A document's other subscribers: which of them hear of one client's answer, and in what terms. */
export class Audience {
  #others: Subscription[];
  #sender: Peer;
  #loan: Loan;

  constructor(subscriptions: readonly Subscription[], sender: Peer, loan: Loan) {
    this.#others = subscriptions.filter(({ peer }) => peer !== sender);
    this.#sender = sender;
    this.#loan = loan;
  }

  mark(answer: Answer<PageMatch>, query: ForwardParams): void {
    // Every editor renews its mark after a build, and there is only one to show.
    const isOutdone = this.#lastEditor().some(({ peer }) => lastUse(peer) > lastUse(this.#sender));
    if (query.passive && isOutdone) return;
    const traits = {
      ...query.end != null && { selection: true as const },
      ...query.passive && { passive: true as const },
    };
    for (const subscription of this.#others) {
      const params = { ...this.#toViewer(subscription, answer), ...traits };
      subscription.peer.notify({ method: "forward", params });
    }
  }

  scrollViewers(answer: Answer<PageMatch>): void {
    for (const viewer of this.#others.filter(({ role }) => role === "viewer")) {
      viewer.peer.notify({ method: "scrollForward", params: this.#toViewer(viewer, answer) });
    }
  }

  click(answer: Answer<SourceMatch>, query: InverseQuery): Promise<void> {
    const rest = this.#others.filter(({ role }) => role !== "editor");
    return this.#tell([...this.#lastEditor(), ...rest], "inverse", answer, query);
  }

  scrollEditor(answer: Answer<SourceMatch>, query: InverseQuery): Promise<void> {
    return this.#tell(this.#lastEditor(), "scrollInverse", answer, query);
  }

  /** One, or none. Of editors that were never used, it is the last to have subscribed. */
  #lastEditor(): Subscription[] {
    const editors = this.#others.filter(({ role }) => role === "editor");
    const latest = Math.max(...editors.map(({ peer }) => lastUse(peer)));
    return editors.filter(({ peer }) => lastUse(peer) === latest).slice(-1);
  }

  #toViewer({ output, role }: Subscription, answer: Answer<PageMatch>): ToViewer {
    const build = this.#loan.build.located.facts.signature;
    return { output, ...answer, ...role === "viewer" && { build } };
  }

  async #tell(
    listeners: Subscription[],
    method: "inverse" | "scrollInverse",
    answer: Answer<SourceMatch>,
    query: InverseQuery,
  ): Promise<void> {
    const { build, caller, answererFor } = this.#loan;
    const sent = query.columnEncoding ?? DEFAULT_COLUMN_ENCODING;
    await Promise.all(listeners.map(async (subscription) => {
      const { peer, output } = subscription;
      const listener = listenerOf(subscription, caller);
      const columnEncoding = subscription.columnEncoding ?? sent;
      const own = seeAlike(listener, caller) && columnEncoding === sent
        ? answer
        : await answererFor(listener).inverse({ ...query, columnEncoding });
      const matches = own.matches.map((match) => spellFor(build.host.disk, subscription, match));
      peer.notify({ method, params: { output, ...own, matches, columnEncoding } });
    }));
  }
}

function lastUse(peer: Peer): number {
  return peer.usedAt ?? -Infinity;
}

/** The sender's PDF among the subscriber's sources. What it did not say, the sender does. */
function listenerOf({ peer, caller }: Subscription, sender: Caller): Caller {
  return {
    ...sender,
    mappings: caller.mappings.length > 0 ? caller.mappings : sender.mappings,
    origins: caller.origins?.length ? caller.origins : sender.origins,
    buffers: peer.texts.buffers,
  };
}

/** Whether one answer does for both. */
function seeAlike(a: Caller, b: Caller): boolean {
  return !a.buffers?.size && !b.buffers?.size &&
    JSON.stringify([a.mappings, a.origins]) === JSON.stringify([b.mappings, b.origins]);
}

/** Writes a match's paths through the links that the subscriber went through. */
export function spellFor(disk: Disk, { caller }: Subscription, match: SourceMatch): SourceMatch {
  const respelled = <Place extends { input: string }>(place: Place): Place => ({
    ...place,
    input: respell(disk, realPathSoFar(disk, place.input), dirname(caller.target.output)),
  });
  return { ...respelled(match), ...match.generated && { generated: respelled(match.generated) } };
}
