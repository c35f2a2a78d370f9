import type { Answer, Info } from "../document/query.ts";
import type { ForwardQuery, InverseQuery, QueryOptions } from "../search/query.ts";
import { SyncTexError } from "../error.ts";
import type { PageMatch, SourceMatch } from "../index/query.ts";
import type { Origins } from "../paths/origins.ts";
import type { PathMap } from "../paths/path_map.ts";

/** Changes only if a message changes its meaning. Additions leave it as it is. */
export const PROTOCOL = 1;

/** The additions so far. An older daemon would ignore these parameters without a word. */
export const FEATURES = [
  "build",
  "origins",
  "setText",
  "sharpen",
  "end",
  "find",
  "focus",
  "more",
  "passive",
  "role",
  "scrollForward",
  "scrollInverse",
] as const;

export const ErrorCode = {
  Parse: -32700,
  InvalidRequest: -32600,
  MethodNotFound: -32601,
  InvalidParams: -32602,
  Internal: -32603,
  /** A `SyncTexError`, whose own code is in `data.code`. */
  SyncTex: -32000,
} as const;

/** Names a document to the daemon. */
export interface DocumentParams {
  /** The PDF, the DVI or the SyncTeX file. On the wire it must be absolute. */
  output: string;
  /** A further folder to look in for the SyncTeX file, relative to the output's. */
  directory?: string;
  /** Where the build's folders are now, if that cannot be inferred. */
  pathMap?: PathMap;
  /** Files that a preprocessor wrote, and what it made each from. Default: none. */
  origins?: Origins;
  /** Where relative names start. Default: the folder that TeX ran in. */
  cwd?: string;
  /** Whether the PDF and the sources may be read. Default: true. */
  refine?: boolean;
}

/** The parameters of `subscribe`. */
export interface SubscribeParams extends DocumentParams {
  /**
   * An editor and a viewer each hear of the other's scrolling, and of several editors only the one
   * used last hears of a click. Default: every click, and no scrolling.
   */
  role?: "editor" | "viewer";
  /** The unit of the columns that it is told. Default: each sender's own. */
  columnEncoding?: QueryOptions["columnEncoding"];
}

/** The parameters of `find`. */
export interface FindParams extends Pick<DocumentParams, "pathMap" | "origins" | "cwd"> {
  /** The source. On the wire it must be absolute. */
  input: string;
  /** Further folders to look in, from the main file's and those above it, with `*` and `**`. */
  folders?: string[];
  /** The build to report on, in place of a search. */
  output?: string;
}

/** The result of `find`. */
export interface FoundBuild {
  /** The PDF. Until there is a build, where the first will most likely put it. */
  output: string;
  /** Queries can be answered if it is `"ready"` or `"stale"`. */
  state: "ready" | "stale" | "no-build" | "no-synctex" | "error";
  /** What is wrong and what to do about it, or `null` if it is ready. */
  message: string | null;
}

/** The parameters of `setText`. */
export interface TextParams {
  /** The source's absolute path. */
  input: string;
  /** All of its text, or `null` to go back to the file on disk. */
  text: string | null;
  /** This is a piece of a long text, and the next `setText` goes on with it. Default: false. */
  more?: boolean;
}

/** The parameters of `forward`. */
export interface ForwardParams extends DocumentParams, ForwardQuery {
  /** Whether the document's other subscribers get the answer too. Default: false. */
  broadcast?: boolean;
  /** The author did not ask for this broadcast, which renews a mark. Default: false. */
  passive?: boolean;
}

/** The parameters of `inverse`. */
export interface InverseParams extends DocumentParams, InverseQuery {
  /** Whether the document's other subscribers get the answer too. Default: false. */
  broadcast?: boolean;
}

/** The parameters of `scrollInverse`: the top edge of a viewer's window. */
export interface ScrollInverseParams extends DocumentParams, QueryOptions {
  /** Counted from 1. */
  page: number;
  /** Big points from the page's top edge. */
  y: number;
  /** Big points from the page's left edge. Default: 0. */
  x?: number;
}

/** The result of `status`. */
export interface Status {
  /** Syncline's version. */
  version: string;
  /** The protocol's version. */
  protocol: number;
  /** What was added to that version, and an older daemon would ignore. Absent if nothing was. */
  features?: string[];
  /** The limit on one request line. If absent, 1 MiB. */
  maxRequestBytes?: number;
  /** The daemon's process. */
  pid: number;
  /** On Windows, a secret by which a client tells its user's daemon from a stand-in. */
  proof?: string;
  /** What is in the cache: how often each document was read, and the memory that it takes. */
  documents: { output: string; loads: number; bytes: number }[];
}

/** What a subscriber is told. `output` is spelled as in its `subscribe` request. */
export type Notification =
  | { method: "rebuilt"; params: { output: string; pages: number; complete: boolean } }
  | { method: "pdfWritten"; params: { output: string } }
  | { method: "forward"; params: ToViewer & { selection?: true; passive?: true } }
  | { method: "inverse"; params: ToEditor }
  | { method: "scrollForward"; params: ToViewer }
  | { method: "scrollInverse"; params: ToEditor };

/** Another client's answer, for a viewer to show. */
export interface ToViewer extends Answer<PageMatch> {
  /** As it was subscribed. */
  output: string;
  /** The `build` that answered, as `info` names it. Only for the role `"viewer"`. */
  build?: string;
}

/** Another client's answer, for an editor to go to. */
export interface ToEditor extends Answer<SourceMatch> {
  /** As it was subscribed. */
  output: string;
  /** The unit of the columns: the one that was subscribed, or else the sender's. */
  columnEncoding: string;
}

/** Each method's parameters and result. */
export interface Methods {
  forward: [ForwardParams, Answer<PageMatch>];
  inverse: [InverseParams, Answer<SourceMatch>];
  scrollForward: [ForwardParams, Answer<PageMatch>];
  scrollInverse: [ScrollInverseParams, Answer<SourceMatch>];
  find: [FindParams, FoundBuild];
  focus: [{ ago?: number }, { focused: true }];
  info: [DocumentParams, Info];
  subscribe: [SubscribeParams, { subscribed: true }];
  unsubscribe: [DocumentParams, { subscribed: false }];
  setText: [TextParams, { held: boolean }];
  sharpen: [DocumentParams & { columns?: boolean; build?: string }, { pages: number }];
  sharpenedText: [Record<never, never>, { chunks: string[] }];
  close: [DocumentParams, { closed: boolean }];
  status: [Record<never, never>, Status];
  shutdown: [Record<never, never>, { stopping: true }];
}

/** A number that a double cannot hold is kept as it was written. */
export type Id = string | number | { rawJSON: string } | null;

export interface RpcError {
  code: number;
  message: string;
  data?: { code: string };
}

export interface Reply {
  jsonrpc: "2.0";
  id: Id;
  result?: unknown;
  error?: RpcError;
}

/** The default limit on one request line. */
export const MAX_REQUEST_BYTES = 2 ** 20;

export function requestTooLong(limit: number): SyncTexError {
  return new SyncTexError(
    "limit",
    `The request is over the limit of ${limit} bytes in one line. ` +
      "Start the daemon with a higher --max-request-bytes",
  );
}
