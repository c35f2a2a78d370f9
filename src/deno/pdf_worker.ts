// Runs PDFium on a thread of its own, for `PdfThread`.

import { messageOf } from "../error.ts";
import { type Glyphs, type OpenPdf, PdfEngineFault } from "../pdf/glyphs.ts";
import { openPdf, startPdfium } from "../pdf/pdfium.ts";

/** The `id` of an `open` request names the document in later ones. */
export type PdfRequest =
  | { kind: "open"; path: string }
  | { kind: "glyphs"; document: number; page: number }
  | { kind: "close"; document: number };

/** What each kind of request gives. */
export interface PdfResults {
  open: { pageCount: number; byteLength: number };
  glyphs: Glyphs;
  close: boolean;
}

export type PdfResult = PdfResults[keyof PdfResults];

export type PdfResponse =
  | { id: number; result: PdfResult }
  | { id: number; error: string; isFault: boolean };

const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
const documents = new Map<number, OpenPdf>();

async function answer(id: number, request: PdfRequest): Promise<PdfResult> {
  if (request.kind === "glyphs") return await documents.get(request.document)!.glyphs(request.page);
  if (request.kind === "close") {
    documents.get(request.document)?.close();
    return documents.delete(request.document);
  }
  const pdf = await openPdf(request.path);
  documents.set(id, pdf);
  return { pageCount: pdf.pageCount, byteLength: pdf.byteLength };
}

scope.onmessage = async (
  { data: { id, request } }: MessageEvent<{ id: number; request: PdfRequest }>,
) => {
  const response: PdfResponse = await answer(id, request).then(
    (result) => ({ id, result }),
    (error) => ({ id, error: messageOf(error), isFault: error instanceof PdfEngineFault }),
  );
  scope.postMessage(response);
};

// A failure to load is every `open` request's answer, and is remarked on once.
startPdfium((remark) => scope.postMessage(remark)).catch(() => {});
