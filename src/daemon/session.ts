import type { Channel } from "../deno/platform/platform.ts";
import { messageOf } from "../error.ts";
import { quietly } from "../paths/disk.ts";
import { LineSplitter, TOO_LONG } from "../protocol/line_splitter.ts";
import { ErrorCode, type Notification, type Reply, requestTooLong } from "../protocol/messages.ts";
import { timeSlicer } from "../time_slice.ts";
import { ClientTexts } from "./client_texts.ts";
import { dispatch, failure } from "./dispatch.ts";
import { parseKeepingIds } from "./exact_ids.ts";
import { Outbox } from "./outbox.ts";
import type { Service } from "./service.ts";
import { Sharpening } from "./sharpening.ts";
import type { Peer } from "./subscriptions.ts";

export interface SessionLimits {
  maxRequestBytes: number;
  maxTextBytes: number;
}

/** Past either of these, the client's next request waits. */
const MOST_IN_FLIGHT = 64;
const BACKLOG_TO_PAUSE = 2 ** 22;

/** Notifications cannot wait, so a client this far behind is dropped. It bounds a batch's reply too. */
const BACKLOG_TO_DROP = 2 ** 24;

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** One client's connection. Whatever the client does costs bounded memory. */
export class Session implements Peer {
  readonly texts: ClientTexts;
  readonly sharpening: Sharpening = new Sharpening();
  #channel: Channel;
  #service: Service;
  #maxRequestBytes: number;
  #outbox: Outbox;
  #inFlight = new Set<Promise<void>>();
  #pause = timeSlicer();

  constructor(channel: Channel, service: Service, limits: SessionLimits) {
    this.texts = new ClientTexts(limits.maxTextBytes);
    this.#channel = channel;
    this.#service = service;
    this.#maxRequestBytes = limits.maxRequestBytes;
    this.#outbox = new Outbox(channel);
  }

  /** Serves until the client stops sending and has had its replies. */
  async run(): Promise<void> {
    const lines = new LineSplitter(this.#maxRequestBytes);
    const buffer = new Uint8Array(2 ** 14);
    while (true) {
      const length = await this.#channel.read(buffer).catch(() => null);
      this.#pause = timeSlicer();
      for (const line of length === null ? lines.flush() : lines.push(buffer.subarray(0, length))) {
        await this.#accept(line);
      }
      if (length === null) break;
    }
    await this.settled();
    this.#service.disconnect(this);
    this.#close();
  }

  /** Resolves when the requests taken so far have had their replies written. */
  async settled(): Promise<void> {
    await Promise.all(this.#inFlight);
    await this.#outbox.drained();
  }

  notify(notification: Notification): void {
    if (this.#outbox.backlog > BACKLOG_TO_DROP) this.#close();
    else this.#outbox.send(JSON.stringify({ jsonrpc: "2.0", ...notification }));
  }

  #close(): void {
    quietly(() => this.#channel.close());
  }

  async #accept(line: Uint8Array | typeof TOO_LONG): Promise<void> {
    if (line === TOO_LONG) {
      const { message, code } = requestTooLong(this.#maxRequestBytes);
      this.#send(failure(null, ErrorCode.InvalidRequest, message, code));
    } else if (line.some((byte) => byte > 0x20)) {
      const message = this.#parse(line);
      if (Array.isArray(message) && message.length > 0) {
        await this.#track(this.#answerBatch(message));
      } else if (message !== undefined) {
        this.#track(this.#dispatch(message).then((reply) => this.#send(reply)));
      }
    }
    while (this.#inFlight.size >= MOST_IN_FLIGHT) await Promise.race(this.#inFlight);
    if (this.#outbox.backlog > BACKLOG_TO_PAUSE) await this.#outbox.drained();
    await this.#pause();
  }

  #parse(line: Uint8Array): unknown {
    try {
      return parseKeepingIds(utf8.decode(line));
    } catch (error) {
      this.#send(
        failure(null, ErrorCode.Parse, `Expected one line of JSON in UTF-8: ${messageOf(error)}`),
      );
    }
  }

  async #answerBatch(messages: unknown[]): Promise<void> {
    const replies: string[] = [];
    let length = 0;
    for (const message of messages) {
      const reply = await this.#dispatch(message);
      if (reply) length += replies[replies.push(JSON.stringify(reply)) - 1].length;
      if (length > BACKLOG_TO_DROP) {
        const problem =
          `The batch's replies are over the limit of ${BACKLOG_TO_DROP} bytes. Split it`;
        return this.#send(failure(null, ErrorCode.InvalidRequest, problem, "limit"));
      }
      await this.#pause();
    }
    if (replies.length > 0) this.#outbox.send(`[${replies.join(",")}]`);
  }

  #dispatch(message: unknown): Promise<Reply | undefined> {
    return dispatch(message, this.#service.handlers, this);
  }

  #track(work: Promise<void>): Promise<void> {
    const tracked = work.finally(() => this.#inFlight.delete(tracked));
    this.#inFlight.add(tracked);
    return tracked;
  }

  #send(reply: Reply | undefined): void {
    if (reply) this.#outbox.send(JSON.stringify(reply));
  }
}
