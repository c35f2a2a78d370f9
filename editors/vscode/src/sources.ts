import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import manifest from "../package.json" with { type: "json" };
import type { LanguageServer } from "./language_server.ts";

export interface Status {
  textDocument: { uri: string };
  state: "ready" | "no-build" | "no-synctex" | "stale" | "error";
  output: string | null;
  message: string | null;
}

/** What the status bar says. Its tooltip has the server's whole sentence. */
const LABELS: Record<Exclude<Status["state"], "ready">, string> = {
  "no-build": "$(info) No PDF yet: build it",
  "no-synctex": "$(warning) No SyncTeX: build with -synctex=1",
  "stale": "$(history) PDF out of date: rebuild",
  "error": "$(error) Syncline: see the log",
};

export function isTex({ uri, languageId }: vscode.TextDocument): boolean {
  return uri.scheme === "file" &&
    manifest.activationEvents.includes(`onLanguage:${languageId}`);
}

/** Knows which open files a build leads to, and shows what is amiss with the active one's. */
export class Sources {
  #statuses = new Map<string, Status>();
  #hasServerEnded = false;
  #item = vscode.window.createStatusBarItem(
    "status",
    vscode.StatusBarAlignment.Left,
  );
  #listeners: vscode.Disposable[];

  constructor(server: LanguageServer) {
    this.#item.name = "Syncline";
    this.#item.command = "syncline.showLog";
    this.#listeners = [
      server.onNotification("syncline/status", (status: Status) => {
        this.#statuses.set(
          vscode.Uri.parse(status.textDocument.uri).toString(),
          status,
        );
        this.#show();
      }),
      server.onDidChangeState(({ newState }) => {
        this.#hasServerEnded = newState !== State.Running &&
          newState !== State.Starting;
        this.#show();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) =>
        this.#statuses.delete(uri.toString())
      ),
      vscode.workspace.onDidOpenTextDocument(() => this.#show()),
      vscode.window.onDidChangeActiveTextEditor(() => this.#show()),
    ];
    this.#show();
  }

  has(document: vscode.TextDocument): boolean {
    const state = this.#statuses.get(document.uri.toString())?.state ??
      "no-build";
    return isTex(document) || state !== "no-build";
  }

  dispose(): void {
    vscode.Disposable.from(this.#item, ...this.#listeners).dispose();
  }

  #show(): void {
    // The button and the key ask for these. A remote window knows a file by its URI's path.
    const paths = vscode.workspace.textDocuments.filter((document) =>
      this.has(document)
    )
      .flatMap(({ uri }) => [uri.fsPath, uri.path]);
    vscode.commands.executeCommand("setContext", "syncline.sources", paths);

    const document = vscode.window.activeTextEditor?.document;
    const status = document && this.has(document)
      ? this.#statusOf(document)
      : undefined;
    if (!status || status.state === "ready") return this.#item.hide();
    this.#item.text = LABELS[status.state];
    this.#item.tooltip = `Syncline: ${status.message}`;
    this.#item.show();
  }

  #statusOf(
    { uri }: vscode.TextDocument,
  ): Pick<Status, "state" | "message"> | undefined {
    return this.#hasServerEnded
      ? {
        state: "error",
        message: "The language server has stopped. Reload the window.",
      }
      : this.#statuses.get(uri.toString());
  }
}
