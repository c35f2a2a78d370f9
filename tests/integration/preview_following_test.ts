// Scrolling, selections and renewed marks in Chromium, with a plain client for the editor.

import assert from "node:assert/strict";
import { buildFloatingPaper, sourceLine, stepOf } from "../preview/floating_paper.ts";
import { RunningPreview } from "../preview/running_preview.ts";
import { Tab } from "../preview/tab.ts";
import { covers, pdfWords, type Word } from "../support/pdf_words.ts";
import { eventually, RawClient } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";

async function openPaper() {
  await using stack = new AsyncDisposableStack();
  const folder = stack.use(new Folder());
  await buildFloatingPaper(folder);
  const pdf = folder.path("paper.pdf");
  const words = await pdfWords(pdf);
  const width = Number(/Page size: +([\d.]+)/.exec(await output("pdfinfo", [pdf]))![1]);
  const preview = stack.use(await RunningPreview.start(folder));
  const editor = stack.use(await RawClient.connect(folder.path("syncline.sock")));
  await editor.call("subscribe", { output: pdf, role: "editor" });
  const tab = stack.use(await Tab.open(preview.url));
  await tab.shows(1, "Step1");

  /** Where a step is written. */
  const sourceOf = (step: number) =>
    ["paper.tex", "second.tex"].map((name) => ({
      input: folder.path(name),
      line: folder.read(name).split("\n").findIndex((line) => stepOf(line) === step) + 1,
      column: 1,
    })).find(({ line }) => line > 0)!;
  const wordOf = (step: number) => words.find(({ text }) => stepOf(text) === step)!;
  const send = (method: string, step: number, more = {}) =>
    editor.call(method, { output: pdf, ...sourceOf(step), ...more });
  const mark = (step: number, more = {}) => send("forward", step, { broadcast: true, ...more });
  /** Pixels from the top of the pane. */
  const heightOf = async (word: Word) =>
    (await tab.boxOf(word, width)).y - (await tab.page.locator(".front").boundingBox())!.y;
  const isInSight = async (word: Word) => (await heightOf(word)) >= 0 && await heightOf(word) < 700;
  const marks = () =>
    tab.page.evaluate((width) =>
      [...document.querySelectorAll(".front .mark")].map((mark) => {
        const sheet = mark.closest<HTMLElement>(".page")!;
        const [box, page] = [mark.getBoundingClientRect(), sheet.getBoundingClientRect()];
        const scale = page.width / width;
        return {
          page: Number(sheet.dataset.pageNumber),
          x: (box.x - page.x) / scale,
          y: (box.y - page.y) / scale,
          width: box.width / scale,
          height: box.height / scale,
        };
      }), width);
  const isMarked = async (word: Word) => (await marks()).some((mark) => covers(mark, word));
  /** Waits until the page has dealt with all that was sent, by a mark that is in sight. */
  const marked = async (step: number) => {
    await mark(step);
    await eventually(`Step${step} is marked`, () => isMarked(wordOf(step)));
  };
  const parts = { folder, editor, tab, words, width, sourceOf, wordOf, send, mark, marks, marked };
  return Object.assign(stack.move(), { ...parts, heightOf, isInSight, isMarked });
}

Deno.test("the switch makes each side follow the other's scrolling, and neither echoes", async () => {
  await using paper = await openPaper();
  const { tab, editor, send, wordOf, heightOf, marked } = paper;
  const scrolls = () => editor.notifications("scrollInverse").map(({ matches }) => matches[0]);
  const isAtTop = async (step: number) => Math.abs(await heightOf(wordOf(step))) < 20;
  assert.equal(await tab.page.getAttribute("#link", "aria-pressed"), "false");
  await marked(2);
  await tab.page.locator(".front").evaluate((pane) =>
    new Promise((done) => {
      pane.addEventListener("scrollend", () => done(0), { once: true });
      pane.scrollBy(0, 60);
    })
  );
  const before = await tab.scrollTop();
  await send("scrollForward", 100);
  await marked(3);
  assert.equal(await tab.scrollTop(), before, "it is off at first");

  await tab.page.keyboard.type("s");
  for (const step of [130, 160, 40]) {
    await eventually(`Step${step} is at the top`, async () => {
      await send("scrollForward", step);
      return await isAtTop(step);
    });
  }
  await marked(230);
  await tab.page.keyboard.type("+0");
  await tab.page.setViewportSize({ width: 800, height: 800 });
  await marked(90);
  assert.deepEqual(tab.requests.filter((address) => address.endsWith("/scroll")), []);

  await tab.page.mouse.move(400, 400);
  for (const [step, file] of [[165, "second.tex"], [100, "paper.tex"]] as const) {
    await tab.page.mouse.wheel(0, await heightOf(wordOf(step)));
    await eventually(`the editor is at Step${step}`, () => {
      const { input, line } = scrolls().at(-1) ?? {};
      return input?.endsWith(file) && Math.abs(stepOf(sourceLine(input, line))! - step) <= 1;
    });
  }
  assert.deepEqual(editor.notifications("inverse"), []);

  const place = await tab.scrollTop();
  await tab.page.reload();
  await eventually("the old mark is back", () => paper.isMarked(wordOf(90)));
  assert(Math.abs(await tab.scrollTop() - place) <= 2, "a reload keeps the place");
  assert.equal(await tab.page.getAttribute("#link", "aria-pressed"), "true");
  assert.deepEqual(tab.errors, []);
});

