import * as vscode from "vscode";
import { messageOf } from "../../../src/error.ts";
import { openInBrowser } from "./browser.ts";
import { Editors } from "./editors.ts";
import { LanguageServer, type Preview } from "./language_server.ts";
import { affectsServer, serverSettings } from "./settings.ts";
import { Sources } from "./sources.ts";
import { keepStatusItem } from "./status_item.ts";
import { Tabs } from "./tabs.ts";
import { addToPath, keepTerminalPath } from "./terminal_path.ts";

let stop: (() => Promise<void>) | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { commands, window, workspace } = vscode;
  const bin = context.asAbsolutePath("syncline/bin");
  const log = window.createOutputChannel("Syncline", { log: true });
  const server = new LanguageServer(bin, log);
  const sources = new Sources(server);
  const editors = new Editors(server, sources);
  const tabs = new Tabs(server, vscode.Uri.joinPath(context.extensionUri, "page"));
  stop = () => server.dispose();

  async function previewAtCursor(uri: vscode.Uri | undefined): Promise<Preview> {
    const editor = editorOf(uri);
    if (!editor || !await sources.admit(editor.document)) {
      throw new Error("Open a saved TeX file, or another that a build has read, to see its PDF.");
    }
    const textDocument = { uri: editor.document.uri.toString() };
    const preview = await server.ask("syncline/preview", { textDocument });
    editors.markCursor(editor);
    return preview;
  }

  /** The only failures that pop up are those of what the user has just asked for. */
  const command = (name: string, run: (uri?: vscode.Uri) => unknown): vscode.Disposable =>
    commands.registerCommand(`syncline.${name}`, async (uri?: unknown) => {
      try {
        await run(uri instanceof vscode.Uri ? uri : undefined);
      } catch (error) {
        log.error(messageOf(error));
        window.showErrorMessage(messageOf(error));
      }
    });

  context.subscriptions.push(
    log,
    sources,
    editors,
    tabs,
    keepStatusItem(server, sources),
    keepTerminalPath(context.environmentVariableCollection, bin),
    sources.onDidMove(({ from, to }) => tabs.move(from, to)),
    workspace.onDidChangeConfiguration((change) => {
      if (!affectsServer(change)) return;
      server.tell("workspace/didChangeConfiguration", { settings: serverSettings() });
    }),
    command("showPreview", (uri) => tabs.show(previewAtCursor(uri))),
    command("openInBrowser", async (uri) => {
      await openInBrowser(tabs.active ?? await previewAtCursor(uri));
    }),
    command("addToPath", addToPath),
    command("showLog", () => log.show()),
  );
}

export async function deactivate(): Promise<void> {
  await stop?.();
}

/** A button in a title bar names its file, which need not be the active one. */
function editorOf(uri: vscode.Uri | undefined): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  return [activeTextEditor, ...visibleTextEditors].find((editor) =>
    editor?.viewColumn &&
    (!uri || editor.document.uri.toString() === uri.toString())
  );
}
