import assert from "node:assert/strict";
import { PdfThread } from "../../src/deno/pdf_thread.ts";
import { Build } from "../../src/document/build.ts";
import { nodeHost } from "../../src/library/node_host.ts";
import { Answerer } from "../../src/document/answerer.ts";
import { callerOf } from "../../src/protocol/params.ts";
import { PdfEngineFault } from "../../src/pdf/glyphs.ts";
import { middleOf } from "../support/pdf_words.ts";
import { Folder, wordOf } from "../support/project.ts";

const CLICK = middleOf(wordOf("pdflatex", "moon"));

/** A build whose every use of a file or of PDFium is logged. The first `faults` pages fail. */
async function observed(folder: Folder, faults = 0) {
  const log: string[] = [];
  const disk = {
    ...nodeHost.disk,
    open: (path: string) => (log.push(`read ${path.split(".").at(-1)}`), nodeHost.disk.open(path)),
  };
  async function openPdf(path: string) {
    log.push("open pdf");
    const pdf = await nodeHost.openPdf(path);
    return {
      ...pdf,
      glyphs: (page: number) =>
        faults-- > 0
          ? Promise.reject(new PdfEngineFault())
          : (log.push(`page ${page}`), pdf.glyphs(page)),
      close: () => (log.push("close pdf"), pdf.close()),
    };
  }
  const caller = callerOf(disk, { output: folder.path("paper.pdf") });
  const build = await Build.load({ ...nodeHost, disk, openPdf }, caller.target.locate()!);
  log.length = 0;
  return { log, build, answerer: new Answerer(build, caller, false) };
}

Deno.test("files are opened only when needed, once, and the PDF is freed with the build", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const { log, build, answerer } = await observed(folder);
  await answerer.inverse({ ...CLICK, refine: false });
  await answerer.forward({ input: "paper.tex", line: 12, column: 5, refine: false });
  assert.deepEqual(log, []);

  await answerer.inverse(CLICK);
  await answerer.forward({ input: "paper.tex", line: 13, column: 2 });
  build.close();
  await new Promise((resolve) => setTimeout(resolve));
  assert.deepEqual(log, ["open pdf", "page 1", "read tex", "read tex", "close pdf"]);
});

Deno.test("one fault in PDFium is retried, and a lasting one gives the records' answer", async () => {
  using folder = new Folder().addFixture("pdflatex");
  assert.equal(
    (await (await observed(folder, 1)).answerer.inverse(CLICK)).matches[0].precision,
    "word",
  );
  assert.equal(
    (await (await observed(folder, 99)).answerer.inverse(CLICK)).matches[0].precision,
    "line",
  );
});

Deno.test("a PDF thread that hangs or dies is replaced", async () => {
  using folder = new Folder();
  const script = folder.write(
    "worker.js",
    `onmessage = ({ data: { id, request: { path } } }) => {
    while (path === "hang");
    if (path === "die") throw new Error("on purpose");
    postMessage({ id, result: { pageCount: 7 } });
  };`,
  );
  const thread = new PdfThread(new URL(`file://${script}`), 1500);
  await assert.rejects(thread.open("hang"), /took too long/);
  await thread.open("fine");
  await assert.rejects(thread.open("die"), PdfEngineFault);
  assert.equal((await thread.open("fine")).pageCount, 7);
  thread.stop();
});
