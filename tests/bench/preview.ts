// The figures of docs/preview.md, with Chromium and Neovim. Name parts to run only those:
// server, latency, rebuild, memory, large.

import { relative } from "node:path";
import { editor } from "../integration/nvim_editor.ts";
import { LspClient } from "../lsp/lsp_client.ts";
import { RunningPreview } from "../preview/running_preview.ts";
import { Tab } from "../preview/tab.ts";
import { eventually, stoppingDaemon } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";
import { printTable } from "../support/table.ts";
import { sleep } from "../../src/time_slice.ts";
import { makeBook, type Place } from "./book.ts";
import { digits, median, quantile, timed } from "./measure.ts";

const [SEARCHES, PASSES, REBUILDS, WARM_UP] = [40, 7, 200, 20];

const [MOVES_A_SECOND, BURST_SECONDS] = [100, 5];

const wants = (part: string) => Deno.args.length === 0 || Deno.args.includes(part);
const rows: string[][] = [["Measure", "Result"]];
const spread = (ms: number[]) => `${digits(median(ms))} ms (p90 ${digits(quantile(ms, 0.9))})`;

/** Starts to wait for a change in the page. `at` is the time of the frame that shows it. */
function nextFrameWith(tab: Tab, change: "mark" | "edition" | "scroll") {
  return tab.page.evaluateHandle((change) => {
    const look = () => document.querySelector(change === "mark" ? ".front .mark" : ".front");
    const before = look();
    const at = new Promise<number>((done) => {
      // A scroll event comes within the frame that shows it.
      if (change === "scroll") {
        return before!.addEventListener("scroll", () => done(Date.now()), { once: true });
      }
      const observer = new MutationObserver(() => {
        if (look() === before) return;
        observer.disconnect();
        requestAnimationFrame(() => done(Date.now()));
      });
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    });
    return { at };
  }, change);
}

async function timeOf(frame: Awaited<ReturnType<typeof nextFrameWith>>) {
  await using handle = frame;
  return await handle.evaluate(({ at }) => at);
}

async function latency(folder: Folder, tab: Tab, places: Place[]) {
  const { input, line: first } = places[0];
  const near = places.filter((place) => place.input === input)
    .sort((a, b) => Math.abs(a.line - first) - Math.abs(b.line - first)).slice(0, 6);
  await using nvim = await editor(folder, "a", input);
  await nvim.type(":SynclineFollow on<CR>");
  const clock = folder.write(
    "clock.lua",
    `local function now() local s, us = vim.loop.gettimeofday() return s * 1e3 + us / 1e3 end
    local cursor = require("syncline.cursor")
    local jump = cursor.jump
    cursor.jump = function(...) _G.told_at = now() jump(...) end
    -- Later, so that the process that asked has gone.
    function _G.move(line, column)
      vim.defer_fn(function() _G.moved_at = now() vim.fn.cursor(line, column) end, 150)
    end`,
  );
  await nvim.lua(`dofile("${clock}")`);
  await tab.page.locator(".mark").first().waitFor();

  const [toMark, toEditor]: number[][] = [[], []];
  for (let round = 0; round < near.length + SEARCHES; round++) {
    const { line, column } = near[round % near.length];
    const frame = await nextFrameWith(tab, "mark");
    await nvim.lua(`move(${line}, ${column + 1})`);
    toMark.push(await timeOf(frame) - await nvim.lua("moved_at % 1e9") - epoch());
    await sleep(100);

    const mark = (await tab.page.locator(".mark").first().boundingBox())!;
    const clicked = await tab.page.evaluateHandle(() => ({
      at: new Promise<number>((done) =>
        addEventListener("dblclick", () => done(Date.now()), { once: true, capture: true })
      ),
    }));
    await tab.page.mouse.dblclick(mark.x + 1, mark.y + mark.height / 2);
    await sleep(200);
    const toldAt = await eventually("it is told", () => nvim.lua("told_at and told_at % 1e9"));
    await nvim.lua('rawset(_G, "told_at", nil) and 0');
    toEditor.push(toldAt + epoch() - await timeOf(clicked));
  }
  rows.push(
    ["Neovim's cursor to the mark", spread(toMark.slice(near.length))],
    ["A click to Neovim's notification", spread(toEditor.slice(near.length))],
  );
}

