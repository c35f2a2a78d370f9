import { readFileSync } from "node:fs";
import { basename } from "node:path";
import * as vscode from "vscode";
import type { FromPage } from "../page/messages.ts";
import type { LanguageServer, Preview } from "./language_server.ts";
import { Relay } from "./relay.ts";

const VIEW_TYPE = "syncline.preview";

interface Tab {
  preview: Preview;
  relay: Relay;
}

/** The previews that are open in this window: one tab for each PDF. */
export class Tabs {
  #server: LanguageServer;
  #page: vscode.Uri;
  #tabs = new Map<vscode.WebviewPanel, Tab>();
  #listeners: vscode.Disposable[];

  /** `page` is the folder of the page's files. */
  constructor(server: LanguageServer, page: vscode.Uri) {
    this.#server = server;
    this.#page = page;
    this.#listeners = [
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (panel, state?: { output: string }) => {
          if (!state) return panel.dispose();
          this.#adopt(panel);
          await this.#connect(panel, state.output);
        },
      }),
      server.onDidStart(() => {
        for (const [panel, { preview }] of this.#tabs) this.#connect(panel, preview.output);
      }),
    ];
  }

  get active(): Preview | undefined {
    return [...this.#tabs].find(([panel]) => panel.active)?.[1].preview;
  }

  show(preview: Preview): void {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const open = this.#panelOf(preview.output);
    if (open) {
      const wouldCoverSource = open.viewColumn === vscode.window.activeTextEditor?.viewColumn;
      return open.reveal(wouldCoverSource ? beside.viewColumn : open.viewColumn, true);
    }
    const options = { retainContextWhenHidden: true };
    const panel = vscode.window.createWebviewPanel(VIEW_TYPE, "", beside, options);
    this.#adopt(panel);
    this.#load(panel, preview);
  }

  /** Turns the tab of one PDF, if there is one, to another. */
  move(from: string, to: string): void {
    const panel = this.#panelOf(from);
    if (panel) this.#connect(panel, to);
  }

  dispose(): void {
    vscode.Disposable.from(...this.#listeners).dispose();
  }

  #panelOf(output: string): vscode.WebviewPanel | undefined {
    return [...this.#tabs].find(([, { preview }]) => preview.output === output)?.[0];
  }

  #adopt(panel: vscode.WebviewPanel): void {
    panel.iconPath = vscode.Uri.joinPath(this.#page, "icon.svg");
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.#page] };
    panel.webview.onDidReceiveMessage((message: FromPage) =>
      this.#tabs.get(panel)?.relay.receive(message)
    );
    panel.onDidDispose(() => this.#disconnect(panel));
  }

  async #connect(panel: vscode.WebviewPanel, output: string): Promise<void> {
    try {
      this.#load(panel, await this.#server.ask("syncline/preview", { output }));
    } catch (error) {
      this.#server.error(`Cannot show "${output}"`, error);
      panel.dispose();
    }
  }

  #load(panel: vscode.WebviewPanel, preview: Preview): void {
    const { webview } = panel;
    this.#disconnect(panel);
    // VS Code restores a hidden tab only when it is shown, by when there may be another.
    this.#panelOf(preview.output)?.dispose();
    const relay = new Relay(preview.url, (message) => webview.postMessage(message));
    this.#tabs.set(panel, { preview, relay });
    panel.title = basename(preview.output);
    webview.html = markup(webview, this.#page, preview.output);
  }

  #disconnect(panel: vscode.WebviewPanel): void {
    this.#tabs.get(panel)?.relay.dispose();
    this.#tabs.delete(panel);
  }
}

/** The preview's own page, allowed to load the extension's files and nothing else. */
function markup(webview: vscode.Webview, page: vscode.Uri, output: string): string {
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
    <base href="${webview.asWebviewUri(page)}/" data-output="${encodeURIComponent(output)}">
    <!-- VS Code loads a page again only if its text has changed: ${Date.now()} -->`;
  return readFileSync(vscode.Uri.joinPath(page, "index.html").fsPath, "utf8")
    .replace("<head>", () => head);
}
