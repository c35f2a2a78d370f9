import { hash } from "node:crypto";
import { PageClues } from "../align/clues.ts";
import { Field, SPAN_FIELDS } from "../index/spans.ts";
import { quietly } from "../paths/disk.ts";
import { pageDigests } from "../pdf/page_digests.ts";
import type { SourceText } from "../source/source_text.ts";
import type { Source } from "../source/sources.ts";
import type { SearchContext } from "./context.ts";

/** A source as one build has it. */
export interface Version {
  /** As the answers spell it. */
  input: string;
  text: SourceText | undefined;
  /** Changes with all else that its answers go through. It is empty if they go through nothing. */
  detours: string;
}

/** What a page draws and what its records say. */
export interface Holding {
  /** Of all but the numbers of the lines, so that it stays the same when they move. */
  digest: string;
  /** Those numbers, with the disk's paths. */
  lines: [path: string, line: number][];
}

/** Sums up all that the pages' answers depend on, in far less time than they take. */
export class Survey {
  /** Changes with the macros, and with whatever else bears on how every source is read. */
  readonly setting: string;
  /** The texts that may be read for any page, by their paths. */
  readonly texts: ReadonlyMap<string, SourceText>;
  #context: SearchContext;
  #spell: (path: string) => string;
  #inputs: Map<string, Source>;
  #drawn: string[] | undefined;

  constructor(context: SearchContext, spell: (path: string) => string) {
    const { content, sources, copies, pdf } = context;
    const inputs = [...content.file.inputs.keys()].map((tag) => sources.withTag(tag));
    const lasting = copies.lastingSources();
    const definitions = lasting.slice(0, 2).map((one) => [...one.text()?.definitions() ?? []]);
    this.setting = hash(
      "sha1",
      JSON.stringify([
        content.engine,
        content.file.mark?.version,
        inputs.map(({ path }) => spell(path)),
        definitions,
      ]),
    );
    this.texts = new Map(
      lasting.flatMap((source) => source.text() ? [[source.path, source.text()!]] : []),
    );
    this.#context = context;
    this.#spell = spell;
    this.#inputs = new Map(inputs.map((source) => [source.path, source]));
    const drawn = quietly(() => pageDigests(pdf!.file.bytes()));
    this.#drawn = drawn?.length === content.pageNumbers.at(-1) ? drawn : undefined;
  }

  /** Changes with any text that is stored for later. It reads all the sources. */
  async stored(): Promise<string> {
    const { stored } = this.#context;
    await stored.read();
    return hash("sha1", stored.catalogue().fingerprint());
  }

  versionOf(path: string): Version {
    const { sources, copies, translator } = this.#context;
    const source = this.#inputs.get(path) ?? sources.onDisk(path);
    const digestOf = (text: SourceText | undefined): string => text ? hash("sha1", text.text) : "";
    const files = source ? translator.filesBehind(source) : [];
    const isDirect = files.length === 1 && translator.textOf(source!) === source!.text() &&
      !source!.hasDrifted() && !copies.isOverwritten(source!);
    const detours = isDirect ? [] : files.map((file) => [
      this.#spell(file.path),
      digestOf(file.text()),
      digestOf(translator.textOf(file)),
      file.hasDrifted(),
      copies.isOverwritten(file),
    ]);
    return { input: this.#spell(path), text: source?.text(), detours: detours.join() };
  }

  /** It is `undefined` if what the page draws cannot be told. */
  holdingOf(page: number): Holding | undefined {
    if (!this.#drawn) return undefined;
    const { content, sources, copies } = this.#context;
    const spans = content.spans(page)!;
    const lines: Holding["lines"] = [];
    const numbers = new Map<number, number>();
    function numberOf(tag: number, line: number): number {
      const key = tag * 2 ** 32 + line;
      if (!numbers.has(key)) numbers.set(key, lines.push([sources.withTag(tag).path, line]));
      return numbers.get(key)!;
    }

    const fields = new Int32Array(spans.bytes.slice().buffer);
    for (let at = 0; at < fields.length; at += SPAN_FIELDS) {
      fields[at + Field.Until] -= fields[at + Field.Line];
      fields[at + Field.Line] = numberOf(fields[at + Field.Tag], fields[at + Field.Line]);
    }
    const { tag, line } = spans.shipout;
    const shipout = content.file.inputs.has(tag) && [tag, numberOf(tag, line)];
    const windows = new PageClues(sources, copies, page, spans).windows().map((window) => {
      const { source, after, line, until } = window;
      lines.push([source.path, after], [source.path, line]);
      return [until - line, source.lines.pagesMentioning(line)];
    });
    const parts = [this.#drawn[page - 1], hash("sha1", fields), shipout, windows];
    return { digest: JSON.stringify(parts), lines };
  }
}
