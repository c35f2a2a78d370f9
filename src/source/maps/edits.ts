import type { Buffers, BufferText } from "../buffers.ts";
import { SourceText } from "../source_text.ts";
import type { Source } from "../sources.ts";
import { matchTexts } from "./match_texts.ts";
import { TextMap } from "./text_map.ts";

/** A map lasts as long as both of its texts do. */
const maps = new WeakMap<BufferText | SourceText, WeakMap<SourceText, TextMap | undefined>>();

/**
 * The map from the text that pages are aligned with to the one that a client has now, in a buffer
 * or else on disk. It is `undefined` if the two are the same.
 */
export function editsOf(source: Source, buffers: Buffers | undefined): TextMap | undefined {
  const before = source.text();
  const now = source.bufferIn(buffers) ?? source.savedText();
  if (!before || !now || now === before) return undefined;
  const known = maps.get(now) ?? new WeakMap();
  maps.set(now, known);
  if (!known.has(before)) {
    const after = now instanceof SourceText ? now : new SourceText(now.text.replace(/^\ufeff/, ""));
    const map = sameLines(before.text, after.text)
      ? undefined
      : new TextMap(before, after, matchTexts(before.text, after.text));
    known.set(before, map);
  }
  return known.get(before);
}

/** Editors have their own line ends, and may add a last one. */
function sameLines(a: string, b: string): boolean {
  const plain = (text: string): string =>
    (text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text).replace(/\n$/, "");
  return plain(a) === plain(b);
}
