import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import { messageOf } from "../../../src/error.ts";
import type { Fetch, FromPage, ToPage } from "../page/messages.ts";
import type { Preview } from "./language_server.ts";

/**
 * Carries a tab's requests to its preview. The extension runs on the preview's machine, wherever
 * the window is, so nothing is framed or forwarded, and the preview keeps all of its guards.
 */
export class Relay {
  #preview: Promise<Preview>;
  #post: (message: ToPage) => void;
  #following = new AbortController();

  constructor(preview: Promise<Preview>, post: (message: ToPage) => void) {
    this.#preview = preview;
    this.#post = post;
  }

  receive(message: FromPage): Promise<void> {
    return message.kind === "follow" ? this.#follow() : this.#fetch(message);
  }

  dispose(): void {
    this.#following.abort();
  }

  async #fetch({ id, path, init }: Fetch): Promise<void> {
    try {
      const response = await this.#request(path, init);
      // VS Code sends a plain array of bytes as it is, but a `Buffer` as JSON.
      const body = new Uint8Array(await buffer(response));
      this.#post({ kind: "response", id, status: response.statusCode!, body });
    } catch (error) {
      this.#post({ kind: "failure", id, reason: messageOf(error) });
    }
  }

  /** A page that was moved to another window loads again, and asks again. */
  async #follow(): Promise<void> {
    this.#following.abort();
    const { signal } = this.#following = new AbortController();
    try {
      this.#post({ kind: "output", output: (await this.#preview).output });
      const input = await this.#request("events", { signal });
      for await (const line of createInterface({ input })) {
        if (line.startsWith("data:")) {
          this.#post({ kind: "state", state: JSON.parse(line.slice(5)) });
        }
      }
    } catch {
      // However the stream ends, the page is told below.
    }
    if (!signal.aborted) this.#post({ kind: "state", state: undefined });
  }

  /** Not `fetch`, which gives up on a stream that has been quiet for five minutes. */
  async #request(path: string, { method, body, signal }: Options = {}): Promise<IncomingMessage> {
    const { url } = await this.#preview;
    const { href } = new URL(path, url);
    if (!href.startsWith(url)) {
      throw new Error(`"${path}" is outside the preview`);
    }
    const [response] = await once(request(href, { method, signal }).end(body), "response");
    return response;
  }
}

interface Options {
  method?: string;
  body?: string;
  signal?: AbortSignal;
}
