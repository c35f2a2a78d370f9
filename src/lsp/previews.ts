import { importUnseen } from "../deno/own_module.ts";
import { openBrowser } from "../preview/browser.ts";
import type { PreviewServer } from "../preview/server.ts";
import type { DocumentParams } from "../protocol/messages.ts";
import type { Editor } from "./editor.ts";

/** A browser that is starting has no page yet, and a second search must not open a second one. */
const BROWSER_START_MS = 10_000;

interface Preview {
  document: DocumentParams;
  server: Promise<PreviewServer>;
  /** When a browser was last sent to it, unless its page has been seen since. */
  shownAt: number;
}

export interface PreviewsOptions {
  socket: string | undefined;
  /** Whether a browser may be opened. If not, the author is given the address. */
  opensBrowser: boolean;
}

/** The previews of this editor, one for each PDF. They are served by this process, and end with it. */
export class Previews {
  #open = new Map<string, Preview>();
  #editor: Editor;
  #options: PreviewsOptions;

  constructor(editor: Editor, options: PreviewsOptions) {
    this.#editor = editor;
    this.#options = options;
  }

  get documents(): DocumentParams[] {
    return [...this.#open.values()].map(({ document }) => document);
  }

  has(output: string): boolean {
    return this.#open.has(output);
  }

  /** Starts a document's preview, unless it runs. */
  serve(document: DocumentParams, port: number | undefined): Promise<PreviewServer> {
    const { output } = document;
    let preview = this.#open.get(output);
    if (!preview) {
      const server = this.#start(document, this.#open.size === 0 ? port : undefined);
      this.#open.set(output, preview = { document, server, shownAt: -Infinity });
      server.catch(() => this.#open.delete(output));
    }
    return preview.server;
  }

  /** The same, and gets the author to its page if none is open. */
  async show(document: DocumentParams, port: number | undefined): Promise<void> {
    const { hasPages, url, name } = await this.serve(document, port);
    const preview = this.#open.get(document.output);
    if (!preview || !hasPages && performance.now() - preview.shownAt < BROWSER_START_MS) return;
    preview.shownAt = hasPages ? -Infinity : performance.now();
    if (!hasPages) this.#browse(url, `The preview of ${name} is at ${url}`);
  }

  async close(output: string): Promise<void> {
    const preview = this.#open.get(output);
    this.#open.delete(output);
    await preview?.server.then((server) => server.close(), () => {});
  }

  async #start(document: DocumentParams, port: number | undefined): Promise<PreviewServer> {
    const { PreviewServer } = await importUnseen<typeof import("../preview/server.ts")>(
      "../preview/server.ts",
      import.meta,
    );
    return await PreviewServer.open({ document, port, socket: this.#options.socket });
  }

  /** Nobody waits for this, since `$BROWSER` may run for as long as the browser does. */
  async #browse(url: string, address: string): Promise<void> {
    this.#editor.log(address);
    // Where the server has no desktop, the editor may have one.
    const isShown = this.#options.opensBrowser &&
      (await openBrowser(url) || await this.#editor.openInBrowser(url));
    if (!isShown) this.#editor.inform(address);
  }
}
