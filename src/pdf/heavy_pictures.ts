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

/** How many bytes to look at. An object with a longer header or dictionary is left as it is. */
const LONGEST_HEADER = 64;
const USUAL_DICTIONARY = 2 ** 8;
const LONGEST_DICTIONARY = 2 ** 14;

const HEADER = /[\r\n]\d+ +\d+ +obj\s*(?=<<)/g;
const NULL = new TextEncoder().encode("null ");

/** One character for each byte. */
const singleBytes = new TextDecoder("latin1");

/** Reads a PDF of `size` bytes as if its heavy pictures were not there. Nothing else moves. */
export function withoutHeavyPictures(read: ReadAt, size: number): ReadAt {
  function textAt(position: number, length: number): string {
    const bytes = new Uint8Array(Math.min(length, size - position));
    read(bytes, position);
    return singleBytes.decode(bytes);
  }

  function dictionaryAt(position: number): string {
    const text = textAt(position, USUAL_DICTIONARY);
    return />>\s*(stream|endobj)/.test(text) ? text : textAt(position, LONGEST_DICTIONARY);
  }

  return (into, position) => {
    read(into, position);
    if (into.length > LONGEST_SYNTAX_READ) return;
    const start = Math.max(position - LONGEST_HEADER, 0);
    const around = textAt(start, position - start + into.length + "<<".length);
    for (const { index, 0: header } of around.matchAll(HEADER)) {
      const body = start + index + header.length;
      if (!isHeavyPicture(entriesOfStream(dictionaryAt(body)))) continue;
      // A typed array ignores what falls outside it.
      NULL.forEach((byte, offset) => into[body + offset - position] = byte);
    }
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
