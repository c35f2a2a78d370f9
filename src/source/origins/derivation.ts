import { matchTexts } from "../maps/match_texts.ts";
import { type Block, TextMap } from "../maps/text_map.ts";
import type { SourceText } from "../source_text.ts";
import type { Source } from "../sources.ts";
import { Use } from "../tex/reading.ts";

/** A file that another may have been made from. */
export interface Derivation {
  original: Source;
  /** The map from the generated text to the original's, unless the two turn out to be unrelated. */
  mapOf(generated: SourceText, original: SourceText): TextMap | undefined;
}

export interface GeneratedOptions {
  /** The parts to compare. Default: all with all. */
  scopes?: Block[];
  blocks?: Block[];
}

/** Matches a generated text with its original. `blocks` say which parts belong together. */
export function matchGenerated(
  generated: SourceText,
  original: SourceText,
  { scopes, blocks }: GeneratedOptions = {},
): TextMap {
  const { uses } = generated.read();
  const isHidden = (offset: number): boolean => uses[offset] === Use.Hidden;
  const segments = (scopes ?? [undefined]).flatMap((scope) =>
    matchTexts(generated.text, original.text, { scope, isHidden })
  );
  return new TextMap(generated, original, segments, blocks);
}