Deno.test("a selection is shown on the other side, across lines and pages", async () => {
  await using paper = await openPaper();
  const { tab, editor, words, width, sourceOf, wordOf, mark, marks, isInSight } = paper;
  const steps = words.map(({ text }) => stepOf(text) ?? 0).filter(Boolean);
  // A footnote, a running head and a table lie between the two ends.
  const turn = Math.min(...steps.filter((step) => wordOf(step).page === 3));
  const [first, last] = [turn - 3, turn + 2];
  const select = (to: number) =>
    mark(first, { end: { line: sourceOf(to).line, column: `Step${to}`.length + 1 } });
  await select(last);
  await eventually("two pages are marked", async () => (await marks()).length > 1);
  const shown = await marks();
  const covered = words.filter((word) => shown.some((mark) => covers(mark, word)));
  const source = Array.from({ length: last - first }, (_, at) => sourceOf(first + at))
    .map(({ input, line }) => sourceLine(input, line)).join(" ");
  assert.deepEqual(
    covered.map(({ text }) => text).sort(),
    `${source} Step${last}`.split(" ").sort(),
  );
  assert(await isInSight(wordOf(first)));
  await select(last + 12);
  await eventually("the end that moves is in sight", () => isInSight(wordOf(last + 12)));

  await tab.page.keyboard.type("-----");
  await tab.page.locator(".front").evaluate(
    (pane, by) => pane.scrollBy(0, by),
    await paper.heightOf(wordOf(first)) - 60,
  );
  await Promise.all([tab.shows(2, `Step${first}`), tab.shows(3, `Step${last}`)]);
  const [from, to] = [await tab.boxOf(wordOf(first), width), await tab.boxOf(wordOf(last), width)];
  const drag = async (...points: [number, number][]) => {
    const heard = editor.notifications("inverse").length;
    await tab.page.mouse.move(...points[0]);
    await tab.page.mouse.down();
    await tab.page.mouse.move(...points[1], { steps: 4 });
    await tab.page.mouse.up();
    return (await eventually("it is told", () => editor.notifications("inverse")[heard]))
      .matches[0];
  };
  const ends: [number, number][] = [
    [from.x + 0.5, from.y + from.height / 2],
    [to.x + to.width - 0.5, to.y + to.height / 2],
  ];
  for (const points of [ends, ends.toReversed()]) {
    const { line, column, end } = await drag(...points);
    assert.deepEqual([line, column, end.line], [sourceOf(first).line, 1, sourceOf(last).line]);
    // The browser selects in a stand-in font, whose letters lie not quite over the PDF's.
    assert(Math.abs(end.column - `Step${last}`.length - 1) <= 1, `it ends at ${end.column}`);
    await tab.page.mouse.click(from.x - 30, from.y);
  }

  await tab.page.mouse.dblclick(...ends[0]);
  const { matches } = await eventually("it is told", () => editor.notifications("inverse")[2]);
  assert.equal(matches[0].end, undefined, "a double click stays a click");
  assert.deepEqual(tab.errors, []);
});

Deno.test("a renewed mark moves, and takes the reader along only if it was in sight", async () => {
  await using paper = await openPaper();
  const { folder, tab, mark, marked, isMarked, isInSight } = paper;
  async function rebuild() {
    folder.write("paper.tex", folder.read("paper.tex").replace("\\section", "~\\newpage\\section"));
    await typeset(folder.root, "paper");
    await mark(100, { passive: true });
    const word = (await pdfWords(folder.path("paper.pdf"))).find(({ text }) => text === "Step100")!;
    await eventually("it is marked at its new place", () => isMarked(word));
    return word;
  }
  await marked(100);
  const moved = await rebuild();
  assert(moved.page > paper.wordOf(100).page && await isInSight(moved));

  await tab.goToPage(8);
  const place = await tab.scrollTop();
  await rebuild();
  assert.equal(await tab.scrollTop(), place);
});

Deno.test("a hidden page stays connected, and shows what came meanwhile when it is back", async () => {
  await using paper = await openPaper();
  const { folder, tab, mark, isMarked, isInSight } = paper;
  const hide = (isHidden: boolean) =>
    tab.page.evaluate((value) => {
      // An editor takes a view's size away, and a browser says that its tab is hidden.
      document.body.hidden = value;
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, isHidden);
  const zoom = await tab.page.textContent("#zoom");
  await hide(true);
  folder.write("paper.tex", folder.read("paper.tex").replace("\\section", "~\\newpage\\section"));
  await typeset(folder.root, "paper");
  await mark(100);
  await tab.page.locator("#attach[hidden]").waitFor({ state: "attached" });
  await hide(false);
  const word = (await pdfWords(folder.path("paper.pdf"))).find(({ text }) => text === "Step100")!;
  await eventually("it is marked", () => isMarked(word));
  assert(await isInSight(word));
  assert.equal(await tab.page.textContent("#zoom"), zoom);
  assert.deepEqual(tab.errors, []);
});
