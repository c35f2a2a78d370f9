import assert from "node:assert/strict";
import { covers, middleOf, pdfWords } from "../support/pdf_words.ts";
import { Daemon, eventually, isolated, stoppingDaemon, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";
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

Deno.test("two editors share one load, ask for a word, and the one used last follows clicks across a restart", async () => {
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

  async function clickReaches(used: typeof inMain, other: typeof inMain) {
    const byte = new TextEncoder().encode("Größe naïve Übung ").length;
    const expected = String([folder.path("parts/one.tex"), 1, byte]);
    await eventually("only its cursor is on the f", async () => {
      for (const { type } of [other, used]) await type("gg$"), await type("0");
      await syncline(folder, [
        "edit",
        "-o",
        `2:${word.x + 1}:${middleOf(word).y}:main.pdf`,
        "--broadcast",
      ]);
      return String(await used.place()) === expected && String(await other.place()) !== expected;
    });
  }
  await clickReaches(inMain, inChapter);
  Deno.kill((await status()).pid, "SIGKILL");
  await syncline(folder, ["daemon", "start"]);
  await clickReaches(inChapter, inMain);
});

Deno.test("a file with no build gets a message that says what to do", async () => {
  using folder = new Folder();
  folder.write("a/b/c/d/alone.tex", "text\n");
  await using _cleanUp = stoppingDaemon(folder);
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

Deno.test("a long buffer is used, and a first build is found in a folder of any name", async () => {
  using folder = new Folder();
  folder.write(
    "main.tex",
    "\\documentclass{article}\\begin{document}\nFirst page.\\end{document}\n",
  );
  await using _cleanUp = stoppingDaemon(folder);
  await using nvim = await editor(folder, "a", "main.tex");
  await nvim.lua(forwardFrom("page"));
  await eventually("there is a warning", () => nvim.lua("_G.warned"));
  Deno.mkdirSync(folder.path("made"));
  await output("pdflatex", ["-synctex=1", "-output-directory=made", "main"], { cwd: folder.root });
  const word = (await pdfWords(folder.path("made/main.pdf")))[1];
  await nvim.lua(`vim.fn.append(0, vim.fn["repeat"]({ "% " .. ("🌊"):rep(25) }, 15000))`);
  const click = `1:${word.x + 1}:${middleOf(word).y}:made/main.pdf`;
  await nvim.type("gg");
  await eventually("the cursor is on the p", async () => {
    await syncline(folder, ["edit", "-o", click, "--broadcast"]);
    return String((await nvim.place()).slice(1)) === "15002,6";
  });
});

Deno.test("two documents have a preview each, though one port was asked for", async () => {
  using folder = new Folder().addFixture("pdflatex", "a").addFixture("xelatex", "b");
  await using _cleanUp = stoppingDaemon(folder);
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  listener.close();
  const settings = `preview_args = { "--no-open", "--port", "${listener.addr.port}" }`;
  await using nvim = await editor(folder, "a", "a/paper.tex", { settings });
  const urls: string[] = [];
  for (const name of ["a", "b"]) {
    await nvim.type(`:edit ${name}/paper.tex<CR>:SynclinePreview<CR>`);
    urls.push(
      await eventually("it listens", async () => {
        const url = /http.*/.exec(await nvim.lua("_G.told"))?.[0];
        return url !== urls[0] ? url : undefined;
      }),
    );
  }
  assert.equal(Number(new URL(urls[0]).port), listener.addr.port);
  for (const url of urls) assert.match(await (await fetch(url)).text(), /<html/);
});

Deno.test("a view that follows scrolling gives way to a key, and stays for the mouse", async () => {
  using folder = new Folder();
  folder.write("a.txt", "line\n".repeat(200));
  await using nvim = await editor(folder, "a", "a.txt");
  const scrollTo = (line: number) =>
    nvim.lua(`require("syncline.view").scroll_to({ input = "a.txt", line = ${line} })`);
  /** Each window's top line, then the cursor's. */
  const reaches = (expected: string) =>
    eventually(expected, async () => {
      const tops = await nvim.lua(`vim.tbl_map(function(window)
        return vim.fn.line("w0", window) end, vim.api.nvim_list_wins())`);
      return `${tops} ${(await nvim.place())[1]}` === expected;
    });
  await nvim.type("10G");
  await scrollTo(5);
  await reaches("5 10");
  await scrollTo(100);
  await reaches("5,100 10");
  await nvim.type("j");
  await reaches("5 11");
  await scrollTo(120);
  await nvim.lua(`vim.api.nvim_input("<ScrollWheelDown><1,1>")`);
  await eventually("the view is kept", async () => (await nvim.place())[1] >= 120);
  assert.equal(await nvim.lua("#vim.api.nvim_list_wins()"), 1);
});
