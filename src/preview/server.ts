import { messageOf, SyncTexError, systemError } from "../error.ts";
import { checkPointQuery, type PointQuery } from "../index/query.ts";
import { readAsset } from "./assets.ts";
import { admit, newToken, RateLimit, readJson, Refusal } from "./guard.ts";
import { LiveDocument, type LiveOptions } from "./live_document.ts";
import type { Click } from "./messages.ts";
import { stateStream } from "./state_stream.ts";

const MOST_MESSAGE_BYTES = 1024;
/** More than a hand can make. Each may run the editor's command. */
const MOST_CLICKS_A_SECOND = 20;
/** Several pages may scroll, each once a frame. */
const MOST_SCROLLS_A_SECOND = 200;
const MOST_REQUESTS_A_SECOND = 500;
const MOST_STREAMS = 32;

const HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    // PDF.js decodes some pictures with WebAssembly.
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self'",
    "img-src 'self' data: blob:",
    "font-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  // The address holds the token, and a PDF may link to any site.
  "referrer-policy": "same-origin",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

export interface PreviewOptions extends LiveOptions {
  /** Default: any free one. */
  port?: number;
}

/**
 * Serves one document's page on loopback. Each document has its own port, and with that its own
 * share of a browser's connections.
 */
export class PreviewServer {
  /** The page's address, which holds the secret that every request needs. */
  readonly url: string;
  readonly finished: Promise<void>;
  #closing = new AbortController();
  #live: LiveDocument;
  #token = newToken();
  #requests = new RateLimit(MOST_REQUESTS_A_SECOND);
  #clicks = new RateLimit(MOST_CLICKS_A_SECOND);
  #scrolls = new RateLimit(MOST_SCROLLS_A_SECOND);
  #streams = 0;

  private constructor(live: LiveDocument, port: number) {
    this.#live = live;
    try {
      const { addr, finished } = Deno.serve(
        { hostname: "127.0.0.1", port, signal: this.#closing.signal, onListen(): void {} },
        (request) => this.#route(request).catch(refuse),
      );
      this.url = `http://127.0.0.1:${addr.port}/${this.#token}/`;
      this.finished = finished;
    } catch (error) {
      if (!(error instanceof Deno.errors.AddrInUse)) throw systemError(`use port ${port}`, error);
      throw new SyncTexError("io", `Port ${port} is in use. Choose another, or name none`);
    }
  }

  /** The document need not have been built. Every mark from now on reaches even a later page. */
  static async open(options: PreviewOptions): Promise<PreviewServer> {
    const live = await LiveDocument.open(options);
    try {
      return new PreviewServer(live, options.port ?? 0);
    } catch (error) {
      await live.close();
      throw error;
    }
  }

  /** The PDF's file name. */
  get name(): string {
    return this.#live.state.name;
  }

  /** Whether some page is open, in sight or not. */
  get hasPages(): boolean {
    return this.#streams > 0;
  }

  /** Frees the port, and ends the pages' streams and the connection to the daemon. */
  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([this.finished, this.#live.close()]);
  }

  async #route(request: Request): Promise<Response> {
    const path = admit(request, this.#token);
    // After the token, so that a stranger cannot use up the page's share.
    this.#requests.take();
    const [, edition, part] = /^\/editions\/(\d{1,9})\/(pdf|click|scroll)$/.exec(path) ?? [];
    const method = part === "click" || part === "scroll" ? "POST" : "GET";
    if (request.method !== method) throw new Refusal(405, `Only ${method} is served here`);

    if (part === "click") return await this.#click(Number(edition), request);
    if (part === "scroll") return await this.#scroll(Number(edition), request);
    if (part === "pdf") return this.#pdf(Number(edition));
    if (path === "/events") return this.#events();
    // Relative addresses need the slash.
    if (path === "") return respond(null, "text/plain", 308, { location: `${this.#token}/` });
    const asset = await readAsset(path);
    if (!asset) throw new Refusal(404, "There is nothing at this address");
    return respond(asset.body, asset.type);
  }

  async #click(edition: number, request: Request): Promise<Response> {
    this.#clicks.take();
    const message = await readJson(request, MOST_MESSAGE_BYTES);
    const { end } = Object(message) as Click;
    const click = { ...pointIn(message), ...end != null && { end: pointIn(end) } };
    return respond(JSON.stringify(await this.#live.click(edition, click)), "application/json");
  }

  async #scroll(edition: number, request: Request): Promise<Response> {
    this.#scrolls.take();
    await this.#live.scroll(edition, pointIn(await readJson(request, MOST_MESSAGE_BYTES)));
    return respond(null, "text/plain", 204);
  }

  #pdf(edition: number): Response {
    const pdf = this.#live.pdf(edition);
    if (!pdf) throw new Refusal(404, "A later build has replaced that PDF");
    return respond(pdf, "application/pdf");
  }

  #events(): Response {
    if (this.#streams === MOST_STREAMS) throw new Refusal(429, "Too many pages are open");
    this.#streams++;
    return respond(stateStream(this.#live, () => this.#streams--), "text/event-stream");
  }
}

/** Nothing else of a page's message reaches the daemon. */
function pointIn(message: unknown): PointQuery {
  const { page, x, y } = Object(message) as PointQuery;
  checkPointQuery({ page, x, y });
  return { page, x, y };
}

function respond(body: BodyInit | null, type: string, status = 200, more = {}): Response {
  return new Response(body, { status, headers: { ...HEADERS, "content-type": type, ...more } });
}

function refuse(error: unknown): Response {
  const isInvalid = error instanceof SyncTexError && error.code === "invalid-argument";
  const status = error instanceof Refusal ? error.status : isInvalid ? 400 : 500;
  return respond(messageOf(error), "text/plain; charset=utf-8", status);
}
