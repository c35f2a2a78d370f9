import { type Block, type Segment, type Stretch, TextMap } from "../maps/text_map.ts";
import type { SourceText } from "../source_text.ts";
import type { Source, Sources } from "../sources.ts";
import { BibDatabase, type BibField } from "./bib_database.ts";
import { pairWords, type WordPair } from "./bib_matching.ts";
import { bibWordsIn } from "./bib_words.ts";
import { fieldsOfEntry } from "./biblatex_entry.ts";
import type { Derivation } from "./derivation.ts";

/** How BibTeX and Biber name a database in their log, and LaTeX in the source. */
const LOGGED = /^Database file #\d+: (.+?)\r?$|Found BibTeX data source '(.+)'/gm;
const DECLARED = /\\(?:bibliography|addbibresource)\s*(?:\[[^\]]*\])?\{([^}]+)\}/g;

/** An entry's start in a `.bbl` file, BibTeX's or biblatex's. */
const ITEM =
  /\\(?:bibitem\s*(?:\[[^]{0,2000}?\])?[\s%]*|entry)\{([^}]+)\}|\\end\{thebibliography\}/g;

const CLINGING = /[^\s\p{L}\p{N}\\]/u;

/** BibTeX's names for biblatex's fields. */
const ALIASES: Record<string, string[]> = {
  location: ["address"],
  journaltitle: ["journal"],
  institution: ["school"],
  annotation: ["annote"],
  eprinttype: ["archiveprefix"],
  eprintclass: ["primaryclass"],
  date: ["year", "month", "day"],
};

/** The databases that a `.bbl` file was made from. */
export function databasesOf(generated: Source, sources: Sources): Derivation[] {
  if (!generated.path.endsWith(".bbl")) return [];
  const log = sources.readBeside(generated.path.replace(/bbl$/, "blg"));
  const names = [
    ...Array.from(log.matchAll(LOGGED), ([, one, other]) => one ?? other),
    ...sources.ofProject().filter(({ isGenerated }) => !isGenerated).flatMap((source) =>
      [...source.text()?.text.matchAll(DECLARED) ?? []].flatMap(([, list]) => list.split(","))
    ),
  ];
  const databases = names.flatMap((name) =>
    sources.onDisk(name.trim().replace(/(\.bib)?$/, ".bib")) ?? []
  );
  // An entry comes again in each list that shows it, and a map leads back to only one place.
  const turns = new Set(itemsOf(generated.text()?.text ?? "").map(({ turn }) => turn)).add(0);
  return [...new Set(databases)].flatMap((original) =>
    Array.from(turns, (turn): Derivation => ({
      original,
      mapOf: (items, entries) => mapOf(items, entries, turn),
    }))
  );
}

/** Each item reaches to the next. Its `turn` counts those before it with the same key. */
function itemsOf(text: string): { key: string; opening: string; stretch: Stretch; turn: number }[] {
  const starts = [...text.matchAll(ITEM)];
  const turns = new Map<string, number>();
  return starts.flatMap(({ 0: opening, 1: key, index }, at) => {
    if (key === undefined) return [];
    const turn = turns.get(key) ?? 0;
    turns.set(key, turn + 1);
    return { key, opening, stretch: [index, starts[at + 1]?.index ?? text.length], turn };
  });
}

/** Maps each word to its own, and else each field to its field and each item to its entry. */
function mapOf(items: SourceText, entries: SourceText, wanted: number): TextMap | undefined {
  const database = new BibDatabase(entries.text);
  const [segments, fieldBlocks, entryBlocks]: [Segment[], Block[], Block[]] = [[], [], []];
  for (const { key, opening, stretch: [index, end], turn } of itemsOf(items.text)) {
    const entry = turn === wanted && database.entry(key);
    if (!entry) continue;
    entryBlocks.push({ a: [index, end], b: entry });
    const fields = database.fieldsOf(entry);
    const parts = opening.startsWith("\\entry")
      ? pairFields(fieldsOfEntry(items.text, [index, end]), fields)
      : [pairWords(bibWordsIn(items.text, [index + opening.length, end]), fields)];
    for (const pairs of parts) {
      segments.push(...segmentsOf(pairs, items.text, entries.text));
      for (const [{ stretch }, own] of Map.groupBy(pairs, ({ field }) => field)) {
        fieldBlocks.push({ a: stretchOf(own, items.text), b: stretch });
      }
    }
  }
  if (entryBlocks.length === 0) return undefined;
  fieldBlocks.sort(({ a: one }, { a: other }) => one[1] - one[0] - (other[1] - other[0]));
  return new TextMap(items, entries, segments, [...fieldBlocks, ...entryBlocks], true);
}

/** biblatex keeps each field apart and by its name, though not always the name that it was given. */
function pairFields(own: BibField[], fields: BibField[]): WordPair[][] {
  return own.map(({ name, words }) => {
    const names = [name, ...ALIASES[name] ?? []];
    return pairWords(words, fields.filter((field) => names.includes(field.name)))
      .sort((a, b) => a.word.offsets[0] - b.word.offsets[0]);
  });
}

/** From the first word to the last, with the quotes and stops that cling to them. */
function stretchOf(pairs: WordPair[], text: string): Stretch {
  let [from, to] = [pairs[0].word.offsets[0], pairs.at(-1)!.word.offsets.at(-1)! + 1];
  while (from > 0 && CLINGING.test(text[from - 1])) from--;
  while (to < text.length && CLINGING.test(text[to])) to++;
  return [from, to];
}

/** Pairs the letters of words, and the marks between them. The rest of a longer word goes to the last. */
function segmentsOf(pairs: WordPair[], textA: string, textB: string): Segment[] {
  const segments: Segment[] = [];
  for (const { word, field, index } of pairs) {
    const { offsets } = field.words[index];
    for (let letter = 0; letter < Math.max(word.offsets.length, offsets.length); letter++) {
      const [a, b] = [word.offsets, offsets].map((all) => all[Math.min(letter, all.length - 1)]);
      const last = segments.at(-1);
      const continues = last && b - last.b === a - last.a && last.b >= field.stretch[0] &&
        textA.slice(last.a + last.length, a) === textB.slice(last.b + last.length, b);
      if (continues) last.length = a + 1 - last.a;
      else segments.push({ a, b, length: 1 });
    }
  }
  return segments;
}
