// Starts the preview's page in a webview, where it reaches its server through the extension.

import type { View } from "../../../src/preview/page/host.ts";
import { start } from "../../../src/preview/page/main.ts";
import type { FromPage, ToPage } from "./messages.ts";

/** VS Code keeps this through a reload of the window, and gives it to the extension too. */
interface Kept {
  output?: string;
  view?: View;
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  getState(): Kept | undefined;
  setState(state: Kept): void;
};

const vscode = acquireVsCodeApi();

function keep(change: Kept): void {
  vscode.setState({ ...vscode.getState(), ...change });
}

function listen(listener: (message: ToPage) => void, signal?: AbortSignal): void {
  addEventListener("message", (event) => {
    // Only VS Code's own frame around this one has the same origin.
    if (event.origin === origin) listener(event.data);
  }, { signal });
}

/** A webview may start a worker only from a blob. */
const worker = await (await fetch("pdfjs/legacy/build/pdf.worker.mjs")).blob();

start({
  isEmbedded: true,
  workerSrc: URL.createObjectURL(worker),
  load: () => vscode.getState()?.view,
  save: (view) => keep({ view }),

  fetch: (path, init) =>
    new Promise((resolve, reject) => {
      const [id, waiting] = [crypto.randomUUID(), new AbortController()];
      listen((reply) => {
        if (!("id" in reply) || reply.id !== id) return;
        waiting.abort();
        if (reply.kind === "failure") reject(new Error(reply.reason));
        else {resolve(
            new Response(reply.body.length ? reply.body : null, { status: reply.status }),
          );}
      }, waiting.signal);
      vscode.postMessage({ kind: "fetch", id, path, init });
    }),

  followState(onState): void {
    listen((message) => {
      if (message.kind === "output") keep({ output: message.output });
      if (message.kind === "state") onState(message.state);
    });
    vscode.postMessage({ kind: "follow" });
  },

  followTheme(onTheme): void {
    const tell = (): void =>
      onTheme(document.body.dataset.vscodeThemeKind?.endsWith("light") ? "light" : "dark");
    new MutationObserver(tell)
      .observe(document.body, { attributeFilter: ["data-vscode-theme-kind"] });
    tell();
  },
});
