import type { Limits } from "../format/limits.ts";
import { isKnown } from "../format/mark.ts";
import type { ParsedFile } from "../format/outline.ts";
import type { RecordTable } from "../format/record_table.ts";
import type { Section } from "../format/section.ts";
import { type Engine, engineOf } from "./engine.ts";
import { Forms } from "./forms.ts";
import { readSharpenedSpans } from "./sharpened_spans.ts";
import { buildSpans } from "./span_builder.ts";
import type { Spans } from "./spans.ts";

/** A parsed file with the structures that searches need, each made when it is first needed. */
export class Content {
  readonly file: ParsedFile;
  readonly engine: Engine;
  /** The records are answers, to be taken as they stand. */
  readonly isSharpened: boolean;
  /** The numbers of the complete pages, ascending. */
  readonly pageNumbers: readonly number[];
  #forms: Forms;
  #spans = new Map<number, Spans>();
  #pagesByTag: Map<number, number[]> | undefined;
  #spanBytes = 0;
  #recordBytes: number | undefined;

  constructor(file: ParsedFile, limits: Limits) {
    this.file = file;
    this.#forms = new Forms(file, limits);
    this.engine = engineOf(file);
    this.isSharpened = file.mark !== undefined && isKnown(file.mark);
    this.pageNumbers = [...file.pages.keys()].sort((a, b) => a - b);
  }

  /** The memory that the records and the spans so far take up. */
  get byteLength(): number {
    this.#recordBytes ??= [...this.file.pages.values(), ...this.file.forms.values()]
      .reduce((sum, section) => sum + section.records().byteLength + section.labels.byteLength, 0);
    return this.#recordBytes + this.#spanBytes;
  }

  /** A page's records with its forms in place. */
  records(page: number): RecordTable | undefined {
    const section = this.file.pages.get(page);
    return section && this.#forms.placedOn(section);
  }

  spans(page: number): Spans | undefined {
    let spans = this.#spans.get(page);
    if (spans) return spans;
    const records = this.records(page);
    if (!records) return undefined;
    const isInput = (tag: number): boolean => this.file.inputs.has(tag);
    spans = this.isSharpened
      ? readSharpenedSpans(records, this.engine, isInput, this.file.mark!.version)
      : buildSpans(records, this.engine, isInput);
    this.#spans.set(page, spans);
    this.#spanBytes += spans.byteLength;
    return spans;
  }

  /** The pages that have a record with this tag. */
  pagesWithTag(tag: number): readonly number[] {
    return (this.#pagesByTag ??= this.#groupPagesByTag()).get(tag) ?? [];
  }

  /** A page's own section, and those of all the forms on it. */
  sectionsOn(page: number): Iterable<Section> {
    const sections = new Set<Section>().add(this.file.pages.get(page)!);
    for (const section of sections) {
      for (const number of section.placedForms.keys()) {
        const form = this.file.forms.get(number);
        if (form) sections.add(form);
      }
    }
    return sections;
  }

  #groupPagesByTag(): Map<number, number[]> {
    const pagesByTag = new Map<number, number[]>();
    for (const page of this.pageNumbers) {
      for (const { tags } of this.sectionsOn(page)) {
        for (const tag of tags) {
          const pages = pagesByTag.get(tag);
          if (!pages) pagesByTag.set(tag, [page]);
          else if (pages[pages.length - 1] !== page) pages.push(page);
        }
      }
    }
    return pagesByTag;
  }
}
