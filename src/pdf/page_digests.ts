// PDFium cannot say whether a page has changed without doing most of the work of reading it. This
// looks at a file's objects as plain text, which is enough to tell that a page has not.

import { Buffer } from "node:buffer";
import { hash } from "node:crypto";
import { inflateSync } from "node:zlib";

interface PdfObject {
  /** Its text, without the data of a stream. */
  text: string;
  data?: Uint8Array;
}

const START = /(\d+)\s+\d+\s+obj\b/g;
const END = /endobj|stream\r?\n/g;
const REFERENCE = /(\d+)\s+\d+\s+R\b/g;

/** Links, the page tree and sizes in bytes, none of which changes a page's text. */
const IGNORED =
  /\/(?:Annots|B|Kids)\s*\[[^\]]*\]|\/(?:Annots|B|Parent|Count|Length)\s+\d+(?:\s+\d+\s+R\b)?/g;

/** Real pages are a few objects deep. Anything deeper may be a circle. */
const DEEPEST = 32;
const MOST_INFLATED_BYTES = 2 ** 26;

/**
 * A digest for each page of a PDF, which is the same in another build only if the page draws the
 * same. Throws if the file is not as TeX's drivers write it.
 */
export function pageDigests(bytes: Uint8Array): string[] {
  const objects = objectsOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const digests = new Map<string, string>();
  const objectAt = (number: string | undefined, depth: number): PdfObject => {
    const object = objects.get(number ?? "");
    if (!object || depth > DEEPEST) throw new Error(`object ${number} cannot be followed`);
    return object;
  };

  function digestOf(number: string, depth: number): string {
    let digest = digests.get(number);
    if (digest !== undefined) return digest;
    const { text, data } = objectAt(number, depth);
    // A font holds the glyphs of the whole document, and changes when any page uses a new one.
    const font = /\/BaseFont\s*\/(?:[A-Z]{6}\+)?([^\s/>]+)/.exec(text)?.[1];
    const isImage = /\/Subtype\s*\/Image\b/.test(text);
    digest = font ?? (isImage ? "image" : hash(
      "sha1",
      text.replace(IGNORED, "").replace(REFERENCE, (_, other) => digestOf(other, depth + 1)) +
        (data ? hash("sha1", data) : ""),
    ));
    digests.set(number, digest);
    return digest;
  }

  const seen = new Set<string>();
  /** A page inherits from the nodes above it. */
  function pagesUnder(number: string, inherited: string, depth: number): string[] {
    if (seen.has(number)) throw new Error("the page tree is no tree");
    seen.add(number);
    const { text } = objectAt(number, depth);
    const kids = /\/Kids\s*\[([^\]]*)\]/.exec(text)?.[1];
    if (kids === undefined) return [inherited + digestOf(number, depth)];
    const own = /\/(?:Resources|MediaBox|CropBox)/.test(text) ? digestOf(number, depth) : "";
    return [...kids.matchAll(REFERENCE)].flatMap(([, kid]) =>
      pagesUnder(kid, inherited + own, depth + 1)
    );
  }

  const catalog = [...objects.values()].findLast(({ text }) => /\/Type\s*\/Catalog\b/.test(text));
  return pagesUnder(/\/Pages\s+(\d+)/.exec(catalog?.text ?? "")?.[1] ?? "", "", 0);
}

/** By their numbers. A later object of a number replaces an earlier one. */
function objectsOf(file: Buffer): Map<string, PdfObject> {
  const objects = new Map<string, PdfObject>();
  const whole = file.toString("latin1");
  START.lastIndex = 0;
  for (let start = START.exec(whole); start; start = START.exec(whole)) {
    END.lastIndex = START.lastIndex;
    const end = END.exec(whole);
    if (!end) break;
    const object: PdfObject = { text: whole.slice(START.lastIndex, end.index) };
    objects.set(start[1], object);
    START.lastIndex = END.lastIndex;
    if (end[0] === "endobj") continue;
    const length = Number(/\/Length\s+(\d+)(?![\d\s]*R)/.exec(object.text)?.[1] ?? 0);
    const dataEnd = whole.indexOf("endstream", END.lastIndex + length);
    if (dataEnd < 0) break;
    object.data = file.subarray(END.lastIndex, START.lastIndex = dataEnd);
    if (/\/Type\s*\/ObjStm\b/.test(object.text)) unpack(object, objects);
  }
  return objects;
}

/** An object stream starts with the numbers and the offsets of its objects. */
function unpack({ text, data }: PdfObject, objects: Map<string, PdfObject>): void {
  const packed = text.includes("/FlateDecode")
    ? inflateSync(data!, { maxOutputLength: MOST_INFLATED_BYTES })
    : Buffer.from(data!);
  const content = packed.toString("latin1");
  const first = Number(/\/First\s+(\d+)/.exec(text)?.[1]);
  const index = content.slice(0, first).trim().split(/\s+/);
  for (let at = 0; at < index.length; at += 2) {
    const end = at + 3 < index.length ? first + Number(index[at + 3]) : content.length;
    objects.set(index[at], { text: content.slice(first + Number(index[at + 1]), end) });
  }
}
