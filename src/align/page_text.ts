import type { Spans } from "../index/spans.ts";
import type { Glyphs } from "../pdf/glyphs.ts";
import { weightOf } from "../source/fold.ts";
import type { Copies } from "../source/origins/copies.ts";
import { readAll } from "../source/read_source.ts";
import type { Source, Sources } from "../source/sources.ts";
import type { Window } from "../source/window.ts";
import { align, type Attribution, type Attributions } from "./alignment.ts";
import { isOfAnotherBuild } from "./another_build.ts";
import { type Clue, DISPLACED, LISTING, PageClues } from "./clues.ts";
import { Drift } from "./drift.ts";
import { excerptOf } from "./excerpts.ts";
import { searchFar, type Texts } from "./far_search.ts";
import type { Excerpt } from "./region.ts";
import { type Shift, shiftOf } from "./registration.ts";
import { type Token, tokenize } from "./tokens.ts";
import { SHORT_RUN } from "./trust.ts";

/**
 * How much source to consider. `"near"` is the lines that the page's labels allow. `"far"` adds
 * whatever a search of all the author's files finds, which takes longer in a large project.
 */
export type Reach = "near" | "far";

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
  /** The sources that had a say, and the phrases that all the others were searched for. */
  sources: Source[];
  phrases: string[];
}

/** One page's text, and where each piece of it was written. */
export class PageText {
  readonly page: number;
  readonly glyphs: Glyphs;
  readonly shift: Shift;
  readonly tokens: Token[];
  readonly clues: Clue[];
  #copies: Copies;
  #windows: Window[];
  #aligned: Partial<Record<Reach, Aligned>> = {};

  constructor(sources: Sources, copies: Copies, page: number, spans: Spans, glyphs: Glyphs) {
    const clues = new PageClues(sources, copies, page, spans);
    this.page = page;
    this.glyphs = glyphs;
    this.shift = shiftOf(spans, glyphs);
    this.tokens = tokenize(glyphs);
    this.clues = this.tokens.map((token) => clues.ofGlyph(glyphs, token.glyphs[0], this.shift));
    this.#copies = copies;
    this.#windows = clues.windows();
  }

  get byteLength(): number {
    return this.glyphs.codePoints.length * BYTES_PER_GLYPH;
  }

  async aligned(reach: Reach): Promise<Aligned> {
    if (reach === "far" && !this.#aligned.far) await readAll(this.#copies.lastingSources());
    return this.#current(reach);
  }

  /** Whether a far search could find a token: it needs a phrase, and a lone symbol is none. */
  mayBeFar(token: number, near: Attributions): boolean {
    let letters = 0;
    for (const step of [1, -1]) {
      for (
        let at = step > 0 ? token : token - 1;
        this.tokens[at] && isOpen(near[at]) && letters < SHORT_RUN;
        at += step
      ) {
        if (/\p{L}/u.test(this.tokens[at].text)) letters += weightOf(this.tokens[at].text);
      }
    }
    return isOpen(near[token]) && letters >= SHORT_RUN;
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

    const cluesNow = new Map([...new Set(this.clues)].map((clue): [Clue, Clue | undefined] => [
      clue,
      "window" in clue
        ? { ...clue, window: windowNow(clue.window) }
        : clue.kind === "displaced"
        ? clue
        : undefined,
    ]));
    const attributions = align(
      this.tokens,
      this.clues.map((clue) => cluesNow.get(clue)),
      this.#excerptsOf(this.#windows.map(windowNow), texts),
    );
    return this.#checked({
      attributions,
      drift,
      texts,
      sources: [...texts.keys()],
      phrases: [],
      isOfAnotherBuild: false,
    });
  }

  #alignFar(): Aligned {
    const near = this.#current("near");
    const searched = textsOf(this.#copies.lastingSources());
    const texts = new Map([...near.texts, ...searched]);
    if (near.isOfAnotherBuild) return { ...near, texts };
    // What is far from its label has no use for it.
    const clues = this.clues.map((clue, token) =>
      clue.kind === "foreign" || !isOpen(near.attributions[token])
        ? undefined
        : "window" in clue
        ? LISTING
        : clue
    );
    const { excerpts, phrases } = searchFar(this.tokens, clues, searched, this.#windows.at(-1));
    const far = align(this.tokens, clues, excerpts);
    const attributions = far.map((attribution, token) => {
      if (
        !attribution || "window" in this.clues[token] && !mayBeSaved(attribution, near.attributions)
      ) {
        return near.attributions[token];
      }
      return attribution.evidence === "exact"
        ? { ...attribution, inWindow: false }
        : near.attributions[token] ?? attribution;
    });
    const sources = [...new Set([...near.sources, ...excerpts.map(({ source }) => source)])];
    return this.#checked({ ...near, attributions, texts, sources, phrases });
  }

  #measureDrift(texts: Texts, drifted: Texts): Drift {
    const clues = this.clues.map((clue) =>
      "window" in clue && drifted.has(clue.window.source) ? DISPLACED : undefined
    );
    const excerpts = [
      ...this.#excerptsOf(this.#windows, texts),
      ...searchFar(this.tokens, clues, drifted).excerpts,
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

/**
 * Whether text that has a label of its own may still have been written far from it, as a title or
 * an endnote is. Where its line typeset something, the "Table" of a caption is more likely to be a
 * coincidence, and so is a twin of what the page has already.
 */
function mayBeSaved(
  { source, text, offsets: [offset], certain }: Attribution,
  near: Attributions,
): boolean {
  if (near.some((other) => other?.offsets[0] === offset && other.source === source)) return false;
  return certain && text.text[offset] !== "\\" || source.hasDrifted() ||
    source.lines.placesOf(text.lineAt(offset)).length === 0;
}

/** Whether a token could yet be found somewhere else. */
function isOpen(attribution: Attribution | undefined): boolean {
  return attribution === undefined || attribution.evidence === "neighbours";
}

function textsOf(sources: Source[]): Texts {
  return new Map([...new Set(sources)].map((source) => [source, source.text()]));
}

/** Whether a token repeats text whose own place is elsewhere, as the contents and running heads do. */
export function isEcho({ clues }: PageText, _attributions: Attributions, token: number): boolean {
  return clues[token].kind === "echo";
}
