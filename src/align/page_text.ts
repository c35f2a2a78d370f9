import type { Spans } from "../index/spans.ts";
import type { Glyphs } from "../pdf/glyphs.ts";
import { weightOf } from "../source/fold.ts";
import type { Copies } from "../source/origins/copies.ts";
import type { Source, Sources } from "../source/sources.ts";
import type { ReadFiles } from "../source/origins/read_files.ts";
import type { StoredText } from "../source/stored/stored_text.ts";
import type { Window } from "../source/window.ts";
import { align, type Attributions } from "./alignment.ts";
import { isOfAnotherBuild } from "./another_build.ts";
import { type Clue, DISPLACED, isMargin, PageClues } from "./clues.ts";
import { withoutCovered } from "./covered_text.ts";
import { Drift } from "./drift.ts";
import { traceStored } from "./echoes/echoes.ts";
import { opennessOf, Sheet } from "./echoes/sheet.ts";
import { excerptOf } from "./excerpts.ts";
import { creditMakers } from "./makers.ts";
import { searchPhrases, type Texts } from "./phrase_search.ts";
import { attributeReadText } from "./read_text.ts";
import { type Excerpt, merge } from "./region.ts";
import { rowsOf, type Token, tokenize } from "./tokens.ts";
import { SHORT_RUN } from "./trust.ts";

/**
 * How much source to consider. `"near"` is the lines that the page's labels allow. `"far"` adds
 * the text that any of the author's files stores for later, which takes longer in a large project.
 */
export type Reach = "near" | "far";

/** A token that stored text explains has words of that text at most this many tokens away. */
const NEIGHBOURS = 6;

/** Tokens, their clues and their attributions take about this much for each glyph. */
const BYTES_PER_GLYPH = 150;

/** A page's text, placed in the sources. */
export interface Aligned {
  attributions: Attributions;
  /** How its lines have moved, if the build's text of a source on it was never seen. */
  drift: Drift | undefined;
  /** If so, no token has an attribution. */
  isOfAnotherBuild: boolean;
  /** The version of each source that went into it. */
  texts: Texts;
  /** The parts of those that the attributions rest on. */
  excerpts: Excerpt[];
}

/** One page's text, and where each piece of it was written. */
export class PageText {
  readonly page: number;
  readonly glyphs: Glyphs;
  readonly tokens: Token[];
  readonly clues: Clue[];
  /** The number of each token's row. */
  readonly rows: number[];
  #stored: StoredText;
  #readFiles: ReadFiles;
  #windows: Window[];
  #block: Window | undefined;
  #aligned: Partial<Record<Reach, Aligned>> = {};

  constructor(
    sources: Sources,
    copies: Copies,
    page: number,
    spans: Spans,
    glyphs: Glyphs,
    stored: StoredText,
  ) {
    const clues = new PageClues(sources, copies, page, spans);
    this.page = page;
    this.glyphs = glyphs;
    this.tokens = withoutCovered(tokenize(glyphs), glyphs);
    this.clues = Array.from(this.tokens, (token) => clues.ofGlyph(glyphs, token.glyphs[0]));
    this.rows = rowsOf(this.tokens, glyphs);
    this.#readFiles = copies.readFiles;
    this.#stored = stored;
    this.#windows = clues.windows();
    this.#block = clues.shippedBlock();
  }

  get byteLength(): number {
    return this.glyphs.codePoints.length * BYTES_PER_GLYPH;
  }

  async aligned(reach: Reach): Promise<Aligned> {
    if (reach === "far" && !this.#aligned.far) await this.#stored.read();
    return this.#current(reach);
  }

  /**
   * Whether the stored text could change a token's attribution. Looking at it means reading every
   * source, which an equation's number is not worth: outside a list it takes some letters.
   */
  mayBeStored(token: number, near: Attributions): boolean {
    if (this.clues[token].kind === "echo") return true;
    const isOpen = opennessOf(this.clues, near);
    let letters = 0;
    for (let at = token - NEIGHBOURS; at <= token + NEIGHBOURS; at++) {
      if (this.tokens[at] && isOpen(at) && /\p{L}|\d{4}/u.test(this.tokens[at].text)) {
        letters += weightOf(this.tokens[at].text);
      }
    }
    return letters >= SHORT_RUN;
  }

  /** Whether the labels put a token in a stretch of a source, but the stored text may know better. */
  isProvisional(near: Attributions, source: Source, from: number, to: number): boolean {
    const isOpen = opennessOf(this.clues, near);
    return near.some((one, token) =>
      one?.source === source && one.evidence === "exact" && one.offsets[0] < to && one.end > from &&
      isOpen(token)
    );
  }

  /** Aligns the page, unless that was done for the sources as they now are. */
  #current(reach: Reach): Aligned {
    const known = this.#aligned[reach];
    if (known && [...known.texts].every(([source, text]) => source.text() === text)) return known;
    return this.#aligned[reach] = reach === "near" ? this.#alignNear() : this.#alignFar();
  }

