import { Buffer } from "node:buffer";
import { denoDisk } from "../deno/disk.ts";
import { messageOf } from "../error.ts";
import { readWhole, regularFile } from "../paths/disk.ts";
import type { DocumentParams } from "../protocol/messages.ts";
import { decodeSource } from "../source/source_encoding.ts";
import { MAX_SOURCE_BYTES } from "../source/sources.ts";
import { coalesced } from "./coalesced.ts";
import type { DaemonSession } from "./daemon_session.ts";
import type { Editor } from "./editor.ts";
import type { SourceStatus } from "./messages.ts";
import { OpenText } from "./open_text.ts";
import { documentOf, type FileSettings, namedPdf } from "./settings.ts";

export interface SourceContext {
  editor: Editor;
  daemon: DaemonSession;
  /** Is called, and waited for, after each look for the build. */
  onLook?(source: OpenSource, before: SourceStatus | undefined): Promise<void>;
}

/** A file in the editor, and the build that read it. */
export class OpenSource {
  readonly uri: string;
  readonly path: string;
  readonly buffer: OpenText;
  /** Both are there after the first look. */
  status: SourceStatus | undefined;
  settings: FileSettings | undefined;
  lookedAt = -Infinity;
  /** Asks the daemon again. It never fails: what goes wrong becomes the status. */
  readonly look: () => Promise<void> = coalesced(() => this.#look());
  #context: SourceContext;
  #settings: Promise<FileSettings> | undefined;

  /** Without a text, it is the file on disk. */
  constructor(uri: string, path: string, text: string | undefined, context: SourceContext) {
    this.uri = uri;
    this.path = path;
    this.buffer = new OpenText(text ?? savedText(path), context.editor.encoding);
    this.#context = context;
  }

  /** Its build, or the one that is expected. */
  get document(): DocumentParams | undefined {
    return this.status?.output ? documentOf(this.status.output, this.settings!) : undefined;
  }

  get isBuilt(): boolean {
    return this.status?.state === "ready" || this.status?.state === "stale";
  }

  /** The sizes nearly always tell, so that typing reads no file. */
  get isAsSaved(): boolean {
    const { text } = this.buffer;
    return regularFile(denoDisk, this.path)?.size === Buffer.byteLength(text) &&
      savedText(this.path) === text;
  }

  forgetSettings(): void {
    this.#settings = undefined;
  }

  async #look(): Promise<void> {
    const { editor, daemon, onLook } = this.#context;
    const settings = await (this.#settings ??= editor.settingsOf(this.path, this.uri));
    const { pathMap, origins, cwd, buildFolders: folders } = settings;
    const query = { input: this.path, output: namedPdf(settings), folders, pathMap, origins, cwd };
    const before = this.status;
    const found = await daemon.ask((client) => client.find(query)).catch((error) => (
      { state: "error" as const, output: before?.output ?? null, message: messageOf(error) }
    ));
    this.status = { textDocument: { uri: this.uri }, ...found };
    this.settings = settings;
    this.lookedAt = performance.now();
    await onLook?.(this, before);
  }
}

function savedText(path: string): string {
  const size = regularFile(denoDisk, path)?.size ?? Infinity;
  const bytes = size <= MAX_SOURCE_BYTES ? readWhole(denoDisk, path) : undefined;
  return bytes ? decodeSource(bytes, () => undefined) : "";
}
