import { NO_SHIFT } from "../align/registration.ts";
import { SyncTexError } from "../error.ts";
import { Field } from "../index/spans.ts";
import { isTurned } from "../index/turned_boxes.ts";
import { readAll } from "../source/read_source.ts";
import { lineOf, spotOnLine, type Translator } from "../source/translator.ts";
import { type Label, linesOfLabel, type SearchContext } from "./context.ts";
import { type PageWord, wordsOf } from "./page_words.ts";
import type { PageAnswers, PlacedSpan, PlacedWord, SourceLine } from "./placed_word.ts";

/** What every click on a page would be told. `spell` turns the disk's paths into the caller's. */
export async function pageAnswers(
  context: SearchContext,
  page: number,
  spell: (path: string) => string,
): Promise<PageAnswers> {
  const { content, copies, translator, pdf } = context;
  if (!pdf) throw new SyncTexError("other-build", "the PDF is of another build");
  // The sources are read while PDFium starts.
  await Promise.all([pdf.opened(), readAll(copies.lastingSources())]);
  const text = await pdf.pageOnce(page);
  const aligned = await text?.aligned("far");

  const words = (text && aligned ? wordsOf(text, aligned.attributions) : [])
    .map((word) => placeWord(word, translator, spell));

  const paths = new Set(aligned?.sources.map(({ path }) => path));
  const placed = new Map<string, SourceLine & { until: number }>();
  function place(label: Label): SourceLine & { until: number } {
    const key = `${label.tag},${label.line},${label.until}`;
    if (placed.has(key)) return placed.get(key)!;
    const { source, line, until, isStandIn } = linesOfLabel(
      context,
      label,
      page,
      aligned?.drift,
    );
    paths.add(source.path);
    const text = source.text();
    const spot = text && line <= text.lineCount &&
      translator.toAuthor(spotOnLine(source, text, line));
    const [input, lineNow] = spot ? [spot.source.path, lineOf(spot)] : [source.path, line];
    const found = {
      input: spell(input),
      line: lineNow,
      until: lineNow + (isStandIn ? 0 : until - line),
    };
    placed.set(key, found);
    return found;
  }

  const spans = content.spans(page)!;
  const shift = text?.shift ?? NO_SHIFT;
  const { scale } = spans.engine;
  const [left, top] = [spans.engine.x + shift.x, spans.engine.y + shift.y];
  const { tag, line } = spans.shipout;
  return {
    page,
    words,
    spans: spans.all().map((span): PlacedSpan => {
      const field = (field: number): number => spans.get(span, field);
      const { x, y, width, height } = spans.rectangle(span);
      const { input, line, until } = place({
        tag: field(Field.Tag),
        line: field(Field.Line),
        until: field(Field.Until),
      });
      return {
        x: x + shift.x,
        y: y + shift.y,
        width,
        height,
        baseline: top + scale * field(isTurned(spans, span) ? Field.Bottom : Field.Baseline),
        input,
        line,
        until,
        role: field(Field.Role),
        rowLeft: left + scale * field(Field.RowLeft),
        rowRight: left + scale * field(Field.RowRight),
      };
    }),
    shipout: content.file.inputs.has(tag) && line > 0
      ? place({ tag, line, until: line })
      : undefined,
    isOfAnotherBuild: aligned?.isOfAnotherBuild ?? false,
    grounds: { paths: [...paths], phrases: aligned?.phrases ?? [] },
  };
}

function placeWord(
  { x, y, width, height, baseline, isEcho, attribution, offset }: PageWord,
  translator: Translator,
  spell: (path: string) => string,
): PlacedWord {
  const line = attribution.text.lineAt(offset);
  const spot = translator.toAuthor(spotOnLine(attribution.source, attribution.text, line, offset));
  const isExact = attribution.evidence === "exact" && !spot.isStandIn;
  const column = isExact ? spot.text.columnAt(spot.character!, "utf-32") : null;
  const input = spell(spot.source.path);
  return { x, y, width, height, baseline, isEcho, input, line: lineOf(spot), column };
}
