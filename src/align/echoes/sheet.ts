import { Edge, edgeOf, type Glyphs } from "../../pdf/glyphs.ts";
import type { Store } from "../../source/tex/stores.ts";
import { type Attribution, type Attributions, isCertain } from "../alignment.ts";
import { type Clue, isFetched } from "../clues.ts";
import type { Token } from "../tokens.ts";

/** Where on a page a token stands: in a list of one store or of an unknown one, or else in these. */
export type Site = Store | "list" | "margin" | "body";

export function isList(site: Site | undefined): boolean {
  return site !== undefined && site !== "margin" && site !== "body";
}

interface Page {
  tokens: Token[];
  clues: Clue[];
  rows: number[];
  glyphs: Glyphs;
}

/** A page's tokens as one text in rows, and what the labels have left unexplained of it. */
export class Sheet {
  readonly tokens: readonly Token[];
  readonly near: Attributions;
  /** The tokens end to end, with a character that matches nothing between two sites. */
  readonly text: string;
  /** Where each token starts in `text`. */
  readonly starts: Int32Array;
  /** `undefined` in a picture. */
  readonly sites: (Site | undefined)[];
  /** The number of each token's row. */
  readonly rows: readonly number[];
  /** Whether a token may have been written far from its label. */
  readonly isOpen: boolean[];
  #glyphs: Glyphs;

  constructor({ tokens, clues, rows, glyphs }: Page, near: Attributions) {
    this.tokens = tokens;
    this.near = near;
    this.rows = rows;
    this.#glyphs = glyphs;
    this.sites = Array.from(clues, siteOf);
    const isOpen = opennessOf(clues, near);
    this.isOpen = Array.from(tokens, (_, token) => isOpen(token));
    this.starts = new Int32Array(tokens.length);
    const parts: string[] = [];
    for (let token = 0, length = 0; token < tokens.length; token++) {
      if (token > 0 && this.sites[token] !== this.sites[token - 1]) {
        parts.push("\0");
        length++;
      }
      this.starts[token] = length;
      parts.push(tokens[token].text);
      length += tokens[token].text.length;
    }
    this.text = parts.join("");
  }

  /** How many tokens from one on spell a text from an index on. */
  spelling(token: number, text: string, index: number): number {
    let end = token;
    while (this.sites[end] === this.sites[token] && text.startsWith(this.tokens[end].text, index)) {
      index += this.tokens[end++].text.length;
      if (end === this.tokens.length) break;
    }
    return end - token;
  }

  /** How many characters the tokens from one up to another have. */
  length(first: number, end: number): number {
    return end > first
      ? this.starts[end - 1] + this.tokens[end - 1].text.length - this.starts[first]
      : 0;
  }

  hasLetters(token: number): boolean {
    return /\p{L}/u.test(this.tokens[token].text);
  }

  isOneRow(a: number, b: number): boolean {
    return this.rows[a] === this.rows[b] && this.sites[a] === this.sites[b];
  }

  /** Whether two tokens that follow each other stand no further apart than words do. */
  adjoin(a: number, b: number): boolean {
    if (!this.isOneRow(a, b)) return false;
    const gap = Math.max(this.left(b) - this.right(a), this.left(a) - this.right(b));
    return gap < 0.75 * (this.#edge(a, Edge.Bottom) - this.#edge(a, Edge.Top));
  }

  left(token: number): number {
    return this.#edge(token, Edge.Left);
  }

  right(token: number): number {
    return edgeOf(this.#glyphs, this.tokens[token].glyphs.at(-1)!, Edge.Right);
  }

  #edge(token: number, edge: number): number {
    return edgeOf(this.#glyphs, this.tokens[token].glyphs[0], edge);
  }
}

function siteOf(clue: Clue): Site | undefined {
  return clue.kind === "foreign" ? undefined : clue.kind === "echo" ? clue.site : "body";
}

/**
 * Tells the tokens that may have been written far from their label. A match away from it may be a
 * coincidence, and so may a fetched one, or one of two on the same characters.
 */
export function opennessOf(clues: Clue[], near: Attributions): (token: number) => boolean {
  let claims: Map<number, Attribution[]> | undefined;
  const isContested = (own: Attribution): boolean => {
    claims ??= Map.groupBy(near.filter((one) => one !== undefined), ({ offsets }) => offsets[0]);
    return claims.get(own.offsets[0])!.some((other) =>
      other !== own && other.source === own.source
    );
  };
  return (token) => {
    const clue = clues[token];
    const attribution = near[token];
    if (attribution?.evidence !== "exact") return clue.kind !== "foreign";
    if (attribution.inWindow) return isFetched(clue, attribution.source, attribution.offsets[0]);
    const isBelieved = clue.kind === "displaced" || clue.kind === "echo" && isCertain(attribution);
    return !isBelieved || isContested(attribution);
  };
}
