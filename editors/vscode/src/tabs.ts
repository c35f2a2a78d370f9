import { readFileSync } from "node:fs";
import { basename } from "node:path";
import * as vscode from "vscode";
import type { FromPage } from "../page/messages.ts";
import type { LanguageServer, Preview } from "./language_server.ts";
import { Relay } from "./relay.ts";

const VIEW_TYPE = "syncline.preview";

interface Tab {
  /** Unknown until the server has answered. */
  preview?: Preview;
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
        deserializeWebviewPanel: async (panel, state?: { output?: string }) => {
          if (!state?.output) return panel.dispose();
          this.#adopt(panel);
          await this.#connect(panel, state.output);
        },
      }),
      server.onDidStart(() => {
        for (const [panel, { preview }] of [...this.#tabs]) {
          if (preview) this.#connect(panel, preview.output);
        }
      }),
    ];
  }

  get active(): Preview | undefined {
    return [...this.#tabs].find(([panel]) => panel.active)?.[1].preview;
  }

  /** The first tab opens at once, so that its page loads while the server starts. */
  async show(coming: Promise<Preview>): Promise<void> {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const open = this.#tabs.size > 0 && this.#panelOf((await coming).output);
    if (open) {
      const wouldCoverSource = open.viewColumn === vscode.window.activeTextEditor?.viewColumn;
      return open.reveal(wouldCoverSource ? beside.viewColumn : open.viewColumn, true);
    }
    const options = { retainContextWhenHidden: true };
    const panel = vscode.window.createWebviewPanel(VIEW_TYPE, "Preview", beside, options);
    this.#adopt(panel);
    await this.#load(panel, coming);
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
    return [...this.#tabs].find(([, { preview }]) => preview?.output === output)?.[0];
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
    await this.#load(panel, this.#server.ask("syncline/preview", { output }))
      .catch((error) => this.#server.error(`Cannot show "${output}"`, error));
  }

  async #load(panel: vscode.WebviewPanel, coming: Promise<Preview>): Promise<void> {
    const { webview } = panel;
    const tab: Tab = { relay: new Relay(coming, (message) => webview.postMessage(message)) };
    this.#disconnect(panel);
    this.#tabs.set(panel, tab);
    webview.html = markup(webview, this.#page);
    const preview = await coming.catch((error) => {
      panel.dispose();
      throw error;
    });
    if (this.#tabs.get(panel) !== tab) return;
    // VS Code restores a hidden tab only when it is shown, by when there may be another.
    this.#panelOf(preview.output)?.dispose();
    tab.preview = preview;
    panel.title = basename(preview.output);
  }

  #disconnect(panel: vscode.WebviewPanel): void {
    this.#tabs.get(panel)?.relay.dispose();
    this.#tabs.delete(panel);
  }
}

/** The preview's own page, allowed to load the extension's files and nothing else. */
function markup(webview: vscode.Webview, page: vscode.Uri): string {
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
    <base href="${webview.asWebviewUri(page)}/">
    <!-- VS Code loads a page again only if its text has changed: ${Date.now()} -->`;
  return readFileSync(vscode.Uri.joinPath(page, "index.html").fsPath, "utf8")
    .replace("<head>", () => head);
}
