import { basename, dirname, relative } from "node:path";
import { LastingClient } from "../daemon/lasting_client.ts";
import { denoDisk } from "../deno/disk.ts";
import type { Info } from "../document/query.ts";
import { messageOf, SyncTexError } from "../error.ts";
import type { PointQuery, SourceMatch } from "../index/query.ts";
import { Target } from "../paths/locate.ts";
import type { DocumentParams, Notification } from "../protocol/messages.ts";
import { Editions } from "./editions.ts";
import { readExcerpt } from "./excerpt.ts";
import type { Click, ClickReply, Mark, State } from "./messages.ts";

/** The daemon announces SyncTeX files only, and a PDF comes and goes at other times. */
const POLL_MS = 40;

const OTHER_BUILD = "This PDF is not the latest build's. Click again when the build has finished";
const NO_RECORDS = "This PDF has no SyncTeX file of its own build. Run TeX with -synctex=1";

export interface LiveOptions {
  document: DocumentParams;
  /** The daemon's, if it is not the usual one. A daemon is started if need be. */
  socket?: string;
  /** Takes a click's answer to an editor, in place of a broadcast. */
  openEditor?: (match: SourceMatch) => Promise<void>;
}

/** An answer that comes right after a build is kept until that build's PDF is the one shown. */
interface Answered extends Mark {
  build: string | undefined;
}

/** A document as the preview shows it: a client of the daemon, which knows nothing of HTTP. */
export class LiveDocument {
  /** Dispatches `change` when {@linkcode state} may have changed. */
  readonly events: EventTarget = new EventTarget();
  #options: LiveOptions;
  #target: Target;
  #daemon: LastingClient;
  #editions: Editions;
  #poll: ReturnType<typeof setInterval>;
  #isWarm = false;
  #mark: Answered | undefined;
  #top: Answered | undefined;
  #editorProblem: string | undefined;

  private constructor(options: LiveOptions, daemon: LastingClient) {
    const { document } = options;
    this.#options = options;
    this.#target = new Target(denoDisk, document.output, document.directory);
    this.#daemon = daemon;
    this.#editions = new Editions(
      this.#target,
      () => this.#info(),
      () => this.#changed(),
    );
    this.#poll = setInterval(() => this.#editions.refresh(), POLL_MS);
  }

  /** The document need not have been built yet. */
  static async open(options: LiveOptions): Promise<LiveDocument> {
    const onChange = (): void => live.#takeConnection();
    const daemon = await LastingClient.connect({ socket: options.socket, onChange });
    const live: LiveDocument = new LiveDocument(options, daemon);
    try {
      await live.#subscribe();
      return live;
    } catch (error) {
      await live.close();
      throw error;
    }
  }

  get state(): State {
    const { current, activity, problem } = this.#editions;
    const shown = (answered: Answered | undefined): Mark | null =>
      answered && answered.build === current?.build
        ? { serial: answered.serial, matches: answered.matches }
        : null;
    return {
      name: basename(this.#target.pdf),
      edition: current?.id ?? null,
      activity,
      problem: this.#daemon.problem ?? problem ?? this.#editorProblem ?? null,
      hasEditor: this.#options.openEditor !== undefined || (this.#mark ?? this.#top) !== undefined,
      mark: shown(this.#mark),
      top: shown(this.#top),
    };
  }

  /** The bytes of an edition, unless a later one has replaced it. */
  pdf(edition: number): Uint8Array<ArrayBuffer> | undefined {
    const { current } = this.#editions;
    return current?.id === edition ? current.pdf : undefined;
  }

  /** Answers a click on an edition from that edition's build, or not at all. */
  async click(edition: number, point: Click): Promise<ClickReply> {
    await this.#editions.catchUp();
    const { current, activity } = this.#editions;
    if (current?.id !== edition || current.build === undefined) {
      return {
        refusal: this.state.problem ?? (activity === "unsynced" ? NO_RECORDS : OTHER_BUILD),
      };
    }
    try {
      return await this.#answer(current.build, point);
    } catch (error) {
      const isReplaced = error instanceof SyncTexError && error.code === "other-build";
      return { refusal: isReplaced ? OTHER_BUILD : messageOf(error) };
    }
  }

  /** Takes the editor to a window's top left corner. A scroll that cannot be followed is no fault. */
  async scroll(edition: number, corner: PointQuery): Promise<void> {
    const { current } = this.#editions;
    if (current?.id !== edition || current.build === undefined || this.#daemon.problem) return;
    const query = { ...this.#options.document, ...corner, build: current.build };
    await this.#daemon.client.scrollInverse(query).catch(() => {});
  }

  close(): Promise<void> {
    clearInterval(this.#poll);
    return this.#daemon.close();
  }

  async #answer(build: string, point: Click): Promise<ClickReply> {
    const { document, openEditor } = this.#options;
    const query = { ...document, ...point, build, broadcast: !openEditor };
    const { matches: [match], stale } = await this.#daemon.client.inverse(query);
    if (!match) return { refusal: `Nothing on page ${point.page} leads to a source` };
    // A command takes no range, and would take the focus from a reader who only copies text.
    if (!point.end) this.#openEditor(match);
    const { input, line, column, precision } = match;
    const nearby = relative(dirname(this.#target.output), input);
    const file = nearby.startsWith("../../") ? input : nearby;
    const excerpt = document.refine === false ? null : await readExcerpt(match);
    return { file, line, column, precision, stale, excerpt };
  }

  /** Nobody waits for this, since an editor's command may run for as long as the editor does. */
  async #openEditor(match: SourceMatch): Promise<void> {
    this.#editorProblem = await this.#options.openEditor?.(match).then(() => undefined, messageOf);
    this.#changed();
  }

  #takeConnection(): void {
    this.#changed();
    if (!this.#daemon.problem) this.#subscribe().catch(() => {});
  }

  async #subscribe(): Promise<void> {
    this.#editions.forget();
    this.#isWarm = false;
    const document = { ...this.#options.document, role: "viewer" } as const;
    await this.#daemon.client.subscribe(document, (notification) => this.#hear(notification));
  }

  async #info(): Promise<Info> {
    const [{ client }, { document }] = [this.#daemon, this.#options];
    const info = await client.info(document);
    // Starts PDFium before the first click has to wait for it.
    if (!this.#isWarm) client.inverse({ ...document, page: 1, x: 0, y: 0 }).catch(() => {});
    this.#isWarm = true;
    return info;
  }

  #hear({ method, params }: Notification): void {
    if (method === "forward") {
      const { build, matches, selection, passive } = params;
      const serial = (this.#mark?.serial ?? 0) + (passive ? 0 : 1);
      const best = matches.filter(({ page }) => selection || page === matches[0].page);
      this.#mark = { build, serial, matches: best };
    } else if (method === "scrollForward") {
      const { build, matches } = params;
      this.#top = { build, serial: (this.#top?.serial ?? 0) + 1, matches };
    }
    this.#changed();
  }

  #changed(): void {
    this.events.dispatchEvent(new Event("change"));
  }
}
