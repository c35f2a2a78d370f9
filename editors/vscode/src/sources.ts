import * as vscode from "vscode";
import type { SourceStatus } from "../../../src/lsp/messages.ts";
import manifest from "../manifest.json" with { type: "json" };
import type { LanguageServer } from "./language_server.ts";

function isTex({ languageId }: vscode.TextDocument): boolean {
  return manifest.activationEvents.includes(`onLanguage:${languageId}`);
}

/**
 * The open documents that the server is told of: those of TeX, and others that a build leads to.
 * The library could choose them only by their language.
 */
export class Sources {
  #server: LanguageServer;
  #statuses = new Map<vscode.TextDocument, SourceStatus | undefined>();
  #changed = new vscode.EventEmitter<void>();
  #moved = new vscode.EventEmitter<{ from: string; to: string }>();
  #listeners: vscode.Disposable[];

  readonly onDidChange: vscode.Event<void> = this.#changed.event;
  /** A source's first build has landed elsewhere than was expected. */
  readonly onDidMove: vscode.Event<{ from: string; to: string }> = this.#moved.event;

  constructor(server: LanguageServer) {
    const { window, workspace } = vscode;
    const as = server.code2ProtocolConverter;
    this.#server = server;
    const onOpen = (document: vscode.TextDocument): void => {
      if (isTex(document)) this.admit(document).catch(() => {});
    };
    this.#listeners = [
      server.onDidStart(() => this.all.forEach((document) => this.#open(document))),
      server.listen("syncline/status", (status) => this.#hear(status)),
      window.onDidChangeActiveTextEditor(() => this.#lookAtActive()),
      workspace.onDidOpenTextDocument(onOpen),
      workspace.onDidChangeTextDocument((change) => {
        const { document, document: { uri, version } } = change;
        if (!this.has(document)) return;
        server.tell("textDocument/didChange", as.asChangeTextDocumentParams(change, uri, version));
      }),
      workspace.onDidSaveTextDocument((document) => {
        if (!this.has(document)) return;
        server.tell("textDocument/didSave", as.asSaveTextDocumentParams(document));
      }),
      workspace.onDidCloseTextDocument((document) => {
        if (!this.#statuses.delete(document)) return;
        server.tell("textDocument/didClose", as.asCloseTextDocumentParams(document));
      }),
    ];
    workspace.textDocuments.forEach(onOpen);
    this.#share();
  }

  get all(): vscode.TextDocument[] {
    return [...this.#statuses.keys()];
  }

  has(document: vscode.TextDocument): boolean {
    return this.#statuses.has(document);
  }

  statusOf(document: vscode.TextDocument): SourceStatus | undefined {
    return this.#statuses.get(document);
  }

  /** Starts the server if need be, and tells whether the document is a source. */
  async admit(document: vscode.TextDocument): Promise<boolean> {
    if (document.uri.scheme !== "file") return false;
    if (!this.has(document) && !isTex(document) && !await this.#wasRead(document)) return false;
    if (!this.has(document)) {
      this.#open(document);
      this.#share();
    }
    await this.#server.start();
    return true;
  }

  dispose(): void {
    vscode.Disposable.from(...this.#listeners).dispose();
  }

  async #wasRead(document: vscode.TextDocument): Promise<boolean> {
    const textDocument = { uri: document.uri.toString() };
    const { state } = await this.#server.ask("syncline/status", { textDocument });
    return (state === "ready" || state === "stale") && !document.isClosed;
  }

  #open(document: vscode.TextDocument): void {
    this.#statuses.set(document, undefined);
    const params = this.#server.code2ProtocolConverter.asOpenTextDocumentParams(document);
    this.#server.tell("textDocument/didOpen", params);
  }

  #hear(status: SourceStatus): void {
    const document = this.all.find(({ uri }) => uri.toString() === status.textDocument.uri);
    if (!document) return;
    const [before, to] = [this.statusOf(document), status.output];
    this.#statuses.set(document, status);
    if (
      before?.state === "no-build" && before.output && to &&
      to !== before.output
    ) {
      this.#moved.fire({ from: before.output, to });
    }
    this.#changed.fire();
    this.#lookAtActive();
  }

  #lookAtActive(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document && this.#server.isRunning()) {
      this.admit(document).catch(() => {});
    }
  }

  /** The button and the key ask for these paths. A remote window knows only a URI's. */
  #share(): void {
    const paths = this.all.flatMap(({ uri }) => [uri.fsPath, uri.path]);
    vscode.commands.executeCommand("setContext", "syncline.sources", paths);
    this.#changed.fire();
  }
}
