// The page in Chromium, with the real command, daemon, TeX and Neovim.

import assert from "node:assert/strict";
import { RunningPreview } from "../preview/running_preview.ts";
import { Tab } from "../preview/tab.ts";
import { middleOf, pdfWords, type Word } from "../support/pdf_words.ts";
import { eventually, stoppingDaemon, syncline } from "../support/processes.ts";
import { Folder, wordOf } from "../support/project.ts";
import { output, run, typeset } from "../support/run.ts";
import { editor } from "./nvim_editor.ts";

function article(body: string, preamble = "") {
  return `\\documentclass{article}${preamble}\\begin{document}\n${body}\n\\end{document}\n`;
}

/** Poppler's box for a word on the page as it is shown, cropped and turned, and that page's width. */
async function shownWord(folder: Folder, page: number, text: string) {
  const [pdf, range] = [folder.path("paper.pdf"), ["-f", `${page}`, "-l", `${page}`]];
  const markup = await output("pdftotext", ["-bbox", "-cropbox", ...range, pdf, "-"]);
  const numbers = (pattern: string) =>
    new RegExp(pattern).exec(markup)![1].match(/[\d.]+/g)!.map(Number);
  const [x, y, right, bottom] = numbers(`<word ([^>]*)>${text}`);
  const isTurned = / rot: +(90|270)$/m.test(await output("pdfinfo", [...range, pdf]));
  const pageWidth = numbers("<page ([^>]*)>")[isTurned ? 1 : 0];
  return { word: { page, x, y, width: right - x, height: bottom - y }, pageWidth };
}

type Shown = Awaited<ReturnType<typeof shownWord>>;

/** Waits until the mark is in sight, and within 2 bp of the word on each side. */
async function assertMarks(tab: Tab, { word, pageWidth }: Shown) {
  await eventually(`the mark is on ${JSON.stringify(word)}`, async () => {
    const mark = await tab.sheet(word.page).locator(".mark").boundingBox();
    if (!mark) return false;
    const box = await tab.boxOf(word, pageWidth);
    const offsets = [
      mark.x - box.x,
      mark.y - box.y,
      mark.x + mark.width - box.x - box.width,
      mark.y + mark.height - box.y - box.height,
    ];
    const pane = (await tab.page.locator(".front").boundingBox())!;
    const isInSight = mark.y >= pane.y && mark.y + mark.height <= pane.y + pane.height;
    return isInSight && offsets.every((offset) => Math.abs(offset) < 2 * box.scale);
  });
}

/** Double-clicks a word's first letter. */
async function clickOn(tab: Tab, { word, pageWidth }: Shown) {
  const { x, y, height, scale } = await tab.boxOf(word, pageWidth);
  await tab.page.mouse.dblclick(x + 1.5 * scale, y + height / 2);
}

const shows = (tab: Tab, id: string, text: string) =>
  eventually(`#${id} reads "${text}"`, async () => await tab.page.textContent(`#${id}`) === text);

Deno.test("Neovim's cursor marks the word, and a click moves it to the character", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using _cleanUp = stoppingDaemon(folder);
  const settings = 'preview_args = { "--no-open" }';
  await using nvim = await editor(folder, "a", "paper.tex", { settings });
  await nvim.type("/flood<CR>:SynclinePreview<CR>");
  const [url] = /http.*/.exec(await eventually("it listens", () => nvim.lua("_G.told")))!;
  await using tab = await Tab.open(url);

  const flood = await shownWord(folder, 1, "flood");
  await assertMarks(tab, flood);
  const scrolled = await tab.scrollTop();
  await nvim.type("/harbour<CR>");
  const harbour = await shownWord(folder, 1, "harbour");
  await assertMarks(tab, harbour);
  assert.equal(await tab.scrollTop(), scrolled, "a word that is in sight is not scrolled to");

  const { scale } = await tab.boxOf(flood.word, flood.pageWidth);
  await tab.page.keyboard.type("+++");
  assert((await tab.boxOf(flood.word, flood.pageWidth)).scale > 1.5 * scale);
  await nvim.type("/flood<CR>");
  await assertMarks(tab, flood);
  await clickOn(tab, harbour);
  await eventually("it is on the h", async () => String((await nvim.place()).slice(1)) === "11,6");
  await shows(tab, "position", "paper.tex:11:7");
  await shows(tab, "word", "harbour");

  await nvim.type("/tables need<CR>");
  await assertMarks(tab, await shownWord(folder, 3, "tables"));
  assert.equal(await nvim.lua("_G.warned"), undefined);
  assert.deepEqual(tab.errors, []);
  assert.deepEqual(tab.requests.filter((address) => !address.startsWith(url)), []);

  await nvim.type(":SynclinePreview stop<CR>");
  await shows(tab, "status", "Disconnected");
});

