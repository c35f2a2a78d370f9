import { denoDisk } from "../deno/disk.ts";
import { denoHost } from "../deno/host.ts";
import { PdfThread } from "../deno/pdf_thread.ts";
import { Build } from "../document/build.ts";
import { checkForwardQuery, checkInverseQuery } from "../document/query.ts";
import { Answerer } from "../document/answerer.ts";
import type { Focus } from "../format/parse.ts";
import { OutOfFocus } from "../format/section.ts";
import { focusOnLine, focusOnPage } from "../index/focus.ts";
import { regularFile } from "../paths/disk.ts";
import type { DocumentParams, ForwardParams, InverseParams } from "../protocol/messages.ts";
import { callerOf } from "../protocol/params.ts";
import type { Ask } from "./question.ts";

/** Answers in this process, through the same `Answerer` as the daemon. All questions are on one document. */
export function directAsker(onTrouble: (remark: string) => void): Ask {
  const pdfium = new PdfThread();
  pdfium.onTrouble = onTrouble;
  const host = denoHost((path) => pdfium.open(path));
  let build: Build | undefined;

  async function withAnswerer<T>(
    params: DocumentParams,
    refines: boolean,
    focus: Focus | undefined,
    use: (answerer: Answerer) => T | Promise<T>,
  ): Promise<T> {
    const caller = callerOf(denoDisk, params);
    const located = caller.target.locateOrThrow();
    // PDFium starts on its own thread while the data inflates on this one.
    if (refines && regularFile(denoDisk, caller.target.pdf)) pdfium.start();
    build ??= await Build.load(host, located, { focus });
    try {
      return await use(new Answerer(build, caller, false));
    } catch (error) {
      if (!(error instanceof OutOfFocus)) throw error;
      build = undefined;
      return await withAnswerer(params, refines, undefined, use);
    }
  }

  const answers = {
    forward(params: ForwardParams): Promise<unknown> {
      checkForwardQuery(params);
      return withAnswerer(
        params,
        params.refine !== false,
        focusOnLine(params),
        (answerer) => answerer.forward(params),
      );
    },
    inverse(params: InverseParams): Promise<unknown> {
      checkInverseQuery(params);
      return withAnswerer(
        params,
        params.refine !== false,
        focusOnPage(params),
        (answerer) => answerer.inverse(params),
      );
    },
    info: (params: DocumentParams): Promise<unknown> =>
      withAnswerer(params, false, undefined, (answerer) => answerer.info()),
  };
  return ((method, params) => answers[method](params as ForwardParams & InverseParams)) as Ask;
}