/** Neovim's JSON keeps 14 digits, so its times come without this. */
const epoch = () => Date.now() - Date.now() % 1e9;

/** Through `syncline lsp`, from the editor's own end of its pipes. */
async function server(folder: Folder, places: Place[]) {
  await using _cleanUp = stoppingDaemon(folder);
  await using client = await LspClient.start(folder);
  const name = relative(folder.root, places[0].input);
  const textDocument = client.document(name);
  await client.open(name);
  await using tab = await Tab.open(
    (await client.request("syncline/preview", { textDocument })).url,
  );
  const inFile = places.filter(({ input }) => input === places[0].input)
    .sort((a, b) => a.line - b.line);
  const send = (method: string, { line, column }: Place) =>
    client.notify(method, { textDocument, position: { line: line - 1, character: column - 1 } });
  await send("syncline/cursor", inFile[0]);
  await tab.page.locator(".mark").first().waitFor();

  async function measure(name: string, round: (index: number) => Promise<number>) {
    const times = [];
    for (let index = 1; index <= WARM_UP + SEARCHES; index++) {
      times.push(await round(index));
      await sleep(100);
    }
    rows.push([name, spread(times.slice(WARM_UP))]);
  }
  async function untilFrame(change: "mark" | "scroll", method: string, place: Place) {
    const frame = await nextFrameWith(tab, change);
    const sent = Date.now();
    await send(method, place);
    return await timeOf(frame) - sent;
  }

  // Each goes on through the chapter, so new pages are met as a reader meets them.
  await measure(
    "The cursor to the mark",
    (index) => untilFrame("mark", "syncline/cursor", inFile[index]),
  );

  // A backlog would show as marks that go on coming after the last move.
  const marked = await tab.page.evaluateHandle(() => {
    const marked = { at: 0 };
    new MutationObserver((records) => {
      const added = records.flatMap(({ addedNodes }) => [...addedNodes] as Element[]);
      if (!added.some(({ className }) => className === "marks")) return;
      requestAnimationFrame(() => marked.at = Date.now());
    }).observe(document.body, { subtree: true, childList: true });
    return marked;
  });
  const [start, moves] = [Date.now(), MOVES_A_SECOND * BURST_SECONDS];
  let stopped = start;
  for (let move = 0; move < moves; move++) {
    await sleep(Math.max(0, start + 1000 * move / MOVES_A_SECOND - Date.now()));
    stopped = Date.now();
    // To and fro, so that each move has a new mark.
    await send("syncline/cursor", inFile[Math.floor(move / 8) + move % 2 * 2]);
  }
  await sleep(3000);
  rows.push([
    `After ${BURST_SECONDS} s of ${MOVES_A_SECOND} moves a second, the last move to its mark`,
    `${digits(await marked.evaluate(({ at }) => at) - stopped)} ms`,
  ]);

  await tab.page.keyboard.type("s");
  await measure(
    "The editor's scrolling to the PDF's",
    (index) => untilFrame("scroll", "syncline/scroll", inFile[2 * index]),
  );
  await measure("The PDF's scrolling to the editor's", async () => {
    const told = new Promise<number>((done) =>
      client.onMessage = ({ method }) => method === "syncline/scroll" && done(Date.now())
    );
    const scrolled = await tab.page.locator(".front").evaluate((pane) => {
      pane.scrollBy(0, 200);
      return Date.now();
    });
    return await told - scrolled;
  });
}

async function rebuild(folder: Folder, tab: Tab) {
  const [passes, waits]: number[][] = [[], []];
  for (let round = 0; round < PASSES; round++) {
    // A PDF's date has only seconds, and the same bytes are not shown again.
    await sleep(1000);
    const frame = await nextFrameWith(tab, "edition");
    passes.push((await timed(() => typeset(folder.root, "book"))).ms);
    const ended = Date.now();
    waits.push(await timeOf(frame) - ended);
  }
  const share = digits(median(waits) / median(passes));
  rows.push([
    "A build's end to the new page",
    `${digits(median(waits))} ms: ${share} of a pass of ${digits(median(passes))} ms`,
  ]);
}

