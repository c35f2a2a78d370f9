import type { Content } from "../index/content.ts";
import { timeSlicer } from "../time_slice.ts";
import { align, type Origins } from "./alignment.ts";
import { type Clue, DISPLACED, PageClues, type Window } from "./clues.ts";
import { excerptOf, findFarExcerpts } from "./excerpts.ts";
import { weightOf } from "../source/fold.ts";
import type { Glyphs } from "../pdf/glyphs.ts";
import type { Excerpt } from "./region.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source, Sources } from "../source/sources.ts";
import { type Token, tokenize } from "./tokens.ts";
import { SHORT_RUN } from "./trust.ts";

/**
 * How much source to consider. `"near"` is the lines that the page's labels allow. `"far"` adds
 * whatever a search of all the author's files finds, which takes longer in a large project.
 */
export type Reach = "near" | "far";

/** The share of certain matches that must fit their labels for the labels to count as current. */
const FITTING = 0.9;

/** Tokens, their clues and their origins take about this much for each glyph. */
const BYTES_PER_GLYPH = 150;

interface Aligned {
  origins: Origins;
  /** The version of each source that went into it. */
  signatures: Map<Source, string | undefined>;
}

/** One page's text, and where each piece of it was written. */
export class PageText {
  readonly page: number;
  readonly glyphs: Glyphs;
  readonly tokens: Token[];
  readonly clues: Clue[];
  #sources: Sources;
  #windows: Window[];
  #aligned: Partial<Record<Reach, Aligned>> = {};

  constructor(content: Content, sources: Sources, page: number, glyphs: Glyphs) {
    const clues = new PageClues(content, sources, page);
    this.page = page;
    this.glyphs = glyphs;
    this.tokens = tokenize(glyphs);
    this.clues = this.tokens.map((token) => clues.ofGlyph(glyphs, token.glyphs[0]));
    this.#sources = sources;
    this.#windows = clues.windows();
  }

  get byteLength(): number {
    return this.glyphs.codePoints.length * BYTES_PER_GLYPH;
  }

  async origins(reach: Reach): Promise<Origins> {
    if (reach === "far" && !this.#aligned.far) {
      // Reading a whole book as TeX takes long enough to hold up other answers.
      const pause = timeSlicer();
      for (const source of this.#sources.withProvenance("author")) {
        source.text()?.read();
        await pause();
      }
    }
    return this.#current(reach);
  }

  /** Aligns the page, unless that was done for the sources as they now are. */
  #current(reach: Reach): Origins {
    const known = this.#aligned[reach];
    const isCurrent = known &&
      [...known.signatures].every(([source, signature]) =>
        source.version().signature === signature
      );
    if (isCurrent) return known.origins;

    const labelled = [...new Set(this.#windows.map(({ source }) => source))];
    const sources = new Set(
      reach === "near" ? labelled : [...this.#sources.withProvenance("author"), ...labelled],
    );
    const signatures = new Map([...sources].map((source) => [source, source.version().signature]));
    const texts = new Map<Source, SourceText>();
    for (const source of sources) {
      const text = source.text();
      if (text) texts.set(source, text);
    }
    const isEdited = labelled.some((source) => source.version().edited);
    const origins = reach === "near"
      ? this.#alignNear(texts, isEdited)
      : this.#alignFar(texts, isEdited);
    this.#aligned[reach] = { origins, signatures };
    return origins;
  }

  /** Whether a far search could find a token: it needs a phrase, and a lone symbol is none. */
  mayBeFar(token: number, near: Origins): boolean {
    let letters = 0;
    for (const step of [1, -1]) {
      for (
        let at = step > 0 ? token : token - 1;
        this.tokens[at] && !near[at] && letters < SHORT_RUN;
        at += step
      ) {
        if (/\p{L}/u.test(this.tokens[at].text)) letters += weightOf(this.tokens[at].text);
      }
    }
    return letters >= SHORT_RUN;
  }

  #alignNear(texts: Map<Source, SourceText>, isEdited: boolean): Origins {
    const clues = this.clues.map((clue) =>
      clue.kind === "echo" || clue.kind === "foreign" ? undefined : clue
    );
    const origins = align(this.tokens, clues, this.#nearExcerpts(texts));
    const isSound = isEdited ? this.#fitsLabels(origins) : !this.#isFromAnotherBuild(origins);
    return isSound ? origins : origins.map(() => undefined);
  }

  #alignFar(texts: Map<Source, SourceText>, isEdited: boolean): Origins {
    const near = this.#current("near");
    const hasMoved = isEdited && !this.#fitsLabels(near);
    const clues = this.clues.map((clue) =>
      clue.kind === "foreign" ? undefined : hasMoved && clue.kind !== "echo" ? DISPLACED : clue
    );
    const isWanted = (token: number): boolean => clues[token] !== undefined && !near[token];
    const excerpts = [
      ...this.#nearExcerpts(texts),
      ...findFarExcerpts(this.tokens, isWanted, texts),
    ];
    // In document order, so that the entries of a table of contents follow each other.
    const order = [...texts.keys()];
    excerpts.sort((a, b) => order.indexOf(a.source) - order.indexOf(b.source));
    const far = align(this.tokens, clues, excerpts);
    if (hasMoved) return far;
    const origins = far.map((origin, token) => near[token] ?? origin);
    const isSound = isEdited || !this.#isFromAnotherBuild(origins);
    return isSound ? origins : origins.map(() => undefined);
  }

  #nearExcerpts(texts: Map<Source, SourceText>): Excerpt[] {
    return this.#windows.flatMap((window) => {
      const text = texts.get(window.source);
      return text ? [excerptOf(window, text, this.page, this.tokens)] : [];
    });
  }

  /** Whether an edit has left this page's lines where they were: most text is found, and in place. */
  #fitsLabels(origins: Origins): boolean {
    const labelled = origins.filter((_, token) => "window" in this.clues[token]);
    const certain = labelled.filter((origin) => origin?.certain);
    const inPlace = certain.filter((origin) => origin!.inWindow);
    return certain.length > labelled.length / 2 && inPlace.length >= FITTING * certain.length;
  }

  /**
   * Text typeset far from where it was written leaves no records on its own lines. So if most of
   * the page's text is from lines that the records place elsewhere, the two are not of one build.
   */
  #isFromAnotherBuild(origins: Origins): boolean {
    let balance = 0;
    origins.forEach((origin, token) => {
      if (!origin?.certain || this.clues[token].kind !== "labelled") return;
      if (origin.inWindow) balance--;
      else if (origin.source.lines.placesOf(origin.text.lineAt(origin.offsets[0])).length > 0) {
        balance++;
      }
    });
    return balance > 0;
  }
}
