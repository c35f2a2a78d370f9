import { dirname, resolve } from "node:path";
import type { BuildFacts } from "../document/project.ts";
import type { Info } from "../document/query.ts";
import { SyncTexError } from "../error.ts";
import { invalid } from "../index/query.ts";
import type { Target } from "../paths/locate.ts";
import { leavesFolder } from "../paths/path_map.ts";
import { RecordedNames } from "../paths/recorded_names.ts";
import type { PageAnswers } from "../search/placed_word.ts";
import type { Survey } from "../search/survey.ts";
import { type Layout, layOut } from "./layout.ts";
import type { Memory, Recall } from "./memory.ts";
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
  editedInputs(): Promise<string[]>;
  answersOn(page: number): Promise<PageAnswers>;
  prepare(page: number): void;
  survey(): Promise<Survey>;
}

/** So many pages are asked for before their turn, so that PDFium's thread does not wait. */
const PAGES_AHEAD = 48;

/**
 * The text of the sharpened file. Where a line leads depends on every page, so there comes first an
 * empty chunk for each page as it is worked out, and then the text. It rejects, rather than give a
 * stream that fails, for whatever shows by the first page. With a `memory`, pages that have not
 * changed since its last run are not worked out again.
 */
export async function sharpen(
  build: BuildFacts,
  target: Target,
  answers: Answers,
  { columns = true }: SharpenOptions = {},
  memory?: Memory,
): Promise<ReadableStream<Uint8Array<ArrayBuffer>>> {
  if (typeof columns !== "boolean") throw invalid("columns", columns, "true or false");
  checkSharpenable(build, target);
  const { inputs } = answers.info();
  const folder = inputs.length > 0 ? buildFolder(build, inputs[0]) : dirname(target.pdf);
  const heading = { folder, inputs, edited: await answers.editedInputs(), hasColumns: columns };
  const recall = await memory?.recall(await answers.survey());
  async function* text(): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    const layouts: Layout[] = [];
    for (const { page, known } of lookingAhead(build.content.pageNumbers, answers, recall)) {
      const found = known ? undefined : await answersOn(build, answers, page);
      layouts.push(known ?? layOut(found!));
      if (found?.grounds) recall?.keep(layouts.at(-1)!, found.grounds);
      yield new Uint8Array();
    }
    recall?.finish();
    yield* sharpenedText(heading, layouts);
  }
  const chunks = text();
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

async function answersOn(build: BuildFacts, answers: Answers, page: number): Promise<PageAnswers> {
  const found = await answers.answersOn(page).catch((error) => {
    throw error instanceof SyncTexError ? refusal(build, error.code, error.message) : error;
  });
  if (!found.isOfAnotherBuild) return found;
  const cause = `the PDF is of another build: page ${page} differs`;
  throw refusal(build, "other-build", `${cause}. Run TeX again with -synctex=1`);
}

/** Has the text of the next pages read while this thread aligns one. */
function* lookingAhead(
  pages: readonly number[],
  answers: Answers,
  recall: Recall | undefined,
): Generator<{ page: number; known: Layout | undefined }> {
  const waiting = [];
  for (const page of pages) {
    const known = recall?.layoutOf(page);
    if (!known) answers.prepare(page);
    waiting.push({ page, known });
    if (waiting.length > PAGES_AHEAD) yield waiting.shift()!;
  }
  yield* waiting;
}

/** Where the folder that TeX ran in is now, given where its main file is. */
function buildFolder({ content }: BuildFacts, main: string): string {
  const names = new RecordedNames(content.file.inputs);
  const [{ relative }] = names.decodingsOf(names.tags[0]);
  if (leavesFolder(relative)) return dirname(main);
  return resolve(main, ...relative.split("/").map(() => ".."));
}
