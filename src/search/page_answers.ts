import type { Attributions } from "../align/alignment.ts";
import { isMargin } from "../align/clues.ts";
import type { Drift } from "../align/drift.ts";
import { isEcho, type PageText } from "../align/page_text.ts";
import type { Excerpt } from "../align/region.ts";
import { SyncTexError } from "../error.ts";
import { searchInverse } from "../index/inverse.ts";
import { Field, Role, type Spans } from "../index/spans.ts";
import { isTurned } from "../index/turned_boxes.ts";
import type { Source } from "../source/sources.ts";
import { lineOf, type Spot, spotOnLine } from "../source/translator.ts";
import type { Window } from "../source/window.ts";
import { hitBeside, spotOfHit } from "./click_search.ts";
import { type Label, linesOfLabel, type SearchContext } from "./context.ts";
import { rowsOfLine, tallPieces, tokensToShow } from "./page_rectangles.ts";
import { type PageWord, wordsOf } from "./page_words.ts";
import {
  type Grounds,
  type PageAnswers,
  type PlacedLine,
  type PlacedSpan,
  type PlacedWord,
  Reason,
  type SourceLine,
} from "./placed_word.ts";

/** What every click on a page would be told. `spell` turns the disk's paths into the caller's. */
export async function pageAnswers(
  context: SearchContext,
  page: number,
  spell: (path: string) => string,
): Promise<PageAnswers> {
  const { stored, pdf } = context;
  if (!pdf) throw new SyncTexError("other-build", "the PDF is of another build");
  // The sources are read while PDFium starts.
  await Promise.all([pdf.opened(), stored.read().then(() => stored.catalogue())]);
  const text = await pdf.pageOnce(page);
  const [near, aligned] = [await text?.aligned("near"), await text?.aligned("far")];

  const placer = new Placer(context, page, aligned?.drift, spell);
  const { words, lines } = text && aligned
    ? placer.text(text, aligned.attributions, near!.attributions)
    : { words: [], lines: [] };
  return {
    page,
    glyphs: text?.glyphs ?? { geometry: new Float32Array() },
    words,
    lines,
    spans: placer.spans(),
    shipout: placer.shipout(),
    isOfAnotherBuild: aligned?.isOfAnotherBuild ?? false,
    grounds: aligned && !aligned.isOfAnotherBuild
      ? groundsOf(aligned.excerpts, placer.labelled())
      : undefined,
  };
}

function groundsOf(excerpts: Excerpt[], labelled: Source[]): Grounds {
  const grounds: Grounds = new Map(labelled.map(({ path }) => [path, []]));
  for (const { source: { path }, text, from, to } of excerpts) {
    if (!grounds.has(path)) grounds.set(path, []);
    // With the line after, since two excerpts are read as one if the lines between them go.
    grounds.get(path)!.push([text.lineAt(from), text.lineAt(to)]);
  }
  return grounds;
}

/** The records' answer for a label. */
interface Labelled {
  window: Window;
  source: SourceLine;
  further: number;
}

/** Carries what is known of one page to the lines that the author edits. */
class Placer {
  #context: SearchContext;
  #page: number;
  #spans: Spans;
  #drift: Drift | undefined;
  #spell: (path: string) => string;
  #lines = new Map<string, Map<number, SourceLine>>();
  #labels = new Map<string, Labelled>();

  constructor(
    context: SearchContext,
    page: number,
    drift: Drift | undefined,
    spell: (path: string) => string,
  ) {
    this.#context = context;
    this.#page = page;
    this.#spans = context.content.spans(page)!;
    this.#drift = drift;
    this.#spell = spell;
  }

  /** `near` has what the labels alone explain, where a forward search looks first. */
  text(
    text: PageText,
    attributions: Attributions,
    near: Attributions,
  ): Pick<PageAnswers, "words" | "lines"> {
    const tokensOf = new Map<SourceLine, number[]>();
    const found = wordsOf(text, attributions);
    found.forEach((word, index) => {
      this.#answer(text, attributions, word);
      if (!word.source || !word.attribution) return;
      let tokens = tokensOf.get(word.source);
      if (!tokens) tokensOf.set(word.source, tokens = []);
      // A token may hold several words, and a command's output is one word of several tokens.
      const end = Math.max(found[index + 1]?.token ?? text.tokens.length, word.token + 1);
      for (let token = word.token; token < end; token++) {
        if (token !== tokens.at(-1)) tokens.push(token);
      }
    });
    const lines = [...tokensOf].map(([source, tokens]): PlacedLine => {
      const shown = tokensToShow(text, attributions, tokens);
      const reason = isEcho(text, attributions, shown[0])
        ? Reason.Echo
        : shown.some((token) => near[token]?.offsets[0] === attributions[token]!.offsets[0])
        ? Reason.Text
        : Reason.SavedText;
      const rows = [...rowsOfLine(text, attributions, shown), ...tallPieces(text, shown)];
      return { source, reason, rows };
    });
    return { words: found.filter((word): word is PageWord & PlacedWord => !!word.source), lines };
  }

