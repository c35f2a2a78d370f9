import assert from "node:assert/strict";
import { quietly } from "../../src/paths/disk.ts";
import { withoutHeavyPictures } from "../../src/pdf/heavy_pictures.ts";
import { PdfFile } from "../../src/pdf/pdf_file.ts";
import { openPdf, startPdfium } from "../../src/pdf/pdfium.ts";
import { binary, Folder } from "../support/project.ts";
import { pdfOf } from "../support/synthetic_pdf.ts";

const IMAGE =
  "/Type/XObject/Subtype/Image/Width 1/Height 1/BitsPerComponent 8/ColorSpace/DeviceGray";
const FORM = "/Subtype/Form/BBox[0 0 600 600]";

const image = (bytes: number) => ({ entries: IMAGE, data: "x".repeat(bytes) });
const form = (bytes: number) => ({
  entries: FORM,
  data: "BT /F 10 Tf 9 9 Td (axis) Tj ET".padEnd(bytes),
});

async function textOf(pdf: Awaited<ReturnType<typeof openPdf>>, page: number) {
  return String.fromCodePoint(...(await pdf.glyphs(page)).codePoints);
}

Deno.test("PDFium's memory does not grow with the pictures of the pages that it has read", async () => {
  using folder = new Folder();
  const heavy = [image(2e7), { ...image(2e7), hasIndirectLength: true }, form(2e7)];
  const pictures = [...heavy, ...Array(250).fill(form(2e5))];
  const path = folder.write(
    "a.pdf",
    pdfOf(pictures.map((picture, at) => ({ text: `p${at}`, picture }))),
  );
  const { pdfium } = await startPdfium();
  const before = pdfium.HEAPU8.length;
  const pdf = await openPdf(path);
  for (const at of pictures.keys()) {
    assert.equal(await textOf(pdf, at + 1), at < heavy.length ? `p${at}` : `p${at}axis`);
  }
  pdf.close();
  assert(
    pdfium.HEAPU8.length - before < 1e7 && pdf.byteLength < 1e7,
    `${pdfium.HEAPU8.length - before}`,
  );
});

Deno.test("a small PDF outlives its file, and a large one never reads the next", async () => {
  using folder = new Folder();
  const version = (text: string, bytes: number) => pdfOf([{ text, picture: image(bytes) }]);
  const small = await openPdf(folder.write("small.pdf", version("old", 1e6)));
  const large = await openPdf(folder.write("large.pdf", version("old", 2e7)));
  assert.equal(await textOf(large, 1), "old");
  folder.write("small.pdf", version("new", 1e6));
  folder.write("large.pdf", version("new", 2e7));
  assert.equal(await textOf(small, 1), "old");
  await assert.rejects(large.glyphs(1), /replaced/);
  small.close();
  large.close();
});

Deno.test("what was read while the file was being written over is refused", () => {
  using folder = new Folder();
  const changes = [() => folder.writeOld("a.pdf", "new text"), () => folder.write("a.pdf", "")];
  for (const change of changes) {
    const file = new PdfFile(folder.write("a.pdf", "old text"), 0);
    assert.throws(
      () => file.lend((read) => (change(), read(new Uint8Array(8), 0))),
      /replaced|cut short/,
    );
  }
});

Deno.test({
  name: "a large PDF's file is not held between pages",
  ignore: Deno.build.os !== "linux",
  async fn() {
    using folder = new Folder();
    const path = folder.write("a.pdf", pdfOf([{ text: "a", picture: image(2e7) }]));
    const isHeld = () =>
      [...Deno.readDirSync("/proc/self/fd")].some(({ name }) =>
        quietly(() => Deno.readLinkSync(`/proc/self/fd/${name}`)) === path
      );
    const pdf = await openPdf(path);
    await pdf.glyphs(1);
    assert.deepEqual([isHeld(), new PdfFile(path, 0).lend(isHeld)], [false, true]);
    pdf.close();
  },
});

Deno.test("only heavy pictures are hidden, wherever a read begins and ends", () => {
  const dictionaries: [string, isHidden: boolean][] = [
    ["<<\n/Type /XObject\n/Subtype /Image\n/Length 99999     \n>>\nstream", true],
    [
      "<</Length 99999/ColorSpace[/Indexed/DeviceRGB 0<00ff00>]/A<</B<0a>>>/Subtype/Image>>stream",
      true,
    ],
    [
      "<</Subtype/Form/PTEX.FileName(a\\)>>.pdf)/Resources<</Length 1>>/Length 999999>>\r\nstream",
      true,
    ],
    [`<</Resources<<${"/Font 1 0 R".repeat(300)}>>/Subtype/Form/Length 999999>>stream`, true],
    ["<</Subtype/Image/Length 9 0 R>>stream", true],
    ["<</Subtype/Image/Length 900>>stream", false],
    ["<</Subtype/Form/Length 999999 0 R>>stream", false],
    ["<</Subtype/Form/PieceInfo<</Subtype/Image>>/Length 99999>>stream", false],
    ["<</Subtype/Type1C/Title(/Subtype/Image)/Length 999999>>stream", false],
    ["<</Subtype/Image/Length 999999>>endobj", false],
  ];
  for (const [dictionary, isHidden] of dictionaries) {
    const text = `%PDF-1.4\n12 0 obj\n${dictionary}\n\x80\xff`;
    const expected = binary(isHidden ? text.replace(/<<.../s, "null ") : text);
    const bytes = binary(text);
    const read = withoutHeavyPictures(
      (into, at) => into.set(bytes.subarray(at, at + into.length)),
      bytes.length,
    );
    for (const step of [1, 7, 512]) {
      const seen = new Uint8Array(bytes.length);
      for (let at = 0; at < bytes.length; at += step) read(seen.subarray(at, at + step), at);
      assert.deepEqual(seen, expected, dictionary);
    }
  }
});
