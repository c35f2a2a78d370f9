import assert from "node:assert/strict";
import { covers, middleOf, pdfWords } from "../support/pdf_words.ts";
import { Daemon, eventually, isolated, stoppingDaemon, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { typeset } from "../support/run.ts";
import { editor, forwardFrom } from "./nvim_editor.ts";

const CHAPTER = "Größe naïve Übung folgt, and more.\n";

async function build(folder: Folder) {
  folder.write(
    "main.tex",
    "\\documentclass{article}\\begin{document}\nFirst page.\\newpage\n\\input{parts/one}\n\\end{document}\n",
  );
  folder.write("parts/one.tex", CHAPTER);
  await typeset(folder.root, "main");
  return (await pdfWords(folder.path("main.pdf"))).find(({ text }) => text.startsWith("folgt"))!;
}

Deno.test("two editors share one load, ask for a word, and follow clicks across a restart", async () => {
  using folder = new Folder();
  const word = await build(folder);
  await using _cleanUp = stoppingDaemon(folder);
  await using inChapter = await editor(folder, "a", "parts/one.tex");
  await using inMain = await editor(folder, "b", "main.tex");
  const status = async () =>
    JSON.parse((await syncline(folder, ["daemon", "status", "--json"])).stdout);

  // The command returns before any answer is there.
  assert.equal(await inChapter.lua(`select(3, ${forwardFrom("olgt")}, _G.shown == nil)`), true);
  const [pdf, [match]] = await eventually("the word is shown", () => inChapter.lua("_G.shown"));
  assert(pdf === folder.path("main.pdf") && covers(match, word) && match.width < word.width);
  await inMain.lua(forwardFrom("First"));
  await eventually("the other word is shown", () => inMain.lua("_G.shown"));
  assert.deepEqual((await status()).documents.map(({ loads }: { loads: number }) => loads), [1]);

  async function clickReachesBoth() {
    for (const { lua } of [inChapter, inMain]) await lua("vim.fn.cursor(1, 1)");
    const expected = JSON.stringify([folder.path("parts/one.tex"), [
      1,
      new TextEncoder().encode("Größe naïve Übung ").length,
    ]]);
    await eventually("both cursors are on the f", async () => {
      await syncline(folder, [
        "edit",
        "-o",
        `2:${word.x + 1}:${middleOf(word).y}:main.pdf`,
        "--broadcast",
      ]);
      const places = [inChapter, inMain].map(({ lua }) =>
        lua("{ vim.api.nvim_buf_get_name(0), vim.api.nvim_win_get_cursor(0) }")
      );
      return (await Promise.all(places)).every((place) => JSON.stringify(place) === expected);
    });
  }
  await clickReachesBoth();
  Deno.kill((await status()).pid, "SIGKILL");
  await syncline(folder, ["daemon", "start"]);
  await clickReachesBoth();
});

Deno.test("a file with no build gets a message that says what to do", async () => {
  using folder = new Folder();
  folder.write("a/b/c/d/alone.tex", "text\n");
  await using nvim = await editor(folder, "a", "a/b/c/d/alone.tex");
  await nvim.lua(forwardFrom("text"));
  assert.match(await eventually("there is a warning", () => nvim.lua("_G.warned")), /-synctex=1/);
});

Deno.test("the plugin finds the daemon's own socket when the runtime folder is not private", async () => {
  using folder = new Folder();
  await build(folder);
  Deno.mkdirSync(folder.path("shared"));
  Deno.chmodSync(folder.path("shared"), 0o777);
  const env = { XDG_RUNTIME_DIR: folder.path("shared"), TMPDIR: folder.root };
  const socket = folder.path(`syncline-${Deno.uid()}/syncline.sock`);
  await using daemon = await new Daemon(socket, { args: [], env: isolated(folder, env) }).ready();
  await using nvim = await editor(folder, "a", "main.tex", { env });
  await nvim.lua(forwardFrom("First"));
  await eventually("the word is shown", () => nvim.lua("_G.shown"));
  await using client = await daemon.connect();
  assert.equal((await client.call("status")).result.documents.length, 1);
});

Deno.test("both directions are right in an unsaved buffer", async () => {
  using folder = new Folder();
  const word = await build(folder);
  await using _cleanUp = stoppingDaemon(folder);
  await using nvim = await editor(folder, "a", "parts/one.tex");
  await nvim.type("ggOA new line.<CR>And another.<Esc>jIÉtwas <Esc>");
  await nvim.lua(forwardFrom("olgt"));
  const [, [match]] = await eventually("the word is shown", () => nvim.lua("_G.shown"));
  assert(covers(match, word) && match.width < word.width && match.precision === "word");
  assert.equal(await nvim.lua("_G.warned"), undefined);

  // No search follows this edit, so the pause alone must send it.
  await nvim.type("ggOOne more.<Esc>");
  const column = new TextEncoder().encode("Étwas Größe naïve Übung ").length;
  const click = `2:${word.x + 1}:${middleOf(word).y}:main.pdf`;
  await eventually("the cursor is on the f", async () => {
    await syncline(folder, ["edit", "-o", click, "--broadcast"]);
    return String((await nvim.place()).slice(1)) === `4,${column}`;
  });
  assert.equal(folder.read("parts/one.tex"), CHAPTER);
});

Deno.test("a preview opened before the first build follows the cursor once there is one", async () => {
  using folder = new Folder();
  folder.write(
    "main.tex",
    "\\documentclass{article}\\begin{document}\nFirst page.\\end{document}\n",
  );
  await using daemon = await Daemon.start(folder);
  await using viewer = await daemon.connect();
  await viewer.call("subscribe", { output: folder.path("main.pdf") });
  const settings = 'preview_args = { "--no-open" }';
  await using nvim = await editor(folder, "a", "main.tex", { settings });
  await nvim.type("/page<CR>:SynclinePreview<CR>");
  await eventually("it listens", () => nvim.lua("_G.told"));
  await typeset(folder.root, "main");
  const { matches } = await eventually("it searches", () => viewer.notifications("forward")[0]);
  assert(covers(matches[0], (await pdfWords(folder.path("main.pdf")))[1]));
  assert.equal(await nvim.lua("_G.warned"), undefined);
});
