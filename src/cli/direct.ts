import { denoDisk } from "../deno/disk.ts";
import { PdfThread } from "../deno/pdf_thread.ts";
import { Build } from "../document/build.ts";
import { checkForwardQuery, checkInverseQuery } from "../document/query.ts";
import { type Caller, View } from "../document/view.ts";
import { regularFile } from "../paths/disk.ts";
import type { DocumentParams, ForwardParams, InverseParams } from "../protocol/messages.ts";
import { callerOf } from "../protocol/params.ts";
import type { Ask } from "./ask.ts";

/** Answers in this process, through the same `View` as the daemon. One document is loaded, once. */
export function directAsker(): Ask {
  const pdfium = new PdfThread();
  const host = { disk: denoDisk, openPdf: (path: string) => pdfium.open(path) };
  let build: Build | undefined;

  async function viewOf(params: DocumentParams, refines: boolean, oneOff: boolean): Promise<View> {
    const caller: Caller = callerOf(denoDisk, params);
    const located = build?.located ?? caller.target.locate();
    if (!located) throw caller.target.notFound();
    // PDFium starts on its own thread while the data inflates on this one.
    if (refines && regularFile(denoDisk, caller.target.pdf)) pdfium.start();
    build ??= await Build.load(host, located, { oneOff });
    return new View(build, caller, false);
  }

  const answers = {
    async forward(params: ForwardParams): Promise<unknown> {
      checkForwardQuery(params);
      return await (await viewOf(params, params.refine !== false, true)).forward(params);
    },
    async inverse(params: InverseParams): Promise<unknown> {
      checkInverseQuery(params);
      return await (await viewOf(params, params.refine !== false, true)).inverse(params);
    },
    async info(params: DocumentParams): Promise<unknown> {
      return (await viewOf(params, false, false)).info();
    },
  };
  return ((method, params) => answers[method](params as ForwardParams & InverseParams)) as Ask;
}
