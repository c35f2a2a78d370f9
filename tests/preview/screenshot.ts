// Takes docs/preview.png. Given a folder, it writes every look there instead: light and dark, wide
// and narrow.

import { syncline } from "../support/processes.ts";
import { Folder, ROOT } from "../support/project.ts";
import { RunningPreview } from "./running_preview.ts";
import { Tab } from "./tab.ts";

const SIZES = { wide: { width: 920, height: 548 }, narrow: { width: 420, height: 640 } };

using folder = new Folder().addFixture("pdflatex");
await using preview = await RunningPreview.start(folder);
await syncline(folder, ["view", "--broadcast", "-i", "13:34:paper.tex", "-o", "paper.pdf"]);

async function take(path: string, colorScheme: "light" | "dark", size: keyof typeof SIZES) {
  const options = { colorScheme, viewport: SIZES[size], deviceScaleFactor: 2 };
  await using tab = await Tab.open(preview.url, options);
  await tab.shows(1, "harbour");
  await tab.page.locator(".front").evaluate((pane) => pane.scrollBy(0, -72));
  const mark = (await tab.page.locator(".mark").boundingBox())!;
  await tab.page.keyboard.down("Control");
  await tab.page.mouse.click(mark.x + 2, mark.y + mark.height / 2);
  await tab.page.locator("#word").waitFor();
  await tab.page.screenshot({ path });
  if (tab.errors.length > 0) throw new Error(tab.errors.join("\n"));
}

const [into] = Deno.args;
if (!into) await take(`${ROOT}/docs/preview.png`, "light", "wide");
for (const scheme of into ? ["light", "dark"] as const : []) {
  for (const size of ["wide", "narrow"] as const) {
    await take(`${into}/${scheme}-${size}.png`, scheme, size);
  }
}
