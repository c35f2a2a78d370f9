import { pathToFileURL } from "node:url";
import { denoDisk } from "../deno/disk.ts";
import { realPathSoFar } from "../paths/spelling.ts";
import type { DocumentParams } from "../protocol/messages.ts";
import type { DaemonSession } from "./daemon_session.ts";
import { type Editor, pathOf } from "./editor.ts";
import type { SourceStatus } from "./messages.ts";
import { OpenSource } from "./open_source.ts";
import type { Change } from "./open_text.ts";
import type { Previews } from "./previews.ts";

/** A first build may land in any folder, so it is looked for. */
const AWAITING_MS = 500;

/** No notification comes of a build that fails, or that moves to another folder. */
const CHECKING_MS = 3000;

export interface WorkspaceParts {
  editor: Editor;
  daemon: DaemonSession;
  previews: Previews;
  /** Is called when a source is first found in a build, or in another one. */
  onBuild(output: string): void;
}

/** The files that are open in the editor. It keeps the daemon told of them, and the editor of theirs. */
export class Workspace {
  #parts: WorkspaceParts;
  #sources = new Map<string, OpenSource>();

  constructor(parts: WorkspaceParts) {
    this.#parts = parts;
    setInterval(() => this.#lookAgain(), AWAITING_MS);
  }

  open(uri: string, text: string): void {
    const path = pathOf(uri);
    if (!path) return;
    const { editor, daemon } = this.#parts;
    const source = new OpenSource(uri, path, text, {
      editor,
      daemon,
      onLook: (source, before) => this.#looked(source, before),
    });
    this.#sources.set(path, source);
    daemon.setText(path, source.buffer.text);
    daemon.touch();
    source.look();
  }

  change(uri: string, changes: Change[]): void {
    const source = this.opened(uri);
    if (!source) return;
    for (const change of changes) source.buffer.change(change);
    this.#parts.daemon.setText(source.path, source.buffer.text);
    // An editor in the background reloads what was saved in another, and that is no use of it.
    if (!source.isAsSaved) this.#parts.daemon.touch();
  }

  close(uri: string): void {
    const source = this.opened(uri);
    if (!source) return;
    this.#sources.delete(source.path);
    this.#parts.daemon.setText(source.path, undefined);
    this.subscribe();
  }

  /** By its path, since one file's URI may be written in several ways. */
  opened(uri: string): OpenSource | undefined {
    return this.#sources.get(pathOf(uri) ?? "");
  }

  /** A file that is not open stands for itself as it is on disk. */
  sourceAt(uri: string): OpenSource | undefined {
    const path = pathOf(uri);
    const { editor, daemon } = this.#parts;
    return path === undefined
      ? undefined
      : this.#sources.get(path) ?? new OpenSource(uri, path, undefined, { editor, daemon });
  }

  sourcesOf(output: string | null | undefined): OpenSource[] {
    return [...this.#sources.values()].filter(({ status }) => status?.output === output);
  }

  /** The editor's own name for a file, so that it does not open a second buffer for it. */
  uriOf(path: string): string {
    const real = (path: string): string => realPathSoFar(denoDisk, path);
    const open = this.#sources.get(path) ??
      this.#sources.values().find((source) => real(source.path) === real(path));
    return open?.uri ?? pathToFileURL(path).href;
  }

  readSettingsAgain(): void {
    for (const source of this.#sources.values()) {
      source.forgetSettings();
      source.look();
    }
  }

  /** Follows the builds of the open files, and those that have a preview. */
  subscribe(): Promise<void> {
    const { editor, daemon, previews } = this.#parts;
    const documents: DocumentParams[] = [
      ...previews.documents,
      ...this.#sources.values().flatMap(({ document }) => document ? [document] : []),
    ];
    return daemon.subscribe(
      documents.map((document) => ({
        ...document,
        role: "editor",
        columnEncoding: editor.encoding,
      })),
    );
  }

  async #looked(source: OpenSource, before: SourceStatus | undefined): Promise<void> {
    if (this.#sources.get(source.path) !== source) return;
    const status = source.status!;
    // First, so that a client which is told "ready" misses no click.
    await this.subscribe();
    if (JSON.stringify(status) === JSON.stringify(before)) return;
    if (before?.message) this.#parts.editor.retract(before.message);
    this.#parts.editor.notify("syncline/status", status);
    const wasBuilt = before?.state === "ready" || before?.state === "stale";
    if (source.isBuilt && !(wasBuilt && before.output === status.output)) {
      this.#parts.onBuild(status.output!);
    }
  }

  #lookAgain(): void {
    for (const source of this.#sources.values()) {
      const isAwaited = !source.isBuilt && source.status?.state !== "error";
      if (isAwaited || performance.now() - source.lookedAt > CHECKING_MS) source.look();
    }
  }
}
