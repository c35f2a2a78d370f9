// PDFium copies and keeps the data of every picture on a page that it loads, and parses every
// drawing, though we want only the text. It has no switch for that, so it is shown a file in which
// those objects are `null`.

import type { ReadAt } from "./pdf_file.ts";

/** A smaller image may be a glyph of a bitmap font, which takes its box from it. */
const MOST_IMAGE_BYTES = 2 ** 14;

/** A form may hold text that TeX set, but none does on this scale. A plot of many points does. */
const MOST_FORM_BYTES = 2 ** 18;

/** PDFium reads objects through a buffer of 512 bytes. A longer read is of a stream's data. */
const LONGEST_SYNTAX_READ = 512;

/** How far around a read to look for an object's header, and for the end of its dictionary. */
const LOOK_BEHIND = 64;
const LOOK_AHEAD = 2 ** 13;

const OBJECT_START = /[\r\n]\d+ +\d+ +obj\s*(?=<<)/g;
const NULL = new TextEncoder().encode("null ");

/** One character for each byte. */
const singleBytes = new TextDecoder("latin1");

/** Reads a PDF of `size` bytes as if its heavy pictures were not there. Nothing else moves. */
export function withoutHeavyPictures(read: ReadAt, size: number): ReadAt {
  return (into, position) => {
    if (into.length > LONGEST_SYNTAX_READ) return read(into, position);
    const start = Math.max(position - LOOK_BEHIND, 0);
    const around = new Uint8Array(Math.min(position + into.length + LOOK_AHEAD, size) - start);
    read(around, start);
    const [from, to] = [position - start, position - start + into.length];
    const text = singleBytes.decode(around);
    for (const { index, 0: header } of text.slice(0, to + "<<".length).matchAll(OBJECT_START)) {
      const body = index + header.length;
      if (isHeavyPicture(entriesOfStream(text.slice(body)))) around.set(NULL, body);
    }
    into.set(around.subarray(from, to));
  };
}

function isHeavyPicture(entries: string): boolean {
  const [, subtype] = /\/Subtype\s*\/(\w+)/.exec(entries) ?? [];
  const [, length, reference] = /\/Length\s+(\d+)(\s+\d+\s+R)?/.exec(entries) ?? [];
  // A writer puts the length in a later object when the data is too long to hold and measure.
  if (subtype === "Image") return reference !== undefined || Number(length) > MOST_IMAGE_BYTES;
  return subtype === "Form" && reference === undefined && Number(length) > MOST_FORM_BYTES;
}

/** The dictionary that starts `text`, less its strings and inner dictionaries, if it is a stream's. */
function entriesOfStream(text: string): string {
  let entries = "";
  let depth = 0;
  let end = 0;
  for (const { index, 0: token } of text.matchAll(/<<|>>|<[^<>]*>|\((?:\\[^]|[^\\)])*\)/g)) {
    if (depth === 1) entries += `${text.slice(end, index)} `;
    end = index + token.length;
    if (token === "<<") depth++;
    if (token === ">>" && --depth === 0) return /^\s*stream/.test(text.slice(end)) ? entries : "";
  }
  return "";
}
