// Which PDF is shown, and which build answers for it, as the files change in each tool's order.

import assert from "node:assert/strict";
import { middleOf } from "../support/pdf_words.ts";
import { eventually, RawClient, syncline } from "../support/processes.ts";
import { fixturePath, Folder, wordOf } from "../support/project.ts";
import { RunningPreview } from "./running_preview.ts";

const FLOOD = middleOf(wordOf("pdflatex", "flood"));
const pdfOf = (fixture: string) => Deno.readFileSync(fixturePath(fixture, ".pdf"));
const recordsOf = (fixture: string) => Deno.readFileSync(fixturePath(fixture, ".synctex.gz"));

async function shownPdf(preview: RunningPreview) {
  const { edition } = await preview.state();
  return await (await fetch(`${preview.url}editions/${edition}/pdf`)).bytes();
}

async function assertAnswers(preview: RunningPreview, edition: number) {
  const { file, line } = await preview.click(edition, FLOOD);
  assert.deepEqual([file, line], ["paper.tex", 13]);
}

Deno.test("a click is shown with its source line, and is broadcast", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await using editor = await RawClient.connect(folder.path("syncline.sock"));
  await editor.call("subscribe", { output: folder.path("paper.pdf") });
  await preview.reaches({ activity: "ready", hasEditor: false });
  const { excerpt, column } = await preview.click(1, FLOOD);
  assert.deepEqual([excerpt.before, excerpt.word], ["gales from the west can hold the ", "flood"]);
  const { matches } = await eventually("it is told", () => editor.notifications("inverse")[0]);
  assert.deepEqual([matches[0].line, matches[0].column], [13, column]);
});

Deno.test("a scroll reaches an editor that asked for it, and is a click to nobody", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await using editor = await RawClient.connect(folder.path("syncline.sock"));
  await using released = await RawClient.connect(folder.path("syncline.sock"));
  await editor.call("subscribe", { output: folder.path("paper.pdf"), role: "editor" });
  await released.call("subscribe", { output: folder.path("paper.pdf") });
  await preview.reaches({ activity: "ready" });
  for (const edition of [2, 1]) await preview.post(edition, JSON.stringify(FLOOD), "scroll");
  for (const client of [editor, released]) await client.call("status");
  const heard = (client: RawClient) =>
    client.messages.map(({ method }) => method).filter((method) => method && method !== "rebuilt");
  assert.deepEqual([heard(editor), heard(released)], [["scrollInverse"], []]);
});

Deno.test("it waits for the first build, in a folder that is not there yet", async () => {
  using folder = new Folder();
  await using preview = await RunningPreview.start(folder, ["out/paper.pdf", "--no-open"]);
  await preview.reaches({ activity: "waiting", edition: null });
  folder.addFixture("pdflatex", "built");
  Deno.renameSync(folder.path("built"), folder.path("out"));
  await preview.reaches({ activity: "ready", edition: 1 });
  await assertAnswers(preview, 1);
});

Deno.test("the last good PDF stays through a build and a failure, and the next replaces it", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await preview.reaches({ activity: "ready" });

  folder.write("paper.synctex(busy)", "");
  folder.write("paper.pdf", pdfOf("lualatex").subarray(0, -200));
  await preview.reaches({ activity: "building", edition: 1 });
  await assertAnswers(preview, 1);
  for (const name of ["paper.pdf", "paper.synctex(busy)"]) Deno.removeSync(folder.path(name));
  await preview.reaches({ activity: "failed", edition: 1 });
  // Without -synctex there is no busy file to tell by.
  folder.write("paper.pdf", pdfOf("lualatex").subarray(0, -200));
  await preview.reaches({ activity: "building", edition: 1 });
  assert.deepEqual(await shownPdf(preview), pdfOf("pdflatex"));

  folder.write("paper.pdf", pdfOf("lualatex"));
  folder.replace("paper.synctex.gz", recordsOf("lualatex"));
  await preview.reaches({ activity: "ready", edition: 2 });
  assert.deepEqual(await shownPdf(preview), pdfOf("lualatex"));
  assert.match((await preview.click(1, FLOOD)).refusal, /not the latest build's/);
  await assertAnswers(preview, 2);
});

Deno.test("a SyncTeX file that comes first answers no click, and its mark waits for its PDF", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await preview.reaches({ activity: "ready" });
  folder.replace("paper.synctex.gz", recordsOf("dvi"));
  assert.match((await preview.click(1, FLOOD)).refusal, /not the latest build's/);
  await syncline(folder, ["view", "--broadcast", "-i", "13:0:paper.tex", "-o", "paper.pdf"]);
  await preview.reaches({ activity: "building", edition: 1, hasEditor: true, mark: null });

  folder.replace("paper.pdf", pdfOf("dvi"));
  const { mark } = await preview.reaches({ activity: "ready", edition: 2 });
  assert.equal(mark!.matches[0].page, 1);
  await assertAnswers(preview, 2);
});

Deno.test("a PDF that comes first is shown, and answers no click until its records come", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await preview.reaches({ activity: "ready" });
  folder.replace("paper.pdf", pdfOf("xelatex"));
  await preview.reaches({ activity: "unsynced", edition: 2 });
  assert.match((await preview.click(2, FLOOD)).refusal, /-synctex=1/);
  folder.replace("paper.synctex.gz", recordsOf("xelatex"));
  await preview.reaches({ activity: "ready", edition: 2 });
  await assertAnswers(preview, 2);
});

Deno.test("records that are rewritten for the same PDF answer, with no new edition", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await preview.reaches({ activity: "ready" });
  for (
    const rewrite of [
      "update -o paper.pdf -m 1",
      "sharpen paper.pdf",
      "sharpen paper.pdf --no-touch --no-columns",
    ]
  ) {
    assert.equal((await syncline(folder, rewrite.split(" "))).code, 0);
    await assertAnswers(preview, 1);
    await preview.reaches({ activity: "ready", edition: 1 });
  }
});

Deno.test("after the daemon is killed, clicks, marks and rebuilds work again", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using preview = await RunningPreview.start(folder);
  await preview.reaches({ activity: "ready" });
  const pid = async () =>
    JSON.parse((await syncline(folder, ["daemon", "status", "--json"])).stdout).pid;
  Deno.kill(await pid(), "SIGKILL");
  folder.replace("paper.pdf", pdfOf("xelatex"));
  folder.replace("paper.synctex.gz", recordsOf("xelatex"));
  await preview.reaches({ activity: "ready", edition: 2, problem: null });
  await assertAnswers(preview, 2);
  await syncline(folder, ["view", "--broadcast", "-i", "13:0:paper.tex", "-o", "paper.pdf"]);
  await eventually("there is a mark", async () => (await preview.state()).mark);
});
