import { readFileSync } from "node:fs";
import { basename } from "node:path";
import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import type { FromPage } from "../page/messages.ts";
import type { LanguageServer, Preview } from "./language_server.ts";
import { Relay } from "./relay.ts";

const VIEW_TYPE = "syncline.preview";

interface Tab {
  output: string;
  panel: vscode.WebviewPanel;
  relay: Relay;
}

/** The previews that are open in this window: one tab for each PDF. */
export class Tabs {
  #server: LanguageServer;
  #page: vscode.Uri;
  #tabs = new Map<string, Tab>();
  #listeners: vscode.Disposable[];

  /** `page` is the folder of the page's files. */
  constructor(server: LanguageServer, page: vscode.Uri) {
    this.#server = server;
    this.#page = page;
    this.#listeners = [
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, state?: { output: string }) =>
          this.#restore(panel, state?.output),
      }),
      // The previews ended with the server before this one.
      server.onDidChangeState(({ newState }) => {
        if (newState !== State.Running) return;
        for (const { panel, output } of this.#tabs.values()) {
          this.#restore(panel, output);
        }
      }),
    ];
  }

  get active(): { output: string } | undefined {
    return [...this.#tabs.values()].find(({ panel }) => panel.active);
  }

  show(preview: Preview): void {
    const beside = {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
    };
    const open = this.#tabs.get(preview.output)?.panel;
    if (open) {
      const wouldCoverSource =
        open.viewColumn === vscode.window.activeTextEditor?.viewColumn;
      return open.reveal(
        wouldCoverSource ? beside.viewColumn : open.viewColumn,
        true,
      );
    }
    const title = basename(preview.output);
    const options = { retainContextWhenHidden: true };
    this.#load(
      vscode.window.createWebviewPanel(VIEW_TYPE, title, beside, options),
      preview,
    );
  }

  dispose(): void {
    vscode.Disposable.from(...this.#listeners).dispose();
  }

  async #restore(
    panel: vscode.WebviewPanel,
    output: string | undefined,
  ): Promise<void> {
    try {
      if (!output) throw new Error("It had not loaded");
      this.#load(panel, await this.#server.preview({ output }));
    } catch (error) {
      this.#server.error(`Cannot restore the tab "${panel.title}"`, error);
      panel.dispose();
    }
  }

  #load(panel: vscode.WebviewPanel, { output, url }: Preview): void {
    const { webview } = panel;
    const earlier = this.#tabs.get(output);
    earlier?.relay.dispose();
    if (earlier?.panel !== panel) {
      // VS Code restores a hidden tab only when it is shown, by when there may be another.
      earlier?.panel.dispose();
      webview.onDidReceiveMessage((message: FromPage) =>
        this.#tabs.get(output)?.relay.receive(message)
      );
      panel.onDidDispose(() => this.#close(output));
    }
    const relay = new Relay(url, (message) => webview.postMessage(message));
    this.#tabs.set(output, { output, panel, relay });
    panel.iconPath = vscode.Uri.joinPath(this.#page, "icon.svg");
    webview.options = { enableScripts: true, localResourceRoots: [this.#page] };
    webview.html = markup(webview, this.#page, output);
  }

  #close(output: string): void {
    this.#tabs.get(output)?.relay.dispose();
    this.#tabs.delete(output);
  }
}

/** The preview's own page, allowed to load the extension's files and nothing else. */
function markup(
  webview: vscode.Webview,
  page: vscode.Uri,
  output: string,
): string {
  const own = webview.cspSource;
  const policy = [
    "default-src 'none'",
    `script-src ${own} 'wasm-unsafe-eval'`,
    "worker-src blob:",
    `style-src ${own}`,
    `img-src ${own} data: blob:`,
    `font-src ${own} data:`,
    `connect-src ${own}`,
    "form-action 'none'",
  ].join("; ");
  const head = `<head>
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <base href="${webview.asWebviewUri(page)}/" data-output="${
    encodeURIComponent(output)
  }">
    <!-- VS Code loads a page again only if its text has changed: ${Date.now()} -->`;
  return readFileSync(vscode.Uri.joinPath(page, "index.html").fsPath, "utf8")
    .replace("<head>", () => head);
}
