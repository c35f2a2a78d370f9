import { type OpenPdf, PdfEngineFault } from "../pdf/glyphs.ts";
import { report } from "./output.ts";
import { ownModule } from "./own_module.ts";
import type { PdfRequest, PdfResponse, PdfResult, PdfResults } from "./pdf_worker.ts";

/** The heaviest real pages take a few seconds. */
const PATIENCE_MS = 20_000;

interface Pending {
  resolve(result: PdfResult): void;
  reject(error: Error): void;
}

/** PDFium on another thread, so that it holds up no other answer and can be ended if it hangs. */
export class PdfThread {
  /** Is told why there is no word precision. */
  onTrouble = (remark: string): void => report(`syncline: ${remark}`);
  #script: URL;
  #patience: number;
  #worker: Worker | undefined;
  #pending = new Map<number, Pending>();
  #watchdog: ReturnType<typeof setTimeout> | undefined;
  #lastId = 0;
  #hasEverAnswered = false;
  /** A thread that failed before its first answer, for want of a permission say, would again. */
  #cannotStart = false;

  constructor(
    script: URL = ownModule("./pdf_worker.ts", import.meta),
    patience: number = PATIENCE_MS,
  ) {
    this.#script = script;
    this.#patience = patience;
  }

  /** Starts the thread, which takes a third of a second to be ready. */
  start(): Worker | undefined {
    return this.#cannotStart ? undefined : this.#worker ??= this.#spawn();
  }

  async open(path: string): Promise<OpenPdf> {
    const worker = this.start();
    const ask = <Request extends PdfRequest>(
      request: Request,
    ): Promise<PdfResults[Request["kind"]]> =>
      this.#ask(worker, request) as Promise<PdfResults[Request["kind"]]>;
    const opening = ask({ kind: "open", path });
    const document = this.#lastId;
    return {
      ...await opening,
      glyphs: (page) => ask({ kind: "glyphs", document, page }),
      close: () => void ask({ kind: "close", document }).catch(() => {}),
    };
  }

  /** Ends the thread and all its documents. The next `open` starts another. */
  stop(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#pending.values()) {
      reject(new PdfEngineFault("PDFium was stopped"));
    }
    this.#pending.clear();
    this.#watch();
  }

  #spawn(): Worker {
    const worker = new Worker(this.#script, { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<PdfResponse | string>) =>
      typeof data === "string" ? this.onTrouble(data) : this.#settle(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.onTrouble(`no word precision, because PDFium stopped: ${event.message}`);
      this.#cannotStart = !this.#hasEverAnswered;
      if (this.#worker === worker) this.stop();
    };
    return worker;
  }

  #ask(worker: Worker | undefined, request: PdfRequest): Promise<PdfResult> {
    return new Promise((resolve, reject) => {
      if (!worker || worker !== this.#worker) throw new PdfEngineFault("PDFium is not running");
      this.#pending.set(++this.#lastId, { resolve, reject });
      if (this.#pending.size === 1) this.#watch();
      worker.postMessage({ id: this.#lastId, request });
    });
  }

  #settle(response: PdfResponse): void {
    this.#hasEverAnswered = true;
    const pending = this.#pending.get(response.id);
    this.#pending.delete(response.id);
    this.#watch();
    if ("result" in response) return pending?.resolve(response.result);
    pending?.reject(
      response.isFault ? new PdfEngineFault(response.error) : new Error(response.error),
    );
    if (response.isFault) this.stop();
  }

  /** Gives the oldest request its time. That one is to blame, so it alone is not worth a retry. */
  #watch(): void {
    clearTimeout(this.#watchdog);
    const [oldest] = this.#pending.values();
    if (!oldest) return;
    this.#watchdog = setTimeout(() => {
      oldest.reject(new Error("PDFium took too long"));
      this.stop();
    }, this.#patience);
  }
}