  spans(): PlacedSpan[] {
    const spans = this.#spans;
    const { scale, x, y } = spans.engine;
    return spans.all().map((span) => {
      const { source, further } = this.#ofSpan(span);
      return {
        left: x + scale * spans.get(span, Field.Left),
        right: x + scale * spans.get(span, Field.Right),
        top: y + scale * spans.get(span, Field.Top),
        bottom: y + scale * spans.get(span, Field.Bottom),
        baseline: y +
          scale * spans.get(span, isTurned(spans, span) ? Field.Bottom : Field.Baseline),
        source,
        further,
        role: spans.get(span, Field.Role),
        rowLeft: x + scale * spans.get(span, Field.RowLeft),
        rowRight: x + scale * spans.get(span, Field.RowRight),
      };
    });
  }

  shipout(): SourceLine | undefined {
    const { tag, line } = this.#spans.shipout;
    if (!this.#context.content.file.inputs.has(tag) || line < 1) return undefined;
    return this.#ofLabel({ tag, line, until: line }).source;
  }

  labelled(): Source[] {
    return [...this.#labels.values()].map(({ window }) => window.source);
  }

  /** The steps of `searchTextInverse` for a click on a word. */
  #answer(text: PageText, attributions: Attributions, word: PageWord): void {
    const { token, attribution, offset } = word;
    word.role = roleOf(text, attributions, token);
    if (attribution) {
      const { source, text, evidence } = attribution;
      const spot = this.#toAuthor(spotOnLine(source, text, text.lineAt(offset), offset));
      const isExact = evidence === "exact" && !spot.isStandIn;
      if (isExact) word.column = spot.text.columnAt(spot.character!, "utf-32");
      word.source = this.#lineOf(spot);
      return;
    }

    const { left, right, top, bottom } = word;
    const hit = searchInverse(this.#spans, (left + right) / 2, (top + bottom) / 2);
    const labelled = hit && this.#ofSpan(hit.span);
    const beside = hitBeside(text, attributions, token, labelled?.window, true);
    word.source = beside ? this.#lineOf(this.#toAuthor(spotOfHit(beside))) : labelled?.source;
  }

  #ofSpan(span: number): Labelled {
    const spans = this.#spans;
    return this.#ofLabel({
      tag: spans.get(span, Field.Tag),
      line: spans.get(span, Field.Line),
      until: spans.get(span, Field.Until),
    });
  }

  #ofLabel(label: Label): Labelled {
    const key = `${label.tag},${label.line},${label.until}`;
    let found = this.#labels.get(key);
    if (found) return found;
    const window = linesOfLabel(this.#context, label, this.#page, this.#drift);
    const { source, line, until, isStandIn } = window;
    const text = source.text();
    found = {
      window,
      source: text && line <= text.lineCount
        ? this.#lineOf(this.#toAuthor(spotOnLine(source, text, line)))
        : this.#line(source.path, line),
      further: isStandIn ? 0 : until - line,
    };
    this.#labels.set(key, found);
    return found;
  }

  #toAuthor(spot: Spot): Spot {
    return this.#context.translator.toAuthor(spot);
  }

  #lineOf(spot: Spot): SourceLine {
    return this.#line(spot.source.path, lineOf(spot));
  }

  #line(path: string, line: number): SourceLine {
    const input = this.#spell(path);
    let lines = this.#lines.get(input);
    if (!lines) this.#lines.set(input, lines = new Map());
    let found = lines.get(line);
    if (!found) lines.set(line, found = { input, line });
    return found;
  }
}

/** A sharpened file tells a later alignment what the engine's records told this one. */
function roleOf(text: PageText, attributions: Attributions, token: number): number {
  const clue = text.clues[token];
  if (clue.kind === "foreign" && !attributions[token]) return Role.Graphic;
  if (!isEcho(text, attributions, token)) return Role.Text;
  return isMargin(clue) ? Role.Furniture : Role.Echo;
}