async function residentMegabytes(pid: number) {
  return Number(await output("ps", ["-o", "rss=", "-p", String(pid)])) / 1024;
}

async function memory(folder: Folder, tab: Tab, preview: RunningPreview) {
  const [pdf, records] = ["book.pdf", "book.synctex.gz"]
    .map((name) => Deno.readFileSync(folder.path(name)));
  const page = await tab.page.context().newCDPSession(tab.page);
  const browser = await tab.browser.newBrowserCDPSession();
  // The debugger that drives the tab keeps the last 200 MB that it fetched, so that is filled first.
  const address = `editions/${(await preview.state()).edition}/pdf`;
  for (let fetched = 0; fetched < 250e6; fetched += pdf.length) {
    await tab.page.evaluate(async (address) => void await (await fetch(address)).bytes(), address);
  }
  const readings: number[][] = [];
  for (let round = 1; round <= WARM_UP + REBUILDS; round++) {
    const frame = await nextFrameWith(tab, "edition");
    folder.replace("book.pdf", new Uint8Array([...pdf, ...new TextEncoder().encode(`%${round}`)]));
    folder.replace("book.synctex.gz", records);
    await timeOf(frame);
    await preview.reaches({ activity: "ready" });
    if (round < WARM_UP || (round - WARM_UP) % (REBUILDS / 2) !== 0) continue;
    await sleep(1000);
    await page.send("HeapProfiler.collectGarbage");
    await Promise.all(tab.page.workers().map((worker) => worker.evaluate("globalThis.gc?.()")));
    const { processInfo } = await browser.send("SystemInfo.getProcessInfo");
    const renderers = processInfo.filter(({ type }) => type === "renderer");
    readings.push([
      (await page.send("Runtime.getHeapUsage")).usedSize / 2 ** 20,
      (await page.send("Memory.getDOMCounters")).nodes,
      Math.max(...await Promise.all(renderers.map(({ id }) => residentMegabytes(id)))),
      await residentMegabytes(preview.child.pid),
    ]);
  }
  ["The tab's heap, MB", "The tab's nodes", "The tab's process, MB", "The server's process, MB"]
    .forEach((name, index) =>
      rows.push([
        `${name}, after 0, ${REBUILDS / 2} and ${REBUILDS} rebuilds`,
        readings.map((reading) => digits(reading[index])).join(", "),
      ])
    );
}

async function large() {
  using folder = new Folder();
  await makeBook(folder, 100);
  await using preview = await RunningPreview.start(folder, ["book.pdf", "--no-open"]);
  await using tab = await Tab.open(preview.url);
  await tab.sheet(1).locator("canvas").waitFor();
  const opened = await tab.page.evaluate(() => performance.now());
  const pages = Number(await tab.page.textContent("#pages"));
  const jumps = [];
  for (let tenth = 1; tenth <= 10; tenth++) {
    const page = Math.floor(pages * tenth / 10);
    const { ms } = await timed(async () => {
      await tab.sheet(page).evaluate((element) => element.scrollIntoView());
      await tab.sheet(page).locator("canvas").waitFor();
    });
    jumps.push(ms);
  }
  rows.push(
    [`${pages} pages: from opening the address to the first`, `${digits(opened)} ms`],
    [`${pages} pages: from a scroll to a far page drawn`, spread(jumps)],
  );
}

if (["server", "latency", "rebuild", "memory"].some(wants)) {
  using folder = new Folder();
  const places = await makeBook(folder, 10);
  if (wants("server")) await server(folder, places);
  await using preview = await RunningPreview.start(folder, ["book.pdf", "--no-open"]);
  await using tab = await Tab.open(preview.url);
  await tab.sheet(1).locator("canvas").waitFor();
  rows[0][0] = `On ${await tab.page.textContent("#pages")} pages`;
  await tab.goToPage(120);
  if (wants("latency")) await latency(folder, tab, places);
  if (wants("rebuild")) await rebuild(folder, tab);
  if (wants("memory")) await memory(folder, tab, preview);
}
if (wants("large")) await large();
printTable(rows);
