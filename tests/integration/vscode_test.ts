// The built extension in real VS Code. One window goes through a day's work, in Restricted Mode.

import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { covers, pdfWords } from "../support/pdf_words.ts";
import { eventually } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { CodeServer } from "../vscode/code_server.ts";
import { copyPaper, latexmk, PAPER_WIDTH } from "../vscode/paper.ts";
import { Workbench } from "../vscode/workbench.ts";

const OUT = "products/of/paper";

Deno.test("the extension in code-server", async (test) => {
  using folder = new Folder();
  copyPaper(folder.root);
  for (const name of ["notes.txt", "unbuilt/report.Rnw", "unbuilt/tides.dtx"]) {
    folder.write(name, "");
  }
  const settings = {
    "latex-workshop.latex.outDir": "%WORKSPACE_FOLDER%/products/of/%DOCFILE%",
    "syncline.sharpen": true,
  };
  folder.write(".vscode/settings.json", JSON.stringify(settings));
  await using server = await CodeServer.start();
  await using workbench = await Workbench.open(server, folder.root);
  const { page, preview } = workbench;

  /** Each step begins where the last one ended, so the first failure ends the test. */
  async function step(name: string, work: () => Promise<void>) {
    if (await test.step(name, work)) return;
    const path = await Deno.makeTempFile({ prefix: "syncline-vscode-", suffix: ".png" });
    await page.screenshot({ path });
    assert.fail(`The window is shown in ${path}. The extension's log:\n${server.log()}`);
  }

  const build = (...flags: string[]) => latexmk(folder.root, `-outdir=${OUT}`, ...flags);
  const wordAt = async (text: string) =>
    (await pdfWords(folder.path(`${OUT}/paper.pdf`))).find((word) => word.text.startsWith(text))!;
  const button = page.getByRole("button", { name: "Open Preview to the Side" });
  const says = (text: string) => workbench.statusItem.filter({ hasText: text }).waitFor();
  const scrollTop = () => preview.locator(".front").evaluate((pane) => pane.scrollTop);
  const isScrolledTo = (top: number) =>
    eventually(`the PDF is at ${top}`, async () => Math.abs(await scrollTop() - top) < 2);
  const isSharpened = () =>
    gunzipSync(Deno.readFileSync(folder.path(`${OUT}/paper.synctex.gz`))).includes("%Sharpened:");

  async function marksOnly(text: string) {
    const word = await wordAt(text);
    await eventually(`just "${text}" is marked`, async () => {
      const [mark, ...others] = await workbench.marks(PAPER_WIDTH);
      return others.length === 0 && covers(mark, word) && Math.abs(mark.width - word.width) < 5;
    });
  }

  /** Where a word begins and ends on its sheet, which can then be clicked. */
  async function find(text: string) {
    const { page, x, y, width, height } = await wordAt(text);
    const sheet = workbench.sheet(page);
    const scale = (await sheet.boundingBox())!.width / PAPER_WIDTH;
    const [start, end] = [x + 1, x + width - 1]
      .map((x) => ({ position: { x: x * scale, y: (y + height / 2) * scale } }));
    return { sheet, start, end };
  }

  async function doubleClick(text: string) {
    const { sheet, start } = await find(text);
    await sheet.dblclick(start);
  }

  await step("nothing starts before a TeX file is open", async () => {
    await workbench.openFile("notes.txt");
    await workbench.run("Syncline: Add 'syncline' to the Terminal's PATH");
    await workbench.popUps.filter({ hasText: "New terminals" }).waitFor();
    assert.deepEqual(await server.languageServers(), []);
  });

  await step("the terminal has the command, and no Deno", async () => {
    await workbench.run("Terminal: Create New Terminal");
    const rows = page.locator(".xterm.focus .xterm-rows");
    await rows.filter({ hasText: /[$#]/ }).waitFor();
    await page.keyboard.type("command -v deno || syncline --version\n");
    await rows.filter({ hasText: /--version\s*(syncline )?\d+\.\d+/ }).waitFor();
    await page.keyboard.type("exit\n");
    await page.locator(".part.panel").waitFor({ state: "hidden" });
  });

  await step("the button opens a tab that waits for the first build", async () => {
    await workbench.openFile("paper.tex");
    await says("No PDF yet");
    await button.click();
    await preview.locator("#waiting").waitFor();
    assert.equal((await server.languageServers()).length, 1);
  });

  await step("the tab and the status item follow builds in Workshop's folder", async () => {
    await build();
    await says("-synctex=1");
    await workbench.sheet(1).locator("canvas").waitFor();
    await build("-g", "-synctex=1");
    await workbench.statusItem.waitFor({ state: "hidden" });
  });

  await step("the key opens the preview at the cursor's word", async () => {
    await workbench.run("View: Close Editors in Other Groups");
    await page.locator("iframe.webview").waitFor({ state: "detached" });
    await workbench.goTo(12, 8);
    await workbench.press("Control+K", "v");
    await workbench.sheet(1).locator(".mark").waitFor();
    await marksOnly("astronomy");
  });

  await step("the mark follows typing that is not saved", async () => {
    await workbench.goTo(13, 1);
    await page.keyboard.type("A new line.\nCafé waves again, ");
    await workbench.press(...Array(7).fill("Control+ArrowRight"), "ArrowLeft");
    await marksOnly("amplitude");
    assert(!folder.read("paper.tex").includes("A new line."));
  });

  await step("a symbol is marked alone", async () => {
    await workbench.goTo(23, 3);
    await marksOnly("E");
  });

  await step("a selection shows on the other side", async () => {
    await workbench.goTo(21, 14);
    await workbench.press(...Array(3).fill("Control+Shift+ArrowRight"));
    const words = await Promise.all(["choose", "minimise", "error"].map(wordAt));
    await eventually("just the selection is marked", async () => {
      const marks = await workbench.marks(PAPER_WIDTH);
      const marked = words.map((word) => marks.some((mark) => covers(mark, word)));
      return marked.join() === "false,true,false";
    });

    const [from, to] = [await find("astronomy"), await find("gives")];
    await from.sheet.hover(from.start);
    await page.mouse.down();
    await to.sheet.hover(to.end);
    await page.mouse.up();
    // The text that a browser selects lies over the drawn text only to within a letter or so.
    await page.getByText(/^Ln 12, Col \d+ \(1[2-8] selected\)/).waitFor();
  });

  await step("a double click goes to the character, in a second file", async () => {
    await doubleClick("estuary");
    await workbench.hasFocusIn("weather.tex");
    await workbench.hasCursor(9, 7);
    await marksOnly("estuary");
  });

  await step("a rebuild keeps the place, and marks the word anew", async () => {
    await page.keyboard.type("unusually long ");
    await workbench.run("File: Save All");
    await says("out of date");
    const top = await scrollTop();
    assert(top > 0);
    await build("-synctex=1");
    await workbench.sheet(2).locator(".textLayer", { hasText: "unusually long" }).waitFor();
    await marksOnly("estuary");
    await isScrolledTo(top);
    await workbench.statusItem.waitFor({ state: "hidden" });
  });

  await step("the tab keeps its place when hidden, and through a reload", async () => {
    await workbench.sheet(3).evaluate((sheet) =>
      sheet.closest(".front")!.scrollTop = sheet.offsetTop - 99
    );
    const top = await scrollTop();
    await workbench.tab("paper.pdf").click();
    await workbench.openFile("notes.txt");
    await page.locator("iframe.webview").waitFor({ state: "hidden" });
    await workbench.tab("paper.pdf").click();
    await isScrolledTo(top);

    await workbench.reload();
    await workbench.sheet(3).locator(".textLayer", { hasText: "Radar" }).waitFor();
    await isScrolledTo(top);
  });

  await step("VS Code's keys and theme reach the tab", async () => {
    await preview.locator("footer").click();
    await workbench.press("Control+Shift+P");
    await page.locator(".quick-input-widget").waitFor();
    await workbench.run("Preferences: Toggle between Light/Dark Themes");
    await preview.locator("html[data-theme=dark]").waitFor();
    const colour = await preview.locator("body")
      .evaluate((body) => getComputedStyle(body).backgroundColor);
    assert.equal(colour, "rgb(31, 31, 31)");
  });

  await step("a bibliography and a file of no known kind work too", async () => {
    await doubleClick("Almanac");
    await workbench.hasFocusIn("sources.bib");
    await workbench.hasCursor(3, 12);
    await workbench.openFile("sections/notice.inc");
    await button.waitFor();
    await workbench.goTo(1, 24);
    await marksOnly("wrecks");
  });

  await step("files that only Workshop gives a language are TeX without it", async () => {
    for (const name of ["report.Rnw", "tides.dtx"]) {
      await workbench.openFile("notes.txt");
      await workbench.statusItem.waitFor({ state: "hidden" });
      await button.waitFor({ state: "hidden" });
      await workbench.openFile(`unbuilt/${name}`);
      await says("No PDF yet");
    }
  });

  await step("the two scroll together, across files", async () => {
    const editor = workbench.editor("weather.tex");
    await preview.locator("#link").click();
    await preview.locator(".front").hover();
    const top = await workbench.sheet(2).evaluate((sheet) => sheet.offsetTop);
    await page.mouse.wheel(0, top - await scrollTop());
    await editor.waitFor();
    await editor.getByText(/The.weather/).waitFor({ state: "hidden" });
    await isScrolledTo(top);
    assert.equal(await page.evaluate(() => document.activeElement!.tagName), "IFRAME");

    await editor.hover();
    await eventually("the PDF follows", async () => {
      // To and fro, since the editor's first moments after following are taken for an echo.
      for (const pixels of [50, -50, -50]) await page.mouse.wheel(0, pixels);
      return await scrollTop() < top - 100;
    });
    await preview.locator("#link").click();
  });

  await step("the tab outlives the language server, with no pop-up", async () => {
    const [first] = await server.languageServers();
    await preview.locator("body").evaluate((body) => body.id = "earlier");
    Deno.kill(first, "SIGKILL");
    await preview.locator("body:not(#earlier) .front canvas").first().waitFor();
    await workbench.editor("weather.tex").click();
    await workbench.goTo(12, 20);
    await marksOnly("trust");
    assert.equal(await workbench.popUps.count(), 0);
  });

  await step("behind a proxy, the command for the browser names the remedy", async () => {
    await workbench.run("Syncline: Open Preview in Browser");
    await workbench.popUps.filter({ hasText: "ssh -L" }).waitFor();
  });

  await step("the workspace's setting sharpens, but only once it is trusted", async () => {
    assert(!isSharpened());
    await workbench.run("Workspaces: Manage Workspace Trust");
    await page.locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ }).first()
      .click();
    await page.getByText("You trust this folder").waitFor();
    await build("-g", "-synctex=1");
    await eventually("the build is sharpened", isSharpened);
  });
});
