// Takes docs/vscode.png. Given a folder, it writes a picture of each kind of theme there instead.

import { Folder, ROOT } from "../support/project.ts";
import { output } from "../support/run.ts";
import { CodeServer } from "./code_server.ts";
import { copyPaper, latexmk } from "./paper.ts";
import { Workbench } from "./workbench.ts";

const THEMES = ["Light Modern", "Dark Modern", "High Contrast"];
const SETTINGS = {
  "breadcrumbs.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.fontSize": 13,
  "workbench.activityBar.location": "hidden",
};

using folder = new Folder();
copyPaper(folder.root);
await latexmk(folder.root, "-synctex=1");
await using server = await CodeServer.start();

async function take(path: string, theme: string) {
  server.configure({ ...SETTINGS, "workbench.colorTheme": `Default ${theme}` });
  const options = { viewport: { width: 1040, height: 612 }, deviceScaleFactor: 2 };
  await using workbench = await Workbench.open(server, folder.root, options);
  await workbench.openFile("paper.tex");
  await workbench.run("View: Close Primary Side Bar");
  await workbench.goTo(13, 31);
  await workbench.run("Syncline: Open Preview to the Side");
  await workbench.sheet(1).locator(".textLayer", { hasText: "amplitude" }).waitFor();
  await workbench.sheet(1).locator(".mark.word").waitFor();
  await workbench.preview.locator(".front").evaluate((pane) => pane.scrollTop = 70);
  // The editors alone: the title bar and the status bar name the machine.
  await workbench.page.locator(".part.editor").screenshot({ path });
  await output("convert", [path, "-strip", "+dither", "-colors", "255", `PNG8:${path}`]);
}

const [into] = Deno.args;
if (!into) await take(`${ROOT}/docs/vscode.png`, THEMES[0]);
for (const theme of into ? THEMES : []) await take(`${into}/${theme}.png`, theme);
