import type { ReadAt } from "./pdf_file.ts";
import type { Pdfium } from "./pdfium_module.ts";

/** `FPDF_FILEACCESS`: the file's length, a function that reads a block, and an argument for it. */
const FILE_ACCESS_FIELDS = 3;

/** A document inside PDFium, which asks for the bytes that it needs as it goes. */
export class PdfiumDocument {
  /** PDFium keeps each object that it has read, so this is about the memory that it takes. */
  bytesRead = 0;
  #engine: Pdfium;
  #handle = 0;
  #access: number;
  #getBlock: number;
  #read: ReadAt | undefined;

  constructor(engine: Pdfium, size: number) {
    const { pdfium } = engine;
    this.#engine = engine;
    this.#getBlock = pdfium.addFunction(
      (_: number, position: number, to: number, count: number) => {
        // WebAssembly passes every integer as signed.
        const [start, length] = [to >>> 0, count >>> 0];
        this.#read!(pdfium.HEAPU8.subarray(start, start + length), position >>> 0);
        this.bytesRead += length;
        return 1;
      },
      "iiiii",
    );
    this.#access = pdfium.wasmExports.malloc(4 * FILE_ACCESS_FIELDS) >>> 0;
    new Uint32Array(pdfium.HEAPU8.buffer, this.#access).set([size, this.#getBlock, 0]);
  }

  /** Lends PDFium's handle to `use`. Gives `undefined` if the file is damaged or encrypted. */
  with<T>(read: ReadAt, use: (handle: number) => T): T | undefined {
    this.#read = read;
    this.#handle ||= this.#engine.FPDF_LoadCustomDocument(this.#access, "");
    return this.#handle === 0 ? undefined : use(this.#handle);
  }

  close(): void {
    const { pdfium } = this.#engine;
    this.#engine.FPDF_CloseDocument(this.#handle);
    pdfium.wasmExports.free(this.#access);
    pdfium.removeFunction(this.#getBlock);
  }
}
