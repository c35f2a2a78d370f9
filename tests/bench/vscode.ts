// The extension's figures, in code-server with Chromium. Both clocks are the browser's: from a key
// going down in the window to the frame that shows the result in the tab. The argument is how many
// times to open it.

import { sleep } from "../../src/time_slice.ts";
import { eventually } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { printTable } from "../support/table.ts";
import { CodeServer } from "../vscode/code_server.ts";
import { Workbench } from "../vscode/workbench.ts";
import { makeBook } from "./book.ts";
import { digits, median, quantile } from "./measure.ts";

const [OPENINGS, MOVES] = [Number(Deno.args[0] ?? 5), 40];
/** For the window to finish what it does after loading. */
const REST_MS = 6000;

const spread = (ms: number[]) => `${digits(median(ms))} ms (p90 ${digits(quantile(ms, 0.9))})`;

/** Runs in every frame. PDF.js gives a page the class `loadingIcon` while it draws. */
function keepTimes() {
  const times = globalThis.times = {};
  addEventListener("keydown", () => times.key = Date.now(), { capture: true });
  if (top === self) return;
  let mark;
  const observer = new MutationObserver(() => {
    if (document.querySelector(".front .page:not(.loadingIcon) canvas")) {
      requestAnimationFrame(() => times.page ??= Date.now());
    }
    const before = mark;
    mark = document.querySelector(".front .mark");
    if (mark && mark !== before) requestAnimationFrame(() => times.mark = Date.now());
  });
  // VS Code replaces the frame's document, and this script does not run again.
  const waiting = setInterval(() => {
    const stage = document.getElementById("stage");
    if (!stage) return;
    clearInterval(waiting);
    observer.observe(stage, { subtree: true, childList: true, attributeFilter: ["class"] });
  }, 20);
}

using folder = new Folder();
const places = await makeBook(folder, 1);
await using server = await CodeServer.start();
await using workbench = await Workbench.open(server, folder.root);
await workbench.page.addInitScript(keepTimes);
await workbench.openFile("chapters/c1.tex");

async function timeKey(key: string, until: "page" | "mark", pauseMs: number) {
  await workbench.page.keyboard.press(key);
  // Asking sooner would take the processor from what is timed.
  await sleep(pauseMs);
  const pressed = await workbench.page.evaluate(() => times.key);
  return await eventually(`the ${until} is shown`, async () => {
    const shown = await workbench.preview.locator("body").evaluate(
      (_, until) => times[until],
      until,
    );
    return shown > pressed && shown - pressed;
  });
}

/** While the source counts as plain text, not even the extension is loaded. */
async function openings(language: "plaintext" | "latex") {
  server.configure({ "files.associations": { "*.tex": language } });
  const times = [];
  for (let round = 0; round < OPENINGS; round++) {
    await workbench.run("View: Close Editors in Other Groups");
    await workbench.reload();
    await workbench.page.locator(".monaco-editor.focused").waitFor();
    if (language === "plaintext") {
      await eventually("none runs", async () => (await server.languageServers()).length === 0);
      await server.stopDaemon();
    }
    await workbench.offer("Syncline: Open Preview to the Side");
    await sleep(REST_MS);
    times.push(await timeKey("Enter", "page", 2000));
  }
  return spread(times);
}

async function moves() {
  const { line, column } = places.find(({ line }) =>
    places.some((next) => next.line === line + 1)
  )!;
  await workbench.goTo(line, column);
  await sleep(REST_MS);
  const times = [];
  for (let round = 0; round < MOVES; round++) {
    times.push(await timeKey(round % 2 ? "ArrowUp" : "ArrowDown", "mark", 300));
  }
  return spread(times);
}

const rows = [
  ["The command to the first drawn page, with nothing running", await openings("plaintext")],
  ["The same, once an open TeX file has started the server", await openings("latex")],
  ["The cursor to the mark", await moves()],
];
printTable([
  [`On ${await workbench.preview.locator("#pages").textContent()} pages`, "Result"],
  ...rows,
]);
