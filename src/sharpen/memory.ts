import type { Grounds, Survey } from "../search/placed_word.ts";
import type { Studies } from "../source/source_text.ts";
import { byteLengthOf, type Layout } from "./layout.ts";

/** A page as it was laid out, and what its answers rested on. */
interface Remembered {
  key: string | undefined;
  grounds: Grounds;
  layout: Layout;
}

/** One run's use of a memory. */
export interface Recall {
  /** The page's layout, if its answers still hold. */
  layoutOf(page: number): Layout | undefined;
  keep(layout: Layout, grounds: Grounds): void;
  /** This run's pages replace those of the last. */
  finish(): void;
}

/** The pages of a document's last sharpening, for the next one to use where nothing has changed. */
export class Memory {
  byteLength = 0;
  #setting = "";
  #stamps: Survey["stamps"] = new Map();
  #studies = new Map<string, Studies>();
  #pages = new Map<number, Remembered>();

  recall(survey: Survey): Recall {
    const { setting } = survey;
    const before = setting === this.#setting ? this.#pages : undefined;
    const changed = new Set(
      [...survey.stamps.keys()].filter((path) =>
        this.#stamps.get(path) !== survey.stamps.get(path)
      ),
    );
    for (const [path, text] of before ? survey.texts : []) {
      if (!changed.has(path)) text.studies = this.#studies.get(path) ?? text.studies;
    }
    const holds = ({ paths, phrases }: Grounds): boolean =>
      !paths.some((path) => changed.has(path)) && !survey.finds(changed, phrases);

    const pages = new Map<number, Remembered>();
    const keys = new Map<number, string | undefined>();
    return {
      layoutOf(page): Layout | undefined {
        const key = survey.keyOf(page);
        keys.set(page, key);
        const last = before?.get(page);
        if (key === undefined || key !== last?.key || !holds(last.grounds)) return undefined;
        pages.set(page, last);
        return last.layout;
      },
      keep: (layout, grounds) =>
        pages.set(layout.page, { key: keys.get(layout.page), grounds, layout }),
      finish: () => this.#replace(setting, survey, pages),
    };
  }

  #replace(setting: string, { stamps, texts }: Survey, pages: Map<number, Remembered>): void {
    this.#setting = setting;
    this.#stamps = stamps;
    this.#pages = pages;
    this.#studies = new Map([...texts].map(([path, { studies }]) => [path, studies]));
    this.byteLength = 0;
    for (const { byteLength } of texts.values()) this.byteLength += byteLength;
    for (const { layout } of pages.values()) this.byteLength += byteLengthOf(layout);
  }
}
