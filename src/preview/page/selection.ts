// Which characters of the PDF the reader has chosen.

import type { PointQuery } from "../../index/query.ts";
import type { Click } from "../messages.ts";
import type { Pane } from "./pane.ts";

/** A point on the first and one on the last character that is selected, spaces aside. */
export function selectionOn(pane: Pane): Required<Click> | undefined {
  const selection = getSelection();
  // Firefox may hold a selection as several ranges.
  const pieces = Array.from({ length: selection?.rangeCount ?? 0 })
    .flatMap((_, index) => piecesOf(pane, selection!.getRangeAt(index)));
  const [first, last] = [pieces.at(0), pieces.at(-1)];
  if (!first || !last) return undefined;
  const start = pointOn(pane, first.node, first.from + first.text.search(/\S/));
  const end = pointOn(pane, last.node, last.from + last.text.search(/\S\s*$/u));
  return start && end && { ...start, end };
}

/** The middle of the character at an offset. */
export function pointOn(pane: Pane, node: Text, offset: number): PointQuery | undefined {
  const character = new Range();
  character.setStart(node, offset);
  character.setEnd(node, offset + String.fromCodePoint(node.data.codePointAt(offset)!).length);
  const { left, top, width, height } = character.getBoundingClientRect();
  return pane.pointAt(node.parentElement!, left + width / 2, top + height / 2);
}

interface Piece {
  node: Text;
  from: number;
  text: string;
}

/** A range may start and end anywhere, also between pages or outside them. */
function piecesOf(pane: Pane, range: Range): Piece[] {
  const pieces: Piece[] = [];
  for (const layer of pane.element.querySelectorAll(".textLayer")) {
    const walker = document.createTreeWalker(layer, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode as Text;
      if (!range.intersectsNode(node)) continue;
      const from = node === range.startContainer ? range.startOffset : 0;
      const to = node === range.endContainer ? range.endOffset : node.length;
      pieces.push({ node, from, text: node.data.slice(from, to) });
    }
  }
  return pieces.filter(({ text }) => text.trim() !== "");
}
