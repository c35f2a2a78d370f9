import { SyncTexError } from "../error.ts";
import { limitError, type Limits } from "../format/limits.ts";
import type { ParsedFile } from "../format/outline.ts";
import { Kind, RecordTable } from "../format/record_table.ts";
import type { Section } from "../format/section.ts";

/** Places forms on the pages that use them. */
export class Forms {
  #forms: Map<number, Section>;
  /** Records in each form once its own forms are placed. */
  #sizes = new Map<Section, number>();

  /** Counts before anything is copied, so that forms which multiply are refused at no cost. */
  constructor({ pages, forms, problems }: ParsedFile, limits: Limits) {
    this.#forms = forms;
    for (const form of forms.values()) this.#measure(form);
    let total = 0;
    let largest = 0;
    let allDefined = true;
    for (const page of pages.values()) {
      const size = this.#sizeOf(page);
      total += size;
      largest = Math.max(largest, size);
      for (const number of page.placedForms.keys()) allDefined &&= forms.has(number);
    }
    if (total > limits.maxRecords) throw limitError(limits, "maxRecords");
    if (largest > limits.maxPageRecords) throw limitError(limits, "maxPageRecords");
    if (!allDefined) {
      problems.quirk(null, "forms are placed but not defined; pdfTeX defines them with -synctex=5");
    }
  }

  /** The page's records, with a copy of each form after the reference to it. */
  placedOn(page: Section): RecordTable {
    const size = this.#sizeOf(page);
    if (size === page.recordCount) return page.records();

    const placed = new RecordTable(size);
    const stack = [new Copy(page.records(), 0, 0)];
    for (let copy = stack.at(-1); copy; copy = stack.at(-1)) {
      const record = copy.next(placed);
      if (record === undefined) stack.pop();
      else if (placed.kind(record) === Kind.FormReference) {
        const form = this.#forms.get(placed.tag(record))?.records();
        // A form's origin is its top left corner, and the reference gives its baseline.
        if (form?.length) {
          stack.push(new Copy(form, placed.h(record), placed.v(record) - form.height(0)));
        }
      }
    }
    return placed;
  }

  #measure(root: Section): void {
    const stack = [{ section: root, unvisited: root.placedForms.keys() }];
    const onStack = new Set([root]);
    while (stack.length > 0) {
      const { section, unvisited } = stack[stack.length - 1];
      const { done, value } = unvisited.next();
      const form = done ? undefined : this.#forms.get(value);
      if (done) {
        this.#sizes.set(section, this.#sizeOf(section));
        onStack.delete(stack.pop()!.section);
      } else if (form && onStack.has(form)) {
        throw new SyncTexError(
          "form-cycle",
          `Form ${form.number} contains itself, so the file is damaged. Run TeX again`,
        );
      } else if (form && !this.#sizes.has(form)) {
        onStack.add(form);
        stack.push({ section: form, unvisited: form.placedForms.keys() });
      }
    }
  }

  #sizeOf(section: Section): number {
    let size = section.recordCount;
    for (const [number, times] of section.placedForms) {
      const form = this.#forms.get(number);
      if (form) size += times * this.#sizes.get(form)!;
    }
    return size;
  }
}

/** Copies one table, shifted, a record at a time. */
class Copy {
  #from: RecordTable;
  #h: number;
  #v: number;
  #next = 0;
  #openBoxes: { end: number; copy: number }[] = [];

  constructor(from: RecordTable, h: number, v: number) {
    this.#from = from;
    this.#h = h;
    this.#v = v;
  }

  /** Returns the new record, or `undefined` when all are copied. */
  next(to: RecordTable): number | undefined {
    const from = this.#from;
    const record = this.#next++;
    while (this.#openBoxes.at(-1)?.end === record) to.close(this.#openBoxes.pop()!.copy);
    if (record >= from.length) return undefined;

    const [h, v] = [from.h(record) + this.#h, from.v(record) + this.#v];
    const copy = to.append(from.kind(record), from.tag(record), from.line(record), h, v);
    to.setSize(copy, from.width(record), from.height(record), from.depth(record));
    to.setColumn(copy, from.column(record));
    if (from.end(record) > record + 1) this.#openBoxes.push({ end: from.end(record), copy });
    return copy;
  }
}