Deno.test("cropped, turned and mixed pages are right both ways on a dense screen", async () => {
  using folder = new Folder();
  const crop = "/CropBox [50 80 500 760]";
  const pages = {
    plain: "",
    cropped: `\\pdfpageattr{${crop}}`,
    quarter: `\\pdfpageattr{${crop} /Rotate 90}`,
    half: `\\pdfpageattr{${crop} /Rotate 180}`,
    back: `\\pdfpageattr{${crop} /Rotate 270}`,
    shifted: "\\pdfpageattr{/MediaBox [30 40 560 750]}",
    small: "\\pdfpageattr{}\\pdfpagewidth=300bp \\pdfpageheight=250bp",
  };
  const lines = Object.entries(pages).map(([name, setUp]) => `A ${name} page.${setUp}\\newpage`);
  folder.write("paper.tex", article(lines.join("\n")));
  await typeset(folder.root, "paper");
  await using preview = await RunningPreview.start(folder);
  await using tab = await Tab.open(preview.url, { deviceScaleFactor: 2 });

  for (const [index, name] of Object.keys(pages).entries()) {
    const [page, line] = [index + 1, index + 2];
    await syncline(folder, ["view", "--broadcast", "-i", `${line}:3:paper.tex`, "-o", "paper.pdf"]);
    const shown = await shownWord(folder, page, name);
    await assertMarks(tab, shown);
    const { x, y } = middleOf({ page, ...await tab.boxOf(shown.word, shown.pageWidth) });
    await tab.page.keyboard.down("Control");
    await tab.page.mouse.click(x, y);
    await tab.page.keyboard.up("Control");
    await shows(tab, "word", name);
    const density = await tab.sheet(page).locator("canvas").first()
      .evaluate((canvas: HTMLCanvasElement) => canvas.width / canvas.clientWidth);
    assert.equal(Math.round(density * 10), 20);
  }
});

Deno.test("a real rebuild keeps the place and the zoom, and no frame is blank", async () => {
  using folder = new Folder();
  const write = (word: string, firstHeight: number) => {
    const pages = [1, 2, 3, 4, 5].map((page) => `${`Page ${page} is ${word}. `.repeat(150)}`);
    const first =
      `{\\global\\pdfpageheight=${firstHeight}bp Cover.\\newpage}\\pdfpageheight=700bp\n`;
    folder.write("paper.tex", article(first + pages.join("\\newpage\n")));
  };
  await using preview = await RunningPreview.start(folder);
  await using tab = await Tab.open(preview.url);
  await tab.page.getByText("Waiting for paper.pdf").waitFor();
  write("older", 400);
  await typeset(folder.root, "paper");
  await tab.shows(1, "Cover");
  await tab.page.keyboard.type("+");
  await tab.goToPage(4);
  await tab.page.keyboard.type("jjjj");
  await tab.shows(4, "older");
  const before = await tab.sheet(4).boundingBox();

  const frames = await tab.page.evaluateHandle(() => {
    const frames = { inked: 0, blank: 0 };
    const probe = new OffscreenCanvas(32, 32).getContext("2d", { willReadFrequently: true })!;
    (function look() {
      const page = document.elementFromPoint(500, 400)?.closest(".page");
      const canvas = page?.querySelector("canvas");
      probe.reset();
      if (canvas) probe.drawImage(canvas, 0, 0, 32, 32);
      const isInked = probe.getImageData(0, 0, 32, 32).data.some((byte) => byte > 0 && byte < 255);
      frames[isInked ? "inked" : "blank"]++;
      requestAnimationFrame(look);
    })();
    return frames;
  });

  write("\\undefined", 400);
  const failing = ["-synctex=1", "-halt-on-error", "-interaction=nonstopmode", "paper"];
  await run("pdflatex", failing, { cwd: folder.root });
  await shows(tab, "status", "Build failed");
  await tab.shows(4, "older");

  write("newer", 500);
  await typeset(folder.root, "paper");
  await tab.shows(4, "newer");
  await shows(tab, "status", "Live");
  assert.deepEqual(await tab.sheet(4).boundingBox(), before);
  const { inked, blank } = await frames.jsonValue();
  assert(inked > 0 && blank === 0, `${blank} blank frames`);

  const scrolled = await tab.scrollTop();
  await tab.page.keyboard.press("ArrowDown");
  await eventually("the keys still scroll", async () => await tab.scrollTop() > scrolled);
  assert.deepEqual(tab.errors, []);
});

