import { basename } from "node:path";
import { denoDisk } from "../deno/disk.ts";
import type { Answer } from "../document/query.ts";
import type { PageMatch } from "../index/query.ts";
import { regularFile } from "../paths/disk.ts";
import type { DocumentParams, Notification } from "../protocol/messages.ts";
import { coalesced } from "./coalesced.ts";
import { DaemonSession } from "./daemon_session.ts";
import type { Editor } from "./editor.ts";
import type { Cursor, Place, PreviewParams, Requests, SourceStatus } from "./messages.ts";
import type { OpenSource } from "./open_source.ts";
import type { Caret } from "./open_text.ts";
import { Previews, type PreviewsOptions } from "./previews.ts";
import { documentOf, type Settings } from "./settings.ts";
import { Workspace } from "./workspace.ts";

const NO_ANSWER: Answer<PageMatch> = { matches: [], complete: false, stale: false };
const NO_FILE = "This buffer has no file. Save it, and run TeX with -synctex=1";

export interface SessionOptions extends PreviewsOptions {
  /** Those of the command line, which the editor's override. */
  settings: Settings;
  /** Starts to sharpen a build, and returns why the run before it failed, if it did. */
  sharpen(document: DocumentParams): string | undefined;
}

/** Ties one editor's cursor and view to the previews of its builds, both ways. */
export class Session {
  readonly editor: Editor;
  readonly workspace: Workspace;
  #options: SessionOptions;
  #daemon: DaemonSession;
  #previews: Previews;
  /** For each PDF, the source that had the cursor last. */
  #marked = new Map<string, OpenSource>();
  #cursor: OpenSource | undefined;
  #top: Place | undefined;
  #sendCursor = coalesced(() => this.#markCursor().catch((error) => this.editor.complain(error)));
  #sendTop = coalesced(() => this.#scrollViewers().catch((error) => this.editor.complain(error)));

