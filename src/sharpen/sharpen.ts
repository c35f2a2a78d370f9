import { dirname, resolve } from "node:path";
import type { PageAnswers } from "../document/placed_word.ts";
import type { BuildFacts } from "../document/project.ts";
import type { Info } from "../document/query.ts";
import { SyncTexError } from "../error.ts";
import { invalid } from "../index/query.ts";
import type { Target } from "../paths/locate.ts";
import { leavesFolder } from "../paths/path_map.ts";
import { RecordedNames } from "../paths/recorded_names.ts";
import { checkSharpenable, refusal } from "./refusals.ts";
import { sharpenedText } from "./sharpened_text.ts";

/** Options of {@linkcode SyncTexDocument.sharpen}. */
export interface SharpenOptions {
  /** Whether to write columns, which C parsers before 1.19 cannot read. Default: true. */
  columns?: boolean;
}

/** What sharpening asks of an `Answerer`. */
export interface Answers {
  info(): Info;
  editedInputs(): string[];
  answersOn(page: number): Promise<PageAnswers>;
}

/** So many pages are asked for before their turn, so that PDFium's thread does not wait. */
const PAGES_AHEAD = 4;

/**
 * The text of the sharpened file, a chunk for each page and one for the end. It rejects, rather
 * than give a stream that fails, for whatever shows by the first page.
 */
export async function sharpen(
  build: BuildFacts,
  target: Target,
  answers: Answers,
  { columns = true }: SharpenOptions = {},
): Promise<ReadableStream<Uint8Array<ArrayBuffer>>> {
  if (typeof columns !== "boolean") throw invalid("columns", columns, "true or false");
  checkSharpenable(build, target);
  const { inputs } = answers.info();
  const folder = inputs.length > 0 ? workingFolder(build, inputs[0]) : dirname(target.pdf);
  const heading = { folder, inputs, edited: answers.editedInputs(), hasColumns: columns };
  const chunks = sharpenedText(heading, pagesOf(build, answers));
  const first = await chunks.next();
  return new ReadableStream({
    start: (controller) => controller.enqueue(first.value),
    async pull(controller): Promise<void> {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void await chunks.return(undefined),
  });
}

async function* pagesOf(build: BuildFacts, answers: Answers): AsyncGenerator<PageAnswers> {
  const pages = build.content.pageNumbers;
  const asked: Promise<PageAnswers>[] = [];
  for (let turn = 0; turn < pages.length; turn++) {
    for (const page of pages.slice(turn + asked.length, turn + 1 + PAGES_AHEAD)) {
      asked.push(answers.answersOn(page));
      // A failure is thrown when its turn comes.
      asked[asked.length - 1].catch(() => {});
    }
    const page = await asked.shift()!.catch((error) => {
      throw error instanceof SyncTexError ? refusal(build, error.code, error.message) : error;
    });
    if (page.isOfAnotherBuild) {
      const cause = `the PDF is of another build: page ${page.page} differs`;
      throw refusal(build, "other-build", `${cause}. Run TeX again with -synctex=1`);
    }
    yield page;
  }
}

/** Where the folder that TeX ran in is now, given where its main file is. */
function workingFolder({ content }: BuildFacts, main: string): string {
  const names = new RecordedNames(content.file.inputs);
  const [{ relative }] = names.decodingsOf(names.tags[0]);
  if (leavesFolder(relative)) return dirname(main);
  return resolve(main, ...relative.split("/").map(() => ".."));
}