  #alignNear(): Aligned {
    const texts = textsOf(this.#windows.map(({ source }) => source));
    const drifted = new Map([...texts].filter(([source]) => source.hasDrifted()));
    const drift = drifted.size > 0 ? this.#measureDrift(texts, drifted) : undefined;
    const windowNow = (window: Window): Window =>
      drifted.has(window.source) ? drift!.windowNow(window) : window;

    const cluesNow = new Map([...new Set(this.clues)].map((clue): [Clue, Clue | undefined] => {
      if (!("window" in clue)) return [clue, clue.kind === "displaced" ? clue : undefined];
      return [clue, { kind: clue.kind, window: windowNow(clue.window) }];
    }));
    const excerpts = merge(this.#excerptsOf(this.#windows.map(windowNow), texts));
    const clues = Array.from(this.clues, (clue) => cluesNow.get(clue));
    const attributions = align(this.tokens, clues, excerpts);
    if (this.#block) this.#alignMargin(attributions, windowNow(this.#block), excerpts);
    const read = attributeReadText(this.page, this.tokens, clues, attributions, this.#readFiles);
    for (const { source, text } of read) texts.set(source, text);
    excerpts.push(...read);
    creditMakers(attributions, this.tokens, clues, this.rows);
    return this.#checked({
      attributions,
      drift,
      texts,
      excerpts,
      isOfAnotherBuild: false,
    });
  }

  #alignFar(): Aligned {
    const near = this.#current("near");
    const catalogue = this.#stored.catalogue();
    const texts = new Map([...near.texts, ...catalogue.texts]);
    if (near.isOfAnotherBuild) return { ...near, texts };
    const sheet = new Sheet(this, near.attributions);
    const { attributions, excerpts } = traceStored(sheet, this.page, catalogue);
    return {
      ...near,
      attributions,
      texts,
      excerpts: [...near.excerpts, ...excerpts],
    };
  }

  /** A header may repeat the block's words, so it has only those that the labelled text has left. */
  #alignMargin(attributions: Attributions, block: Window, excerpts: Excerpt[]): void {
    const taken = new Set(attributions.map((one) => one?.evidence === "exact" && one.offsets[0]));
    const clues = this.clues.map((clue) => isMargin(clue) ? DISPLACED : undefined);
    const own = excerpts.filter(({ source }) => source === block.source).map((excerpt) => ({
      ...excerpt,
      from: Math.max(excerpt.from, excerpt.text.startOf(block.after + 1)),
      to: Math.min(excerpt.to, excerpt.text.startOf(block.until + 1)),
    })).filter(({ from, to }) => from < to);
    align(this.tokens, clues, own).forEach((one, token) => {
      if (one?.evidence === "exact" && !taken.has(one.offsets[0])) attributions[token] = one;
    });
  }

  #measureDrift(texts: Texts, drifted: Texts): Drift {
    const clues = this.clues.map((clue) =>
      "window" in clue && drifted.has(clue.window.source) ? DISPLACED : undefined
    );
    const excerpts = [
      ...this.#excerptsOf(this.#windows, texts),
      ...searchPhrases(this.tokens, (token) => clues[token] !== undefined, drifted),
    ];
    return new Drift(this.clues, align(this.tokens, clues, excerpts));
  }

  #excerptsOf(windows: Window[], texts: Texts): Excerpt[] {
    return windows.flatMap((window) => {
      const text = texts.get(window.source);
      return text ? [excerptOf(window, text, this.page, this.tokens)] : [];
    });
  }

  #checked(aligned: Aligned): Aligned {
    if (aligned.drift || !isOfAnotherBuild(this.page, this.clues, aligned.attributions)) {
      return aligned;
    }
    return {
      ...aligned,
      attributions: aligned.attributions.map(() => undefined),
      isOfAnotherBuild: true,
    };
  }
}

function textsOf(sources: Source[]): Texts {
  return new Map([...new Set(sources)].map((source) => [source, source.text()]));
}

/** Whether a token repeats text whose own place is elsewhere, as the contents and running heads do. */
export function isEcho({ clues }: PageText, attributions: Attributions, token: number): boolean {
  return attributions[token]?.isEcho ?? clues[token].kind === "echo";
}
