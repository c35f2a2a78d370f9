// What a document loads on its first word-precise query.

import { PdfText, type PdfVersion } from "../align/pdf_text.ts";
import type { Content } from "../index/content.ts";
import { Copies } from "../source/origins/copies.ts";
import { Lineage } from "../source/origins/lineage.ts";
import { decoderOf } from "../source/read_source.ts";
import type { Sources } from "../source/sources.ts";
import { Translator } from "../source/translator.ts";
import type { Caller } from "./caller.ts";
import type { Refinement } from "./refinement.ts";

export { pageAnswers } from "./page_answers.ts";
export { refinedForward } from "./refined_forward.ts";
export { refinedInverse } from "./refined_inverse.ts";

/** Its digests need `node:crypto`, which no query should wait for. */
export function loadSurvey(): Promise<typeof import("./survey.ts")> {
  return import("./survey.ts");
}

/** What a project's word-precise queries share. */
export class Refiner {
  #content: Content;
  #sources: Sources;
  #copies: Copies;
  #lineage: Lineage;

  /** `synctex` is the SyncTeX file's path. */
  constructor(content: Content, sources: Sources, synctex: string) {
    sources.decode = decoderOf(sources);
    this.#content = content;
    this.#sources = sources;
    this.#copies = new Copies(content, sources, synctex);
    this.#lineage = new Lineage(sources, this.#copies);
  }

  pdfText(file: PdfVersion): PdfText {
    return new PdfText(this.#content, this.#sources, this.#copies, file);
  }

  refinementFor({ origins = [], buffers }: Caller, pdf: PdfText | undefined): Refinement {
    const translator = new Translator(this.#lineage, origins, buffers);
    return {
      content: this.#content,
      sources: this.#sources,
      copies: this.#copies,
      translator,
      pdf,
    };
  }
}
