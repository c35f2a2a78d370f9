import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import type { SourceStatus } from "../../../src/lsp/messages.ts";
import type { LanguageServer } from "./language_server.ts";
import type { Sources } from "./sources.ts";

/** The tooltip has the server's whole sentence. */
const LABELS: Record<Exclude<SourceStatus["state"], "ready">, string> = {
  "no-build": "$(info) No PDF yet: build it",
  "no-synctex": "$(warning) No SyncTeX: build with -synctex=1",
  "stale": "$(history) PDF out of date: rebuild",
  "error": "$(error) Syncline has a problem",
};

const STOPPED: Pick<SourceStatus, "state" | "message"> = {
  state: "error",
  message: "The language server has stopped. Click for the log, and reload the window",
};

/** Says what is amiss with the active source's build, and is hidden when nothing is. */
export function keepStatusItem(server: LanguageServer, sources: Sources): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "Syncline";
  item.command = "syncline.showLog";

  function update(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !sources.has(document)) return item.hide();
    const isAlive = server.state === State.Running ||
      server.state === State.Starting;
    const status = isAlive ? sources.statusOf(document) : STOPPED;
    if (!status || status.state === "ready") return item.hide();
    item.text = LABELS[status.state];
    item.tooltip = `Syncline: ${status.message}`;
    item.show();
  }

  return vscode.Disposable.from(
    item,
    sources.onDidChange(update),
    server.onDidChangeState(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}
