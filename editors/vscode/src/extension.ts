import * as vscode from "vscode";
import { messageOf } from "../../../src/error.ts";
import { openInBrowser } from "./browser.ts";
import { Editors } from "./editors.ts";
import { LanguageServer } from "./language_server.ts";
import { isTex, Sources } from "./sources.ts";
import { Tabs } from "./tabs.ts";
import { addToPath, keepTerminalPath } from "./terminal_path.ts";

let server: LanguageServer | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { commands, window, workspace } = vscode;
  const bin = context.asAbsolutePath("syncline/bin");
  const log = window.createOutputChannel("Syncline", { log: true });
  const client = server = new LanguageServer(bin, log);
  const sources = new Sources(client);
  const editors = new Editors(client, sources);
  const tabs = new Tabs(
    client,
    vscode.Uri.joinPath(context.extensionUri, "page"),
  );

  async function showPreview(uri?: vscode.Uri): Promise<void> {
    const editor = sourceEditor(uri);
    tabs.show(await client.preview(editor.document));
    editors.markCursor(editor);
  }

  async function showInBrowser(uri?: vscode.Uri): Promise<void> {
    if (tabs.active) {
      return await openInBrowser(await client.preview(tabs.active));
    }
    const editor = sourceEditor(uri);
    await openInBrowser(await client.preview(editor.document));
    editors.markCursor(editor);
  }

  /** The only failures that pop up are those of what the user has just asked for. */
  const command = (
    name: string,
    run: (uri?: vscode.Uri) => unknown,
  ): vscode.Disposable =>
    commands.registerCommand(`syncline.${name}`, async (uri?: unknown) => {
      try {
        await run(uri instanceof vscode.Uri ? uri : undefined);
      } catch (error) {
        log.error(messageOf(error));
        window.showErrorMessage(messageOf(error));
      }
    });

  // A command may have woken the extension with no TeX in sight.
  const startFor = (document: vscode.TextDocument): void => {
    if (isTex(document)) client.start().catch(() => {});
  };
  workspace.textDocuments.forEach(startFor);

  context.subscriptions.push(
    log,
    sources,
    editors,
    tabs,
    keepTerminalPath(context.environmentVariableCollection, bin),
    workspace.onDidOpenTextDocument(startFor),
    command("showPreview", showPreview),
    command("openInBrowser", showInBrowser),
    command("addToPath", addToPath),
    command("showLog", () => log.show()),
  );
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}

/** A button in a title bar names its file, which need not be the active one. */
function sourceEditor(uri: vscode.Uri | undefined): vscode.TextEditor {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = [activeTextEditor, ...visibleTextEditors].find((editor) =>
    editor?.viewColumn &&
    (!uri || editor.document.uri.toString() === uri.toString())
  );
  if (!editor) throw new Error("Open a TeX file to see its preview.");
  if (editor.document.uri.scheme !== "file") {
    throw new Error(
      "Only a file on disk has a preview. Save this one, and build it.",
    );
  }
  return editor;
}
