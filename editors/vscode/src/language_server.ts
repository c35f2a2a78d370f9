import { join } from "node:path";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  type DynamicFeature,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  type StaticFeature,
} from "vscode-languageclient/node";
import { SECTIONS, serverSettings } from "./settings.ts";

/** A running preview: its address on loopback, and the PDF's path. */
export interface Preview {
  url: string;
  output: string;
}

/** `syncline lsp`, from the command inside the extension. It is started again if it ends. */
export class LanguageServer extends LanguageClient {
  #settingsListener = vscode.workspace.onDidChangeConfiguration((change) => {
    if (!SECTIONS.some((section) => change.affectsConfiguration(section))) {
      return;
    }
    this.tell(DidChangeConfigurationNotification.method, {
      settings: serverSettings(),
    });
  });

  constructor(bin: string, outputChannel: vscode.LogOutputChannel) {
    // Not in the workspace, where Windows would look for programs first.
    const run = {
      command: join(bin, "syncline"),
      args: ["lsp", "--no-open"],
      options: { cwd: bin },
    };
    super("syncline", "Syncline", run, {
      // A build may lead to any kind of file, and the server knows which.
      documentSelector: [{ scheme: "file" }],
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

  /** Starts the preview of a source's build or of a PDF, if need be. */
  async preview(
    of: vscode.TextDocument | { output: string },
  ): Promise<Preview> {
    const params = "output" in of
      ? { output: of.output }
      : { textDocument: { uri: of.uri.toString() } };
    return await this.sendRequest("syncline/preview", params);
  }

  /** Unlike a request, this does not start the server. The library logs a failure. */
  tell(method: string, params: object): void {
    if (this.state === State.Running) {
      this.sendNotification(method, params).catch(() => {});
    }
  }

  /** The server's code action and highlights are for editors with no extension. */
  override registerFeature(
    feature: StaticFeature | DynamicFeature<unknown>,
  ): void {
    const isWanted = !("registrationType" in feature) ||
      /\/did[A-Z]/.test(feature.registrationType.method);
    if (isWanted) super.registerFeature(feature);
  }

  /** The library would make some of these pop up. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  override dispose(): Promise<void> {
    this.#settingsListener.dispose();
    return super.dispose();
  }
}
