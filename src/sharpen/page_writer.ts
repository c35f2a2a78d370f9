import { Kind } from "../format/record_table.ts";
import type { Box, Label, Writer } from "../format/writer.ts";
import { KIND_OF_ROLE } from "../index/sharpened_spans.ts";
import { Role } from "../index/spans.ts";
import { FURTHEST, type HBox, type Layout, signpostsAt } from "./layout.ts";
import type { Destinations } from "./signposts.ts";
import type { Tags } from "./tags.ts";

/** LaTeX Workshop raises a point by half its box's height. In this box, no click comes near one. */
const OUT_OF_REACH: Box = { h: 0, v: 0, width: 0, height: FURTHEST, depth: 0 };

/** Writes pages as `docs/sharpen.md` describes them. */
export class PageWriter {
  #writer: Writer;
  #tags: Tags;
  #destinations: Destinations;
  #isFirst = true;

  constructor(writer: Writer, tags: Tags, destinations: Destinations) {
    this.#writer = writer;
    this.#tags = tags;
    this.#destinations = destinations;
  }

  write(layout: Layout): void {
    const { page, shipout, boxes } = layout;
    const writer = this.#writer;
    const label = shipout
      ? { tag: this.#tags.quiet(shipout.input), line: shipout.line }
      : { tag: 1, line: 0 };
    writer.openPage(page);
    // For a click outside every hbox, the C parser looks only in the page's first box.
    const isBody = ({ role }: HBox): boolean => role !== Role.Furniture;
    const parts = [isBody, (box: HBox) => !isBody(box)].filter((isIn) => boxes.some(isIn));
    for (const isIn of parts.length > 0 ? parts : [isBody]) {
      writer.openBox(Kind.VBox, label, boxAround(boxes.filter(isIn)));
      // Of a file's names, LaTeX Workshop searches forward under the first that a record has.
      for (const tag of this.#isFirst ? this.#tags.aliased() : []) {
        writer.kern({ tag, line: 0 }, -FURTHEST, -FURTHEST);
      }
      this.#isFirst = false;
      boxes.forEach((box, index) => isIn(box) && this.#writeBox(layout, index));
      writer.closeBox();
    }
    writer.openBox(Kind.VBox, label, OUT_OF_REACH);
    this.#writeSignposts(layout);
    writer.closeBox();
    writer.closePage(page);
  }

  #writeBox({ page, boxes, pieces, centres }: Layout, index: number): void {
    const writer = this.#writer;
    const box = boxes[index];
    const { source, further, role, v } = box;
    const { input, line } = source;
    const label = { tag: this.#tags.quiet(input), line };
    writer.openBox(Kind.HBox, { tag: label.tag, line: line + further }, box);
    // With the same label on both sides of a click, the C parser gives that one answer.
    const kind = KIND_OF_ROLE[role];
    for (let at = boxes[index - 1]?.piecesEnd ?? 0; at < box.piecesEnd; at += 3) {
      writer.edge(kind, label, pieces[at + 2], pieces[at], v);
      writer.edge(kind, label, pieces[at + 2], pieces[at + 1], v);
    }
    writer.closeBox();

    // LaTeX Workshop searches forward among these too, and takes the first page.
    const [first = Infinity] = this.#destinations.pagesOf(source);
    const isSafe = page > first || page === first && role === Role.Text;
    if (!isSafe) label.tag = this.#tags.alias(input);
    for (let at = boxes[index - 1]?.centresEnd ?? 0; at < box.centresEnd; at += 2) {
      writer.character(label, centres[at], centres[at + 1]);
    }
  }

  #writeSignposts(layout: Layout): void {
    const { page, claims, boxes } = layout;
    const writer = this.#writer;
    const centred = new Set(
      boxes.filter(({ role, centresEnd }, index) =>
        role === Role.Text && centresEnd > (boxes[index - 1]?.centresEnd ?? 0)
      ).map(({ source }) => source),
    );
    for (const [claim, { source }] of claims.entries()) {
      const pages = this.#destinations.pagesOf(source);
      if (!pages.includes(page)) continue;
      const label: Label = { tag: this.#tags.findable(source.input), line: source.line };
      // The C parser shuffles the boxes of a line that has several pages, but for the fullest.
      const isShuffled = pages.length > 1;
      const signposts = signpostsAt(layout, claim);
      signposts.forEach((box, index) => {
        const leads = index === 0 && page === pages[0];
        writer.openBox(Kind.VBox, label, box);
        if (isShuffled) writer.kern(label, box.h, box.v);
        if (isShuffled && leads && signposts.length > 1) writer.kern(label, box.h, box.v);
        writer.closeBox();
        if (leads && !centred.has(source)) writer.character(label, box.h, box.v);
      });
    }
  }
}

/** It is all depth, so that LaTeX Workshop takes the centres in it as they stand. */
function boxAround(boxes: Box[]): Box {
  let { h, v } = boxes[0] ?? { h: 0, v: 0 };
  let [right, bottom] = [h, v];
  for (const box of boxes) {
    h = Math.min(h, box.h);
    v = Math.min(v, box.v - box.height);
    right = Math.max(right, box.h + box.width);
    bottom = Math.max(bottom, box.v + box.depth);
  }
  return { h, v, width: right - h, height: 0, depth: bottom - v };
}