Deno.test("the pages that XeTeX set before it gave up are not shown, but mere errors are", async () => {
  using folder = new Folder();
  const build = (last: string, ...flags: string[]) => {
    folder.write("paper.tex", article(`One\\newpage Two\\newpage ${last}`));
    const args = ["-synctex=1", "-interaction=nonstopmode", ...flags, "paper"];
    return run("xelatex", args, { cwd: folder.root });
  };
  await build("Three");
  await using preview = await RunningPreview.start(folder);
  await preview.reaches({ activity: "ready", edition: 1 });
  await build("\\undefined", "-halt-on-error");
  await preview.reaches({ activity: "failed", edition: 1 });
  await build("Three \\undefined");
  await preview.reaches({ activity: "ready", edition: 2 });
  await build("\\input{missing}");
  await preview.reaches({ activity: "failed", edition: 2 });
});

Deno.test("clicks are answered after each of latexmk's routes", async () => {
  using folder = new Folder();
  await using preview = await RunningPreview.start(folder, ["out/paper.pdf", "--no-open"]);
  for (const route of ["pdf", "xelatex", "pdfdvi"]) {
    folder.write("paper.tex", article(`Made by ${route}.`));
    await output("latexmk", [`-${route}`, "-g", "-synctex=1", "-outdir=out", "paper"], {
      cwd: folder.root,
    });
    const point = middleOf((await pdfWords(folder.path("out/paper.pdf")))[2]);
    await eventually(`${route}'s build answers`, async () => {
      const { edition } = await preview.reaches({ activity: "ready" });
      return (await preview.click(edition!, point)).excerpt?.word === route;
    });
  }
});

Deno.test("the keyboard finds text, goes to its source and changes the theme", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await using tab = await Tab.open(preview.url, { colorScheme: "dark" });
  await tab.shows(1, "harbour");
  await tab.page.keyboard.type("/barometer");
  await shows(tab, "matches", "1 of 1");
  await tab.sheet(wordOf("pdflatex", "barometer").page).locator(".highlight.selected").waitFor();
  await tab.page.keyboard.press("Control+Enter");
  await shows(tab, "word", "barometer");

  await tab.page.keyboard.press("Escape");
  assert.equal(await tab.page.getAttribute("html", "data-theme"), "dark");
  await tab.page.keyboard.type("d?");
  assert.equal(await tab.page.getAttribute("html", "data-theme"), "light");
  await tab.page.getByText(":SynclinePreview").waitFor();
  await tab.page.keyboard.press("Escape");
  await tab.page.getByText(":SynclinePreview").waitFor({ state: "hidden" });
});

Deno.test("links work, scripts do not run, and names and sources stay text", async () => {
  using folder = new Folder();
  const name = "<b>x";
  const script = 'app.alert("ran"); document.title = "ran"';
  const body = `\\pdfcatalog{/OpenAction << /S /JavaScript /JS (${script}) >>}
Marked % <img src=x><script>document.title = "ran"</script>
\\href{javascript:alert(1)}{script} \\hyperlink{far}{onward}\\newpage Between\\newpage
\\hypertarget{far}{Target}`;
  folder.write(`${name}.tex`, article(body, "\\usepackage[pdfstartview=]{hyperref}"));
  await typeset(folder.root, name);
  await using preview = await RunningPreview.start(folder, [`${name}.pdf`, "--no-open"]);
  await using tab = await Tab.open(preview.url);
  tab.page.on("dialog", (dialog) => tab.errors.push(dialog.message()));
  await tab.shows(1, "Marked");
  const [word]: Word[] = await pdfWords(folder.path(`${name}.pdf`));
  await clickOn(tab, { word, pageWidth: 612 });
  await shows(tab, "after", ' % <img src=x><script>document.title = "ran"</script>');
  await shows(tab, "position", `${name}.tex:3:1`);
  await shows(tab, "name", `${name}.pdf`);

  await tab.page.locator(".front [data-internal-link] a").click();
  await eventually("it is on page 3", async () => await tab.page.inputValue("#page") === "3");
  await tab.page.goBack();
  await eventually("it is back", async () => await tab.page.inputValue("#page") === "1");
  assert.equal(await tab.page.locator('b, img, a[href^="javascript"]').count(), 0);
  assert.equal(await tab.page.title(), `${name}.pdf – Syncline`);
  assert.deepEqual(tab.errors, []);
});

Deno.test("the page works through a forwarded port", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  const url = new URL(preview.url);
  const target = { hostname: url.hostname, port: Number(url.port) };
  using tunnel = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  (async () => {
    for await (const near of tunnel) {
      const far = await Deno.connect(target);
      Promise.allSettled([near.readable.pipeTo(far.writable), far.readable.pipeTo(near.writable)]);
    }
  })();
  url.host = `localhost:${tunnel.addr.port}`;
  await using tab = await Tab.open(url.href);
  await tab.shows(1, "harbour");
  await clickOn(tab, await shownWord(folder, 1, "Charting"));
  await shows(tab, "word", "Charting");
  assert.deepEqual(tab.requests.filter((address) => !address.startsWith(url.href)), []);
});
