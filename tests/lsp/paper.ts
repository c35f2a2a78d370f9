import { middleOf } from "../support/pdf_words.ts";
import { Daemon, eventually, stoppingDaemon } from "../support/processes.ts";
import { Folder, wordOf } from "../support/project.ts";
import { LspClient } from "./lsp_client.ts";

/** The "f" of "flood" in the fixture's paper.tex, and the word in its PDF. */
export const AT_FLOOD = { line: 12, character: 33 };
export const FLOOD = wordOf("pdflatex", "flood");
export const HARBOUR = wordOf("pdflatex", "harbour");

/** A folder with a daemon, a viewer that is subscribed to its paper, and any number of editors. */
export async function paper({ isBuilt = true, output = "paper.pdf" } = {}) {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(new Folder());
  if (isBuilt) folder.addFixture("pdflatex");
  stack.use(stoppingDaemon(folder));
  const daemon = stack.use(await Daemon.start(folder));
  const viewer = stack.use(await daemon.connect());
  const document = { output: folder.path(output) };
  await viewer.call("subscribe", { ...document, role: "viewer" });
  const all = stack.move();
  return Object.assign(all, {
    folder,
    daemon,
    viewer,
    document,
    editor: async (options: Parameters<typeof LspClient.start>[1] = {}) =>
      all.use(await LspClient.start(folder, options)),
    /** Clicks on a word's first letter. */
    click: (word = FLOOD, more = {}) =>
      viewer.call("inverse", {
        ...document,
        ...middleOf(word),
        x: word.x + 0.5,
        broadcast: true,
        ...more,
      }),
    mark: (nth: number) => eventually("a mark comes", () => viewer.notifications("forward")[nth]),
    /** Writes the same records again, as a build does. */
    rebuild: () =>
      folder.replace("paper.synctex.gz", Deno.readFileSync(folder.path("paper.synctex.gz"))),
  });
}

export function insert(line: number, character: number, text: string) {
  return { range: { start: { line, character }, end: { line, character } }, text };
}
