import { join } from "node:path";
import * as vscode from "vscode";
import {
  type DidChangeConfigurationParams,
  type DidChangeTextDocumentParams,
  type DidCloseTextDocumentParams,
  type DidOpenTextDocumentParams,
  type DidSaveTextDocumentParams,
  LanguageClient,
  RevealOutputChannelOn,
  State,
} from "vscode-languageclient/node";
import type {
  ClientNotifications,
  Requests,
  ServerNotifications,
} from "../../../src/lsp/messages.ts";
import { serverSettings } from "./settings.ts";

/** A running preview: its address on loopback, and the PDF's path. */
export type Preview = Requests["syncline/preview"][1];

interface Notifications extends ClientNotifications {
  "textDocument/didOpen": DidOpenTextDocumentParams;
  "textDocument/didChange": DidChangeTextDocumentParams;
  "textDocument/didSave": DidSaveTextDocumentParams;
  "textDocument/didClose": DidCloseTextDocumentParams;
  "workspace/didChangeConfiguration": DidChangeConfigurationParams;
}

/**
 * `syncline lsp`, from the command inside the extension. It is started again if it ends. It selects
 * no documents, so the server's code action, which is for editors with no extension, lights no bulb.
 */
export class LanguageServer extends LanguageClient {
  constructor(bin: string, outputChannel: vscode.LogOutputChannel) {
    const command = join(bin, "syncline");
    // Not in the workspace, where Windows would look for programs first.
    super("syncline", "Syncline", { command, args: ["lsp", "--no-open"], options: { cwd: bin } }, {
      initializationOptions: () => serverSettings(),
      initializationFailedHandler: () => false,
      outputChannel,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: {
        workspace: {
          configuration: ({ items }) =>
            items.map(({ scopeUri }) =>
              serverSettings(scopeUri ? vscode.Uri.parse(scopeUri) : undefined)
            ),
        },
      },
    });
  }

  /** Starts the server if need be. */
  ask<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
  ): Promise<Requests[Method][1]> {
    return this.sendRequest(method, params);
  }

  /** Does nothing unless the server runs. The library logs a failure. */
  tell<Method extends keyof Notifications>(method: Method, params: Notifications[Method]): void {
    if (this.isRunning()) this.sendNotification(method, params).catch(() => {});
  }

  listen<Method extends keyof ServerNotifications>(
    method: Method,
    listener: (params: ServerNotifications[Method]) => void,
  ): vscode.Disposable {
    return this.onNotification(method, listener);
  }

  /** A server that has just started knows of no document and no preview. */
  onDidStart(listener: () => void): vscode.Disposable {
    return this.onDidChangeState(({ newState }) => newState === State.Running && listener());
  }

  /** The library would make some of these pop up. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}
