import assert from "node:assert/strict";
import { RunningPreview } from "../preview/running_preview.ts";
import { Tab } from "../preview/tab.ts";
import { installThenGoOffline } from "../support/module_server.ts";
import { Folder } from "../support/project.ts";
import { installTarball } from "../support/tarball.ts";

async function checkPreview(folder: Folder, command: string[], env = {}) {
  await using preview = await RunningPreview.start(folder, undefined, { command, env });
  await using tab = await Tab.open(preview.url);
  await tab.page.locator(".front .textLayer span", { hasText: "Harbour Office" })
    .dblclick({ position: { x: 10, y: 5 } });
  await tab.page.locator("#word", { hasText: "Harbour" }).waitFor();
  assert.deepEqual(tab.errors, []);
}

Deno.test("installed from a registry, the preview works without the network", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const { command, env } = await installThenGoOffline(folder);
  await checkPreview(folder, [command], env);
});

Deno.test("from node_modules, where every module has been renamed, the preview works", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const cli = `${await installTarball(folder)}/node_modules/@syncline/synctex/cli.js`;
  await checkPreview(folder, [Deno.execPath(), "run", "-A", cli]);
});
