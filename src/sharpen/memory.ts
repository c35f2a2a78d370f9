import type { Grounds } from "../search/placed_word.ts";
import type { Holding, Survey, Version } from "../search/survey.ts";
import type { SourceText } from "../source/source_text.ts";
import { byteLengthOf, type Layout, renumbered } from "./layout.ts";
import { LineMoves } from "./line_moves.ts";

/** A page as it was laid out, and what its answers rested on. */
interface Remembered {
  holding: Holding;
  grounds: Grounds;
  layout: Layout;
}

/** What one run leaves to the next. */
interface Run {
  setting: string;
  stored: string;
  texts: ReadonlyMap<string, SourceText>;
  /** Of the sources that its pages rest on. */
  versions: Map<string, Version>;
  pages: Map<number, Remembered>;
}

/** Where the lines of one source have gone since the last run. */
type Moves = Pick<LineMoves, "lineNow" | "keeps">;

const UNMOVED: Moves = { lineNow: (line) => line, keeps: () => true };

/** The pages of a document's last sharpening, for the next one to use where they still hold. */
export class Memory {
  byteLength = 0;
  #last: Run | undefined;

  async recall(survey: Survey): Promise<Recall> {
    const { setting, texts } = survey;
    const last = this.#last?.setting === setting ? this.#last : undefined;
    for (const [path, text] of texts) {
      const before = last?.texts.get(path);
      if (before?.text === text.text) text.studies = before.studies;
    }
    const stored = await survey.stored();
    const run: Run = { setting, stored, texts, versions: new Map(), pages: new Map() };
    return new Recall(survey, last?.stored === stored ? last : undefined, run, () => {
      this.#last = run;
      this.byteLength = 0;
      for (const { byteLength } of texts.values()) this.byteLength += byteLength;
      for (const { layout } of run.pages.values()) this.byteLength += byteLengthOf(layout);
    });
  }
}

/** One run's use of a memory. */
export class Recall {
  /** This run's pages replace those of the last. */
  readonly finish: () => void;
  #survey: Survey;
  #last: Run | undefined;
  #run: Run;
  #holdings = new Map<number, Holding | undefined>();
  #moves = new Map<string, Moves | undefined>();

  constructor(survey: Survey, last: Run | undefined, run: Run, finish: () => void) {
    this.#survey = survey;
    this.#last = last;
    this.#run = run;
    this.finish = finish;
  }

  /** The page's last layout with the lines' present numbers, if its answers still hold. */
  layoutOf(page: number): Layout | undefined {
    const holding = this.#survey.holdingOf(page);
    this.#holdings.set(page, holding);
    const last = this.#last?.pages.get(page);
    if (!last || last.holding.digest !== holding?.digest) return undefined;

    const grounds: Grounds = new Map();
    const byPath = new Map<string, Moves>();
    const byInput = new Map<string, Moves>();
    for (const [path, stretches] of last.grounds) {
      const moves = this.#movesOf(path);
      if (!moves || !stretches.every((stretch) => moves.keeps(...stretch))) return undefined;
      grounds.set(path, stretches.map(([a, b]) => [moves.lineNow(a)!, moves.lineNow(b)!]));
      byPath.set(path, moves);
      byInput.set(this.#versionOf(path).input, moves);
    }
    // Any other file is a copy that a line stands in for, or the original of an unchanged file.
    const hasSameLines = last.holding.lines.every(([path, line], index) =>
      holding.lines[index][0] === path &&
      holding.lines[index][1] === (byPath.get(path) ?? UNMOVED).lineNow(line)
    );
    const layout = hasSameLines
      ? renumbered(last.layout, ({ input, line }) => (byInput.get(input) ?? UNMOVED).lineNow(line))
      : undefined;
    if (layout) this.keep(layout, grounds);
    return layout;
  }

  keep(layout: Layout, grounds: Grounds): void {
    const holding = this.#holdings.get(layout.page);
    if (!holding) return;
    for (const path of grounds.keys()) this.#versionOf(path);
    this.#run.pages.set(layout.page, { holding, grounds, layout });
  }

  #versionOf(path: string): Version {
    const { versions } = this.#run;
    if (!versions.has(path)) versions.set(path, this.#survey.versionOf(path));
    return versions.get(path)!;
  }

  /** `undefined` if none of the source's answers can be trusted. */
  #movesOf(path: string): Moves | undefined {
    if (!this.#moves.has(path)) {
      this.#moves.set(path, movesBetween(this.#last!.versions.get(path)!, this.#versionOf(path)));
    }
    return this.#moves.get(path);
  }
}

function movesBetween(before: Version, now: Version): Moves | undefined {
  if (before.detours !== now.detours || before.input !== now.input) return undefined;
  if (before.text?.text === now.text?.text) return UNMOVED;
  return before.text && now.text && new LineMoves(before.text, now.text);
}
