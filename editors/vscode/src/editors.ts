import * as vscode from "vscode";
import {
  ShowDocumentRequest,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";
import type { LanguageServer } from "./language_server.ts";
import type { Sources } from "./sources.ts";

/** How long an editor's events may follow a move that the preview asked for: it scrolls smoothly. */
const SETTLING_MS = 300;

/** Tells the server what the author does in the editors, and moves them when it asks. */
export class Editors {
  #server: LanguageServer;
  #listeners: vscode.Disposable[];
  #lastCursor = JSON.stringify(
    vscode.window.activeTextEditor && cursorOf(vscode.window.activeTextEditor),
  );
  #tops = new WeakMap<vscode.TextEditor, vscode.Position>();
  /** Scrolls that the preview asked for, and that have not settled. Their echoes are not sent. */
  #scrolls = 0;
  #lastColumn = vscode.window.activeTextEditor?.viewColumn;

  constructor(server: LanguageServer, sources: Sources) {
    const { window } = vscode;
    this.#server = server;
    const isAuthors = (editor: vscode.TextEditor): boolean =>
      this.#scrolls === 0 && sources.has(editor.document);
    const onCursor = (editor: vscode.TextEditor | undefined): void => {
      if (editor && editor === window.activeTextEditor && isAuthors(editor)) {
        this.#follow(editor);
      }
    };
    this.#listeners = [
      window.onDidChangeTextEditorSelection(({ textEditor }) =>
        onCursor(textEditor)
      ),
      window.onDidChangeActiveTextEditor(onCursor),
      window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        if (this.#hasScrolled(textEditor) && isAuthors(textEditor)) {
          server.tell(
            "syncline/scroll",
            placeIn(textEditor, this.#tops.get(textEditor)!),
          );
        }
      }),
      window.onDidChangeWindowState(({ focused }) =>
        focused && server.tell("syncline/focus", {})
      ),
      server.onNotification(
        "syncline/scroll",
        (place) => this.#scrollTo(place),
      ),
      server.onRequest(ShowDocumentRequest.type, async ({ uri, selection }) => {
        await this.#select(
          uri,
          server.protocol2CodeConverter.asRange(selection),
        );
        return { success: true };
      }),
    ];
  }

  markCursor(editor: vscode.TextEditor): void {
    this.#lastCursor = JSON.stringify(cursorOf(editor));
    this.#server.tell("syncline/cursor", cursorOf(editor));
  }

  dispose(): void {
    vscode.Disposable.from(...this.#listeners).dispose();
  }

  /** Coming back to a cursor that has not moved leaves the PDF where the author put it. */
  #follow(editor: vscode.TextEditor): void {
    this.#lastColumn = editor.viewColumn;
    const isWanted = vscode.workspace.getConfiguration("syncline").get(
      "followCursor",
    );
    if (isWanted && JSON.stringify(cursorOf(editor)) !== this.#lastCursor) {
      this.markCursor(editor);
    }
  }

  /** The lines in sight also change when the editor's size does, or text is added. */
  #hasScrolled(editor: vscode.TextEditor): boolean {
    const [before, top] = [
      this.#tops.get(editor),
      editor.visibleRanges[0]?.start,
    ];
    this.#tops.set(editor, top);
    return top !== undefined &&
      !top.isEqual(before ?? new vscode.Position(0, 0));
  }

  async #select(
    uri: string,
    selection: vscode.Range | undefined,
  ): Promise<void> {
    const editor = await this.#open(uri, { selection });
    editor.revealRange(
      editor.selection,
      vscode.TextEditorRevealType.InCenterIfOutsideViewport,
    );
  }

  async #scrollTo(
    { textDocument, position }: TextDocumentPositionParams,
  ): Promise<void> {
    this.#scrolls++;
    try {
      const editor = editorShowing(textDocument.uri) ??
        await this.#open(textDocument.uri, {
          preserveFocus: true,
          preview: true,
        });
      const top = this.#server.protocol2CodeConverter.asPosition(position);
      editor.revealRange(
        new vscode.Range(top, top),
        vscode.TextEditorRevealType.AtTop,
      );
    } finally {
      setTimeout(() => this.#scrolls--, SETTLING_MS);
    }
  }

  /** Where the sources are, and never over the preview, which is where the focus is. */
  #open(
    uri: string,
    options: vscode.TextDocumentShowOptions,
  ): Thenable<vscode.TextEditor> {
    const free = vscode.window.tabGroups.all
      .filter(({ activeTab }) =>
        !(activeTab?.input instanceof vscode.TabInputWebview)
      )
      .map(({ viewColumn }) => viewColumn);
    const viewColumn = editorShowing(uri)?.viewColumn ??
      free.find((column) => column === this.#lastColumn) ?? free[0] ??
      vscode.ViewColumn.Beside;
    return vscode.window.showTextDocument(vscode.Uri.parse(uri), {
      ...options,
      viewColumn,
    });
  }
}

function editorShowing(uri: string): vscode.TextEditor | undefined {
  const wanted = vscode.Uri.parse(uri).toString();
  return vscode.window.visibleTextEditors
    .find(({ document, viewColumn }) =>
      viewColumn && document.uri.toString() === wanted
    );
}

function placeIn(
  { document }: vscode.TextEditor,
  { line, character }: vscode.Position,
): TextDocumentPositionParams {
  return {
    textDocument: { uri: document.uri.toString() },
    position: { line, character },
  };
}

function cursorOf(editor: vscode.TextEditor): object {
  const { start, end, isEmpty } = editor.selection;
  return {
    ...placeIn(editor, start),
    end: isEmpty ? undefined : placeIn(editor, end).position,
  };
}
