import type { Grounds, PageAnswers, Survey } from "../search/placed_word.ts";
import type { Studies } from "../source/source_text.ts";
import type { WrittenPage } from "./page_writer.ts";
import type { PageJob } from "./sharpened_text.ts";

/** A page as it was written, and what its answers rested on. */
interface Remembered {
  key: string | undefined;
  grounds: Grounds;
  written: WrittenPage;
}

/** The pages of a document's last sharpening, for the next one to use where nothing has changed. */
export class Memory {
  byteLength = 0;
  #setting = "";
  #stamps: Survey["stamps"] = new Map();
  #studies = new Map<string, Studies>();
  #pages = new Map<number, Remembered>();

  /** The pages of a new run. Once the last has been written, they replace those of the old one. */
  *jobs(
    pageNumbers: readonly number[],
    ask: (page: number) => Promise<PageAnswers>,
    survey: Survey,
    hasColumns: boolean,
  ): Generator<PageJob> {
    const setting = `${survey.setting} ${hasColumns}`;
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
    for (const page of pageNumbers) {
      const key = survey.keyOf(page);
      const last = before?.get(page);
      let grounds = key !== undefined && key === last?.key && holds(last.grounds)
        ? last.grounds
        : undefined;
      yield {
        page,
        known: grounds && last!.written,
        async answers(): Promise<PageAnswers> {
          const answers = await ask(page);
          grounds = answers.grounds;
          return answers;
        },
        keep: (written) => {
          pages.set(page, { key, grounds: grounds!, written });
          if (pages.size === pageNumbers.length) this.#replace(setting, survey, pages);
        },
      };
    }
  }

  #replace(setting: string, { stamps, texts }: Survey, pages: Map<number, Remembered>): void {
    this.#setting = setting;
    this.#stamps = stamps;
    this.#pages = pages;
    this.#studies = new Map([...texts].map(([path, { studies }]) => [path, studies]));
    this.byteLength = 0;
    for (const { byteLength } of texts.values()) this.byteLength += byteLength;
    for (const { written } of pages.values()) this.byteLength += written.body.bytes.length;
  }
}
