// The messages of `syncline lsp`, each checked and handed to the session.

import { isAbsolute } from "node:path";
import process from "node:process";
import { VERSION } from "../version.ts";
import { Editor } from "./editor.ts";
import { FrameReader } from "./frame_reader.ts";
import { type Cursor, FORWARD_COMMAND, type Position, type PreviewParams } from "./messages.ts";
import type { Change } from "./open_text.ts";
import {
  type CodeAction,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Command,
  type Connection,
  createConnection,
  ErrorCodes,
  type InitializeResult,
  ResponseError,
  StreamMessageWriter,
  TextDocumentSyncKind,
} from "./protocol.ts";
import { Session, type SessionOptions } from "./session.ts";

const TITLE = "Show in the PDF preview";

/** Serves an editor on standard input and output, and ends the process when the editor goes. */
export function serve(options: SessionOptions): void {
  const reader = new FrameReader(Deno.stdin.readable);
  const connection = createConnection(reader, new StreamMessageWriter(process.stdout));
  reader.onError(({ message }) => connection.console.warn(`Cannot read a message: ${message}`));
  connection.onInitialize((params) => {
    const session = new Session(new Editor(connection, params, options.settings), options);
    listenToDocuments(connection, session);
    listenToCursor(connection, session);
    listenToRequests(connection, session);
    return greetingFor(session.editor);
  });
  connection.listen();
}

/** Editors merge the code actions of all their servers, so these take nothing from another. */
function greetingFor({ encoding, settings }: Editor): InitializeResult {
  return {
    serverInfo: { name: "syncline", version: VERSION },
    capabilities: {
      positionEncoding: encoding,
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      codeActionProvider: true,
      executeCommandProvider: { commands: [FORWARD_COMMAND] },
      ...settings.follow === "documentHighlight" && { documentHighlightProvider: true },
    },
  };
}

function listenToDocuments(connection: Connection, session: Session): void {
  const { editor, workspace } = session;
  connection.onDidOpenTextDocument((params) =>
    workspace.open(uriIn(params), textIn(params.textDocument))
  );
  connection.onDidChangeTextDocument((params) =>
    workspace.change(uriIn(params), params.contentChanges.map(changeIn))
  );
  connection.onDidSaveTextDocument(({ textDocument }) => session.saved(textDocument.uri));
  connection.onDidCloseTextDocument(({ textDocument }) => workspace.close(textDocument.uri));
  connection.onDidChangeConfiguration((params) => {
    editor.changeSettings(params?.settings);
    workspace.readSettingsAgain();
  });
}

function listenToCursor(connection: Connection, session: Session): void {
  let sendsCursor = false;
  const overhear = (cursor: Cursor): void => {
    const source = session.workspace.opened(cursor.textDocument.uri);
    const { follow } = source?.settings ?? session.editor.settings;
    if (!sendsCursor) session.overhear(cursor, follow !== false);
  };
  connection.onNotification("syncline/cursor", (params) => {
    session.follow(cursorIn(params));
    sendsCursor = true;
  });
  connection.onNotification("syncline/scroll", (params) => session.scroll(cursorIn(params)));
  connection.onNotification("syncline/focus", () => session.focus());
  connection.onDocumentHighlight((params) => {
    overhear(cursorIn(params));
    return null;
  });
  connection.onCodeAction((params) => {
    // The action is of no kind, and a request for some kind is made on saving, not at the cursor.
    const cursor = params.context?.only?.some(Boolean) ? undefined : cursorOf(params, session);
    if (!cursor) return [];
    if (params.context?.triggerKind !== CodeActionTriggerKind.Automatic) session.focus();
    overhear(cursor);
    return [actionAt(cursor, session.editor)];
  });
}

function listenToRequests(connection: Connection, session: Session): void {
  connection.onExecuteCommand(({ command, arguments: given }) => {
    if (command !== FORWARD_COMMAND) throw invalid(`the command ${FORWARD_COMMAND}`);
    return session.forward(cursorIn(given?.[0]));
  });
  connection.onRequest("syncline/status", (params) => session.status(uriIn(params)));
  connection.onRequest("syncline/preview", (params) => session.servePreview(previewIn(params)));
  connection.onRequest("syncline/closePreview", async (params) => {
    await session.closePreview(outputIn(params));
    return null;
  });
}

function cursorOf({ textDocument, range }: CodeActionParams, session: Session): Cursor | undefined {
  const { end, ...cursor } = cursorIn({ textDocument, position: range?.start, end: range?.end });
  const source = session.workspace.sourceAt(cursor.textDocument.uri);
  if (!source) return undefined;
  return end && source.buffer.isSelection(cursor.position, end) ? { ...cursor, end } : cursor;
}

function actionAt(cursor: Cursor, { capabilities }: Editor): CodeAction | Command {
  const command = { title: TITLE, command: FORWARD_COMMAND, arguments: [cursor] };
  const takesActions = capabilities.textDocument?.codeAction?.codeActionLiteralSupport;
  return takesActions ? { title: TITLE, command } : command;
}

function cursorIn(params: unknown): Cursor {
  const { position, end } = Object(params);
  const textDocument = { uri: uriIn(params) };
  return { textDocument, position: positionIn(position), end: end ? positionIn(end) : undefined };
}

function changeIn(change: unknown): Change {
  const { range } = Object(change);
  const text = textIn(change);
  return range ? { text, start: positionIn(range.start), end: positionIn(range.end) } : { text };
}

function positionIn(value: unknown): Position {
  const { line, character } = Object(value);
  if ([line, character].every((n) => Number.isInteger(n) && n >= 0)) return { line, character };
  throw invalid("{ line, character }, counted from 0");
}

function textIn(value: unknown): string {
  const { text } = Object(value);
  if (typeof text !== "string") throw invalid("{ text }");
  return text;
}

function previewIn(params: unknown): PreviewParams {
  return Object(params).textDocument
    ? { textDocument: { uri: uriIn(params) } }
    : { output: outputIn(params) };
}

function uriIn(params: unknown): string {
  const uri = Object(params).textDocument?.uri;
  if (typeof uri !== "string") throw invalid("{ textDocument: { uri } }");
  return uri;
}

function outputIn(params: unknown): string {
  const { output } = Object(params);
  if (typeof output !== "string" || !isAbsolute(output)) throw invalid("{ output: ABSOLUTE_PATH }");
  return output;
}

function invalid(expected: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, `Invalid parameters: expected ${expected}`);
}
