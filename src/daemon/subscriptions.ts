import type { Caller } from "../document/caller.ts";
import type { Build } from "../document/build.ts";
import { type Disk, quietly, regularFile } from "../paths/disk.ts";
import type { Located, Target } from "../paths/locate.ts";
import type { Notification, SubscribeParams } from "../protocol/messages.ts";
import type { ClientTexts } from "./client_texts.ts";
import type { Sharpening } from "./sharpening.ts";

/**
 * Watching is by polling: a few `stat` calls hold no descriptor, survive the folder's deletion,
 * and work on the container and network mounts where change events are lost.
 */
const POLL_MS = 50;

/** A connection, as the daemon's methods see it. */
export interface Peer {
  readonly texts: ClientTexts;
  readonly sharpening: Sharpening;
  /** When the author last used it, if ever, on the clock of `performance.now`. */
  usedAt?: number;
  notify(notification: Notification): void;
}

/** One peer's interest in one document, under one spelling. */
export interface Subscription extends Pick<SubscribeParams, "role" | "columnEncoding"> {
  peer: Peer;
  /** Exactly as the peer sent it. */
  output: string;
  caller: Caller;
  /** Whether sources may be read on its behalf. */
  refines: boolean;
}

interface Watch {
  subscriptions: Subscription[];
  /** The last version of the file that subscribers know of. */
  announced: string | undefined;
  /** The version at the last poll, and the last one that a poll loaded. */
  seen?: string;
  tried?: string;
  /** The version of the PDF at the last poll, and the last one that editors know of. */
  pdf: { seen: string | undefined; announced: string | undefined };
}

/** Who listens to which document, and the watching that this needs. */
export class Subscriptions {
  #watches = new Map<string, Watch>();
  #disk: Disk;
  #reload: (target: Target) => Promise<Build>;
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(disk: Disk, reload: (target: Target) => Promise<Build>) {
    this.#disk = disk;
    this.#reload = reload;
  }

  /** `known` is the signature of the build that the peer can be taken to know of. */
  add(identity: string, subscription: Subscription, known: string | undefined): void {
    const { peer, output } = subscription;
    this.remove(peer, (other) => other.output === output);
    const pdf = regularFile(this.#disk, subscription.caller.target.pdf)?.signature;
    const watch = this.#watches.get(identity) ??
      { subscriptions: [], announced: known, pdf: { seen: pdf, announced: pdf } };
    watch.subscriptions.push(subscription);
    this.#watches.set(identity, watch);
    this.#timer ??= setInterval(() => this.#poll(), POLL_MS);
  }

  remove(
    peer: Peer,
    matches: (subscription: Subscription, identity: string) => boolean = () => true,
  ): void {
    for (const [identity, watch] of this.#watches) {
      watch.subscriptions = watch.subscriptions.filter((other) =>
        other.peer !== peer || !matches(other, identity)
      );
      if (watch.subscriptions.length === 0) this.#watches.delete(identity);
    }
    if (this.#watches.size > 0) return;
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  to(identity: string): readonly Subscription[] {
    return this.#watches.get(identity)?.subscriptions ?? [];
  }

  /** Tells subscribers of a build, once. */
  announce(identity: string, { located, content }: Build): void {
    const watch = this.#watches.get(identity);
    if (!watch || watch.announced === located.facts.signature) return;
    watch.announced = located.facts.signature;
    const [pages, complete] = [content.pageNumbers.length, content.file.complete];
    for (const { peer, output } of watch.subscriptions) {
      peer.notify({ method: "rebuilt", params: { output, pages, complete } });
    }
  }

  /** A file is loaded once it is the same on two polls, since it may be written in place. */
  #poll(): void {
    for (const [identity, watch] of this.#watches) {
      const { target } = watch.subscriptions[0].caller;
      const located = quietly(() => target.locate());
      if (located) this.#pollPdf(watch, target, located);
      const signature = located?.facts.signature;
      const isSettled = signature !== undefined && signature === watch.seen;
      watch.seen = signature;
      if (!isSettled || signature === watch.announced || signature === watch.tried) continue;
      watch.tried = signature;
      // An unreadable build is no news: requests go on getting the last good one.
      this.#reload(target).then((build) => this.announce(identity, build), () => {});
    }
  }

  /** On the DVI route the PDF comes after the records, and only then can a word be found in it. */
  #pollPdf(watch: Watch, target: Target, located: Located): void {
    const editors = watch.subscriptions.filter(({ role }) => role === "editor");
    if (editors.length === 0) return;
    const facts = regularFile(this.#disk, target.pdf);
    const { pdf } = watch;
    const isSettled = facts !== undefined && facts.signature === pdf.seen;
    pdf.seen = facts?.signature;
    if (!isSettled || facts.signature === pdf.announced) return;
    pdf.announced = facts.signature;
    if (facts.modified <= located.facts.modified || target.isBusy(located)) return;
    for (const { peer, output } of editors) {
      peer.notify({ method: "pdfWritten", params: { output } });
    }
  }
}
