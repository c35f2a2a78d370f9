// Who may ask the server, and for how much.

import { timingSafeEqual } from "node:crypto";

/** Any port will do, because `ssh -L` may bring the server to another. */
const LOOPBACK_HOST = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d{1,5})?$/i;

/** A request that is turned down, with its HTTP status. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export function newToken(): string {
  return crypto.getRandomValues(new Uint8Array(16)).toHex();
}

/** Lets in only the preview's own page, and returns the part of the path after the token. */
export function admit(request: Request, token: string): string {
  const host = request.headers.get("host") ?? "";
  // Another site can point its own name at 127.0.0.1.
  if (!LOOPBACK_HOST.test(host)) throw new Refusal(403, "The host is not this machine");
  const origin = request.headers.get("origin");
  if (origin !== null && origin !== `http://${host}`) {
    throw new Refusal(403, "The request comes from another site");
  }
  const path = URL.parse(request.url)?.pathname ?? "";
  const encoder = new TextEncoder();
  const [given, wanted] = [path.slice(1, token.length + 1), token].map((text) =>
    encoder.encode(text)
  );
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted)) {
    throw new Refusal(403, "Open the whole address that syncline preview printed");
  }
  return path.slice(token.length + 1);
}

/** Reads a JSON body, and stops reading at the limit. */
export async function readJson(request: Request, mostBytes: number): Promise<unknown> {
  const decoder = new TextDecoder();
  let [text, bytes] = ["", 0];
  for await (const chunk of request.body ?? []) {
    bytes += chunk.length;
    if (bytes > mostBytes) throw new Refusal(413, `The message is over ${mostBytes} bytes`);
    text += decoder.decode(chunk, { stream: true });
  }
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(400, "The message is not JSON");
  }
}

/** A token bucket, which holds one second's worth. */
export class RateLimit {
  #perSecond: number;
  #left: number;
  #filledAt = performance.now();

  constructor(perSecond: number) {
    this.#perSecond = this.#left = perSecond;
  }

  take(): void {
    const now = performance.now();
    const earned = (now - this.#filledAt) / 1000 * this.#perSecond;
    this.#left = Math.min(this.#perSecond, this.#left + earned);
    this.#filledAt = now;
    if (this.#left < 1) throw new Refusal(429, `That is more than ${this.#perSecond} a second`);
    this.#left--;
  }
}
