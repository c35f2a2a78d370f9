import * as vscode from "vscode";
import { ShowDocumentRequest } from "vscode-languageclient/node";
import type { Cursor, Place } from "../../../src/lsp/messages.ts";
import type { LanguageServer } from "./language_server.ts";
import type { Sources } from "./sources.ts";

/** How long VS Code goes on telling of a move that the preview asked for. An editor may glide. */
const SETTLING_MS = 300;

/** Tells the server what the author does in the editors, and moves them when it asks. */
export class Editors {
  #server: LanguageServer;
  #sources: Sources;
  #listeners: vscode.Disposable[];
  #lastCursor = activeCursor();
  #lastColumn = vscode.window.activeTextEditor?.viewColumn;
  #tops = new WeakMap<vscode.TextEditor, vscode.Position>();
  /** The preview's scrolls that have not settled. What they cause is not the author's doing. */
  #scrolls = 0;
  #refocusing: ReturnType<typeof setTimeout> | undefined;

  constructor(server: LanguageServer, sources: Sources) {
    const { window } = vscode;
    this.#server = server;
    this.#sources = sources;
    this.#listeners = [
      window.onDidChangeTextEditorSelection(() => this.#tellCursor()),
      window.onDidChangeActiveTextEditor(() => this.#tellCursor()),
      sources.onDidChange(() => this.#tellCursor()),
      window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => this.#tellTop(textEditor)),
      window.onDidChangeWindowState(({ focused }) => {
        if (focused) server.tell("syncline/focus", undefined);
      }),
      server.listen("syncline/scroll", (place) => this.#scrollTo(place)),
      server.onRequest(ShowDocumentRequest.type, async ({ uri, selection }) => {
        await this.#select(uri, server.protocol2CodeConverter.asRange(selection));
        return { success: true };
      }),
    ];
  }

  markCursor(editor: vscode.TextEditor): void {
    this.#lastCursor = activeCursor();
    this.#server.tell("syncline/cursor", cursorOf(editor));
  }

  dispose(): void {
    vscode.Disposable.from(...this.#listeners).dispose();
  }

  /** Coming back to a cursor that has not moved leaves the PDF where the author put it. */
  #tellCursor(): void {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !this.#isAuthors(editor)) return;
    this.#lastColumn = editor.viewColumn;
    const isWanted = vscode.workspace.getConfiguration("syncline").get("followCursor");
    if (isWanted && activeCursor() !== this.#lastCursor) this.markCursor(editor);
  }

  /** The lines in sight also change with the editor's size, and that is no scrolling. */
  #tellTop(editor: vscode.TextEditor): void {
    const [before, top] = [this.#tops.get(editor), editor.visibleRanges[0]?.start];
    this.#tops.set(editor, top);
    if (!top || top.isEqual(before ?? new vscode.Position(0, 0))) return;
    if (this.#isAuthors(editor)) this.#server.tell("syncline/scroll", placeIn(editor, top));
  }

  #isAuthors({ document }: vscode.TextEditor): boolean {
    return this.#scrolls === 0 && this.#sources.has(document);
  }

  async #select(uri: string, selection: vscode.Range | undefined): Promise<void> {
    clearTimeout(this.#refocusing);
    const editor = await this.#open(uri, { selection });
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    // VS Code polls a webview's focus, and may hear of the click's only after the editor took it.
    this.#refocusing = setTimeout(() => {
      if (showsWebview(vscode.window.tabGroups.activeTabGroup)) this.#open(uri, {});
    }, SETTLING_MS);
  }

  async #scrollTo({ textDocument: { uri }, position }: Place): Promise<void> {
    this.#scrolls++;
    try {
      const editor = editorShowing(uri) ??
        await this.#open(uri, { preserveFocus: true, preview: true });
      const top = this.#server.protocol2CodeConverter.asPosition(position);
      editor.revealRange(new vscode.Range(top, top), vscode.TextEditorRevealType.AtTop);
    } catch (error) {
      this.#server.error(`Cannot scroll "${uri}"`, error);
    }
    setTimeout(() => {
      // Another file may have come to the front, with a cursor of its own.
      this.#lastCursor = activeCursor() ?? this.#lastCursor;
      this.#scrolls--;
    }, SETTLING_MS);
  }

  /** Where the sources are, and never over the preview, which is where the focus is. */
  #open(uri: string, options: vscode.TextDocumentShowOptions): Thenable<vscode.TextEditor> {
    const free = vscode.window.tabGroups.all
      .filter((group) => !showsWebview(group))
      .map(({ viewColumn }) => viewColumn);
    const viewColumn = editorShowing(uri)?.viewColumn ??
      free.find((column) => column === this.#lastColumn) ?? free[0] ?? vscode.ViewColumn.Beside;
    return vscode.window.showTextDocument(vscode.Uri.parse(uri), { ...options, viewColumn });
  }
}

function showsWebview({ activeTab }: vscode.TabGroup): boolean {
  return activeTab?.input instanceof vscode.TabInputWebview;
}

function editorShowing(uri: string): vscode.TextEditor | undefined {
  const wanted = vscode.Uri.parse(uri).toString();
  return vscode.window.visibleTextEditors
    .find(({ document, viewColumn }) => viewColumn && document.uri.toString() === wanted);
}

function placeIn({ document }: vscode.TextEditor, { line, character }: vscode.Position): Place {
  return { textDocument: { uri: document.uri.toString() }, position: { line, character } };
}

function cursorOf(editor: vscode.TextEditor): Cursor {
  const { start, end, isEmpty } = editor.selection;
  return { ...placeIn(editor, start), end: isEmpty ? undefined : placeIn(editor, end).position };
}

/** In a form that can be compared. */
function activeCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && JSON.stringify(cursorOf(editor));
}
