// Neovim and Chromium together: through the plugin, and through Neovim's own language client.

import assert from "node:assert/strict";
import { buildFloatingPaper, sourceLine, stepOf } from "../preview/floating_paper.ts";
import { Tab } from "../preview/tab.ts";
import { middleOf, pdfWords, type Word } from "../support/pdf_words.ts";
import { eventually, stoppingDaemon } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";
import { editor } from "./nvim_editor.ts";

const LINE = "Step5 the tide comes up the river twice a day and goes down again as often.";

/** How each way of running is set up, and what is typed or read in it. */
const CLIENTS = {
  "the plugin": {
    options: { settings: 'preview_args = { "--no-open" }' },
    isReady: "true",
    open: ":SynclinePreview<CR>",
    showSelection: "",
    top: `(function()
      local window = vim.fn.win_getid(vim.fn.winnr("$"))
      return { vim.api.nvim_buf_get_name(vim.fn.winbufnr(window)), vim.fn.line("w0", window) }
    end)()`,
    selected: `vim.fn.mode() == "v" and select(2, vim.cmd("normal! y"), vim.fn.getreg('"'))`,
  },
  "Neovim's own client": {
    options: { script: "nvim_lsp_client.lua" },
    isReady: '_G.state == "ready"',
    open: ":lua vim.lsp.buf.code_action()<CR>",
    showSelection: ":lua act_on_selection()<CR>",
    top: "_G.top",
    selected: '_G.selected ~= "" and _G.selected',
  },
};

for (const [name, client] of Object.entries(CLIENTS)) {
  Deno.test(`${name} and the preview follow each other`, async ({ step }) => {
    using folder = new Folder();
    await buildFloatingPaper(folder);
    const pdf = folder.path("paper.pdf");
    let words = await pdfWords(pdf);
    const width = Number(/Page size: +([\d.]+)/.exec(await output("pdfinfo", [pdf]))![1]);
    /** The first word with a text from a step's number on. */
    const wordOf = (step: number, text = "Step") =>
      words.slice(words.findIndex((word) => stepOf(word.text) === step))
        .find((word) => word.text.startsWith(text))!;

    await using _cleanUp = stoppingDaemon(folder);
    await using nvim = await editor(folder, "a", "paper.tex", client.options);
    await eventually("the build is found", () => nvim.lua(client.isReady));
    await nvim.type(`/Step5 <CR>OA new line.<Esc>jI🌊🌊 <Esc>/river<CR>${client.open}`);
    const [url] = /http.*/.exec(await eventually("it listens", () => nvim.lua("_G.told")))!;
    await using tab = await Tab.open(url);

    const boxOf = (word: Word) => tab.boxOf(word, width);
    /** In one step, since a rebuild replaces the pages. */
    const isMarked = (word: Word) =>
      tab.page.evaluate((point) => {
        const sheet = document.querySelector(`.front .page[data-page-number="${point.page}"]`);
        return [...sheet?.querySelectorAll(".mark") ?? []].some((mark) => {
          const page = sheet!.getBoundingClientRect();
          const { left, right, top, bottom } = mark.getBoundingClientRect();
          const scale = page.width / point.width;
          const [x, y] = [page.x + point.x * scale, page.y + point.y * scale];
          return x > left && x < right && y > top && y < bottom;
        });
      }, { ...middleOf(word), width });
    /** Waits until the first words are marked, and the second are not. */
    const marks = (marked: Word[], unmarked: Word[]) =>
      eventually(`just ${marked.map(({ text }) => text)} is marked`, async () => {
        const found = await Promise.all([...marked, ...unmarked].map(isMarked));
        return found.every((is, at) => is === at < marked.length);
      });
    /** A point just inside a word's left or right edge. */
    async function edgeOf(word: Word, side: "left" | "right"): Promise<[number, number]> {
      const { x, y, width, height } = await boxOf(word);
      return [side === "left" ? x + 1 : x + width - 1, y + height / 2];
    }
    const heightOf = async (word: Word) =>
      (await boxOf(word)).y - (await tab.page.locator(".front").boundingBox())!.y;

    await step("both directions, in an unsaved buffer with emoji before the caret", async () => {
      await tab.shows(1, "Step5");
      await marks([wordOf(5, "river")], [wordOf(5, "up"), wordOf(5, "twice")]);
      const [, line] = await nvim.place();
      await nvim.type("/twice<CR>");
      await marks([wordOf(5, "twice")], [wordOf(5, "river")]);
      await tab.page.mouse.dblclick(...await edgeOf(wordOf(5, "comes"), "left"));
      const byte = new TextEncoder().encode("🌊🌊 ").length + LINE.indexOf("comes");
      const expected = String([folder.path("paper.tex"), line, byte]);
      await eventually("it is on the c", async () => String(await nvim.place()) === expected);
    });

    await step("a selection, both ways", async () => {
      await nvim.type(`/river<CR>v/Step6 the tide/e<CR>${client.showSelection}`);
      const [first, last] = [wordOf(5, "river"), wordOf(6, "tide")];
      await marks([first, wordOf(6), last], [wordOf(5, "up"), wordOf(6, "comes")]);
      await nvim.type("<Esc>");
      await tab.page.mouse.move(...await edgeOf(wordOf(5, "again"), "left"));
      await tab.page.mouse.down();
      await tab.page.mouse.move(...await edgeOf(last, "right"), { steps: 4 });
      await tab.page.mouse.up();
      const selected = await eventually("it selects", () => nvim.lua(client.selected));
      assert.equal(selected, "again as often.\nStep6 the tide");
    });

    await step("scrolling, across files and with the cursor left alone", async () => {
      await nvim.type("/Step7 <CR>");
      await marks([wordOf(7)], [wordOf(6)]);
      const place = await nvim.place();
      await tab.page.keyboard.type("s");
      await tab.page.mouse.move(400, 400);
      await tab.page.mouse.wheel(0, await heightOf(wordOf(165)));
      await eventually("the editor follows", async () => {
        const [input, line] = await nvim.lua(client.top) ?? [];
        return input?.endsWith("second.tex") &&
          Math.abs(stepOf(sourceLine(input, line))! - 165) < 2;
      });
      assert.deepEqual(await nvim.place(), place);
      assert(Math.abs(await heightOf(wordOf(165))) < 20, "the preview is not chased");

      await eventually("the preview follows", async () => {
        await nvim.type("gg");
        await nvim.type("/Step60 <CR>zt");
        return Math.abs(await heightOf(wordOf(60))) < 20;
      });
    });

    await step("after a rebuild, the word is marked at its new place", async () => {
      const before = wordOf(60);
      await nvim.lua(`vim.fn.append(vim.fn.line(".") - 1, "\\\\newpage"), vim.cmd("%s/🌊//g | w")`);
      await nvim.type("/Step60 <CR>");
      await marks([before], []);
      await typeset(folder.root, "paper");
      words = await pdfWords(pdf);
      assert.notEqual(wordOf(60).page, before.page);
      await marks([wordOf(60)], [before]);
    });

    assert.deepEqual([await nvim.lua("_G.warned"), tab.errors], [undefined, []]);
    await nvim.type(":qa!<CR>");
    const isGone = () => fetch(url).then((page) => page.body?.cancel(), () => true);
    await eventually("the preview ends with the editor", isGone);
  });
}
