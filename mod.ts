/**
 * Syncline maps TeX sources to their PDF and back, to the word.
 *
 * {@linkcode SyncTexDocument} answers for a build on disk, {@linkcode SyncTexIndex} from SyncTeX
 * data alone, and {@linkcode SyncTexClient} through the daemon.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { SyncTexDocument } from "@syncline/synctex";
 *
 * using document = await SyncTexDocument.open("fixtures/pdflatex/paper.pdf");
 * const { matches } = await document.forward({ input: "paper.tex", line: 12 });
 * assert.equal(matches[0].page, 1);
 * ```
 *
 * @module
 */

export { SyncTexError, type SyncTexErrorCode } from "./src/error.ts";

export type { SyncTexData } from "./src/format/byte_source.ts";
export type { Header } from "./src/format/header.ts";
export type { Limits } from "./src/format/limits.ts";
export type { Problem } from "./src/format/problems.ts";

export type { PageRecord, RecordKind } from "./src/index/page_records.ts";
export type {
  LineQuery,
  PageMatch,
  PointQuery,
  Position,
  Precision,
  Rectangle,
  SourceMatch,
} from "./src/index/query.ts";
export { type Input, type ParseOptions, SyncTexIndex } from "./src/index/synctex_index.ts";

export type { Origins } from "./src/paths/origins.ts";
export type { PathMap } from "./src/paths/path_map.ts";
export type { CaretHint } from "./src/search/caret_hint.ts";
export type { ColumnEncoding } from "./src/source/source_text.ts";

export type { DocumentLimits } from "./src/document/build.ts";
export type { Answer, Info } from "./src/document/query.ts";
export type { ClickHint, ForwardQuery, InverseQuery, QueryOptions } from "./src/search/query.ts";
export { type OpenOptions, SyncTexDocument } from "./src/library/synctex_document.ts";

export type { SharpenOptions } from "./src/sharpen/sharpen.ts";

export { type ConnectOptions, SyncTexClient } from "./src/protocol/client.ts";
export type {
  DocumentParams,
  FindParams,
  ForwardParams,
  FoundBuild,
  InverseParams,
  Notification,
  ScrollInverseParams,
  Status,
  SubscribeParams,
  ToEditor,
  ToViewer,
} from "./src/protocol/messages.ts";
