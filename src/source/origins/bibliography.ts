import type { Block, Stretch } from "../maps/text_map.ts";
import type { Source, Sources } from "../sources.ts";
import { type Derivation, matchGenerated } from "./derivation.ts";

/** How BibTeX and Biber name a database in their log, and LaTeX in the source. */
const LOGGED = /^Database file #\d+: (.+?)\r?$|Found BibTeX data source '(.+)'/gm;
const DECLARED = /\\(?:bibliography|addbibresource)\s*(?:\[[^\]]*\])?\{([^}]+)\}/g;

/** An entry's start in a `.bbl` file, BibTeX's or biblatex's, and in a database. */
const ITEM =
  /\\(?:bibitem\s*(?:\[[^]{0,2000}?\])?[\s%]*|entry)\{([^}]+)\}|\\end\{thebibliography\}/g;
const ENTRY = /^[ \t]*@\w+\s*[{(]\s*([^\s,]+)/gm;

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
  return [...new Set(databases)].map((original) => ({
    original,
    mapOf(items, database) {
      const entries = stretchesByKey(database.text, ENTRY);
      const blocks = [...stretchesByKey(items.text, ITEM)].flatMap(([key, a]): Block[] =>
        entries.has(key) ? [{ a, b: entries.get(key)! }] : []
      );
      if (blocks.length === 0) return undefined;
      return matchGenerated(items, database, { scopes: blocks, blocks, isReworded: true });
    },
  }));
}

/** Each entry reaches to the next. BibTeX ignores a key's case, and takes its first entry. */
function stretchesByKey(text: string, start: RegExp): Map<string, Stretch> {
  const starts = [...text.matchAll(start)];
  const stretches = new Map<string, Stretch>();
  starts.forEach(({ 1: key, index }, at) => {
    if (key === undefined || stretches.has(key.toLowerCase())) return;
    stretches.set(key.toLowerCase(), [index, starts[at + 1]?.index ?? text.length]);
  });
  return stretches;
}
