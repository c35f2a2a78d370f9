// Takes docs/vscode.png. Given a folder, it writes a picture of each kind of theme there instead.

import { covers, pdfWords } from "../support/pdf_words.ts";
import { eventually } from "../support/processes.ts";
import { Folder, ROOT } from "../support/project.ts";
import { output } from "../support/run.ts";
import { CodeServer } from "./code_server.ts";
import { copyPaper, latexmk, PAPER_WIDTH } from "./paper.ts";
import { Window } from "./window.ts";

const THEMES = {
  "light": "Default Light Modern",
  "dark": "Default Dark Modern",
  "high-contrast": "Default High Contrast",
};
const SETTINGS = {
  "breadcrumbs.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.fontSize": 13,
  "workbench.activityBar.location": "hidden",
};

using folder = new Folder();
copyPaper(folder.path("tides"));
await latexmk(folder.path("tides"), "-synctex=1");
await using server = await CodeServer.start({
  settings: SETTINGS,
  isTrusting: true,
});
const options = {
  viewport: { width: 1040, height: 620 },
  deviceScaleFactor: 2,
};
await using window = await Window.open(server, folder.path("tides"), options);
await window.openFile("paper.tex");
await window.run("View: Close Primary Side Bar");
await window.run("Syncline: Open Preview to the Side");
await window.goTo(13, 31);
const word = (await pdfWords(folder.path("tides/paper.pdf"))).find(({ text }) =>
  text === "amplitude"
)!;
await eventually(
  "it is marked",
  async () => covers((await window.marks(PAPER_WIDTH))[0], word),
);

async function take(path: string, kind: keyof typeof THEMES) {
  server.configure({ ...SETTINGS, "workbench.colorTheme": THEMES[kind] });
  await window.reload();
  await window.preview.locator(`body[data-vscode-theme-kind="vscode-${kind}"]`)
    .waitFor();
  // The editors alone: the title bar and the status bar name the machine.
  await window.page.locator(".part.editor").screenshot({ path });
  await output("convert", [
    path,
    "-strip",
    "+dither",
    "-colors",
    "128",
    `PNG8:${path}`,
  ]);
}

const [into] = Deno.args;
if (!into) await take(`${ROOT}/docs/vscode.png`, "light");
for (const kind of into ? Object.keys(THEMES) : []) {
  await take(`${into}/${kind}.png`, kind);
}
