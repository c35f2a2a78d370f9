// What the language server adds to the Language Server Protocol. A client may import this file.

/** Lines and characters count from 0, in the encoding that was agreed on. */
export interface Position {
  line: number;
  character: number;
}

export interface Place {
  textDocument: { uri: string };
  position: Position;
}

/** The cursor, or the selection between it and `end`. */
export interface Cursor extends Place {
  end?: Position;
}

/** How a source stands to its build. */
export interface SourceStatus {
  textDocument: { uri: string };
  state: "ready" | "stale" | "no-build" | "no-synctex" | "error";
  /** The PDF's path. Until there is a build, where the first will most likely put it. */
  output: string | null;
  /** What is wrong and what to do about it, or `null` if it is ready. */
  message: string | null;
}

/** A preview, named by a source or by its PDF's path. */
export type PreviewParams = { textDocument: { uri: string } } | { output: string };

/** Its one argument is a {@linkcode Cursor}. */
export const FORWARD_COMMAND = "syncline.forward";

/** The parameters of each notification that a client may send. */
export interface ClientNotifications {
  "syncline/cursor": Cursor;
  "syncline/scroll": Place;
  "syncline/focus": undefined;
}

/** The parameters of each notification that the server sends. */
export interface ServerNotifications {
  "syncline/scroll": Place;
  "syncline/status": SourceStatus;
}

/** The parameters and the result of each request that a client may make. */
export interface Requests {
  "syncline/status": [{ textDocument: { uri: string } }, SourceStatus];
  "syncline/preview": [PreviewParams, { url: string; output: string }];
  "syncline/closePreview": [{ output: string }, null];
}