  constructor(editor: Editor, options: SessionOptions) {
    this.editor = editor;
    this.#options = options;
    this.#previews = new Previews(editor, options);
    const daemon = this.#daemon = new DaemonSession({
      socket: options.socket,
      onNotification: (notification) => this.#hear(notification),
      onRefusal: (error) => editor.complain(error),
    });
    const onBuild = (output: string): void => this.#afterBuild(output);
    this.workspace = new Workspace({ editor, daemon, previews: this.#previews, onBuild });
  }

  /** The author asked for this search, so it opens the preview and explains a failure. */
  async forward({ textDocument, position, end }: Cursor): Promise<Answer<PageMatch>> {
    try {
      const source = this.#sourceAt(textDocument.uri);
      this.#daemon.touch();
      source.buffer.moveCursor(position, end);
      const { text, cursor } = source.buffer;
      if (!source.isBuilt) await source.look();
      if (!source.isBuilt) throw new Error(source.status!.message!);
      await this.#previews.show(source.document!, source.settings!.port)
        .catch((error) => this.editor.complain(error));
      this.workspace.subscribe();
      // A later search may have moved the cursor meanwhile, and an edit may have moved the word.
      const answer = await this.#mark(
        source,
        false,
        source.buffer.text === text ? cursor : undefined,
      );
      await this.#explain(answer, source);
      return answer;
    } catch (error) {
      this.editor.complain(error);
      return NO_ANSWER;
    }
  }

  /** Marks the cursor's word in whatever preview there is. */
  follow({ textDocument, position, end }: Cursor): void {
    this.#cursor = this.workspace.opened(textDocument.uri);
    this.#cursor?.buffer.moveCursor(position, end);
    this.#daemon.touch();
    this.#sendCursor();
  }

  /** Learns of the cursor from a request that was made for another purpose, and perhaps by nobody. */
  overhear(cursor: Cursor, follows: boolean): void {
    const source = this.workspace.opened(cursor.textDocument.uri);
    if (!source?.buffer.moveCursor(cursor.position, cursor.end)) return;
    if (follows && this.#previews.has(source.status?.output ?? "")) this.follow(cursor);
    else this.#daemon.touch();
  }

  scroll(top: Place): void {
    if (this.editor.isEchoing) return;
    this.#top = top;
    this.#daemon.touch();
    this.#sendTop();
  }

  focus(): void {
    this.#daemon.touch();
  }

  saved(uri: string): void {
    const output = this.workspace.opened(uri)?.status?.output;
    for (const source of this.workspace.sourcesOf(output)) source.look();
  }

  async status(uri: string): Promise<SourceStatus> {
    const source = this.workspace.sourceAt(uri);
    await source?.look();
    return source?.status ??
      { textDocument: { uri }, state: "no-build", output: null, message: NO_FILE };
  }

  async servePreview(params: PreviewParams): Promise<Requests["syncline/preview"][1]> {
    const { document, port } = await this.#previewOf(params);
    const { url } = await this.#previews.serve(document, port);
    this.workspace.subscribe();
    this.#sendCursor();
    return { url, output: document.output };
  }

  async closePreview(output: string): Promise<void> {
    await this.#previews.close(output);
    this.workspace.subscribe();
  }

  async #previewOf(params: PreviewParams): Promise<{ document: DocumentParams; port?: number }> {
    if ("output" in params) {
      const settings = await this.editor.settingsOf(params.output);
      return { document: documentOf(params.output, settings), port: settings.port };
    }
    const source = this.#sourceAt(params.textDocument.uri);
    if (!source.isBuilt) await source.look();
    if (!source.document) throw new Error(source.status!.message!);
    return { document: source.document, port: source.settings!.port };
  }

  #sourceAt(uri: string): OpenSource {
    const source = this.workspace.sourceAt(uri);
    if (!source) throw new Error(NO_FILE);
    return source;
  }

  #mark(source: OpenSource, passive: boolean, place?: Caret): Promise<Answer<PageMatch>> {
    const document = source.document!;
    this.#marked.set(document.output, source);
    const options = { columnEncoding: this.editor.encoding, broadcast: true, passive };
    return this.#daemon.ask((client) =>
      client.forward({
        ...document,
        input: source.path,
        ...place ?? source.buffer.cursor,
        ...options,
      })
    );
  }

  async #markCursor(): Promise<void> {
    const source = this.#cursor;
    if (source && !source.status) await source.look();
    if (source?.isBuilt) await this.#mark(source, false);
    else if (source?.document) this.#marked.set(source.document.output, source);
  }

  async #scrollViewers(): Promise<void> {
    const { textDocument, position: { line, character } } = this.#top!;
    const source = this.workspace.opened(textDocument.uri);
    if (!source?.isBuilt) return;
    const place = { input: source.path, line: line + 1, column: character + 1 };
    const query = { ...source.document!, ...place, columnEncoding: this.editor.encoding };
    await this.#daemon.ask((client) => client.scrollForward(query));
  }

  async #explain({ matches: [best], stale }: Answer<PageMatch>, source: OpenSource): Promise<void> {
    if (best && (!stale || best.precision === "word")) return;
    await source.look();
    const { message } = source.status!;
    const nothing = `${basename(source.path)} put nothing in the PDF. Search from printed text`;
    if (message || !best) this.editor.complain(message ?? nothing);
  }

  #hear({ method, params }: Notification): void {
    if (method === "rebuilt" || method === "pdfWritten") this.#afterBuild(params.output);
    if (method !== "inverse" && method !== "scrollInverse" || params.matches.length === 0) return;
    const [match] = params.matches;
    const uri = this.workspace.uriOf(match.input);
    if (method === "inverse") this.editor.goTo(uri, match);
    else this.editor.scrollTo(uri, match);
  }

  #afterBuild(output: string): void {
    const sources = this.workspace.sourcesOf(output);
    const marked = this.#marked.get(output);
    const complain = (error: unknown): void => this.editor.complain(error);
    if (marked && sources.includes(marked)) this.#mark(marked, true).catch(complain);
    const wanting = sources.find(({ settings }) => settings?.sharpen);
    if (wanting) this.#sharpen(wanting.document!).catch(complain);
    for (const source of sources) source.look();
  }

  /** Sharpening rewrites the SyncTeX file, which is announced like any build. */
  async #sharpen(document: DocumentParams): Promise<void> {
    const { sharpened, settings, file } = await this.#daemon.ask((client) => client.info(document));
    const timeOf = (path: string): number => regularFile(denoDisk, path)?.modified ?? 0;
    // A driver has yet to make this build's PDF, and `pdfWritten` will tell when it has.
    const awaitsPdf = settings.output !== "pdf" && timeOf(document.output) < timeOf(file);
    const failure = sharpened || awaitsPdf ? undefined : this.#options.sharpen(document);
    if (failure) this.editor.complain(failure);
  }
}
