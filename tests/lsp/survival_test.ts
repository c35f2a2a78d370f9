import assert from "node:assert/strict";
import { runsEnded } from "../support/background_runs.ts";
import { covers, middleOf } from "../support/pdf_words.ts";
import { eventually, RawClient } from "../support/processes.ts";
import { fixturePath } from "../support/project.ts";
import { frame } from "./lsp_client.ts";
import { AT_FLOOD, FLOOD, insert, paper } from "./paper.ts";

const SOURCE = Deno.readTextFileSync(fixturePath("pdflatex", ".tex"));

Deno.test("with no build it names the remedy once, and finds the build that comes", async () => {
  await using running = await paper({ isBuilt: false, output: "pdfs/paper.pdf" });
  const { folder } = running;
  folder.writeOld("paper.tex", SOURCE);
  const editor = await running.editor();
  assert.equal((await editor.open("paper.tex")).state, "no-build");
  assert.deepEqual(editor.shown, []);
  for (const _ of [1, 2]) {
    assert.deepEqual((await editor.forward("paper.tex", AT_FLOOD)).matches, []);
  }
  assert.deepEqual(editor.shown, [
    "Syncline: No build includes paper.tex. Run TeX with -synctex=1",
  ]);

  folder.writeOld("parts/notice.tex", "");
  for (const name of ["paper.pdf", "paper.synctex.gz"]) {
    folder.replace(`pdfs/${name}`, Deno.readFileSync(`${fixturePath("pdflatex")}/${name}`));
  }
  assert.equal((await editor.status("paper.tex", "ready")).output, running.document.output);
  await running.click();
  assert.deepEqual((await editor.nth("window/showDocument", 0)).selection.start, AT_FLOOD);
});

Deno.test("the status follows saving and a failed build, and answers go on", async () => {
  await using running = await paper();
  const { folder } = running;
  const editor = await running.editor();
  assert.equal((await editor.open("paper.tex")).state, "ready");
  await editor.change("paper.tex", insert(0, 0, "% unsaved\n"));
  await editor.settled("paper.tex");
  assert.equal(editor.received("syncline/status").length, 1);
  folder.write("paper.tex", `% unsaved\n${SOURCE}`);
  await editor.notify("textDocument/didSave", { textDocument: editor.document("paper.tex") });
  assert.match((await editor.status("paper.tex", "stale")).message, /saved.*Run TeX again/);

  folder.replace("paper.synctex.gz", "not a build");
  await eventually(
    "it tells",
    async () => /failed/.test((await editor.status("paper.tex")).message),
  );
  const { matches, stale } = await editor.forward("paper.tex", { ...AT_FLOOD, line: 13 });
  assert(stale && covers(matches[0], FLOOD));
});

Deno.test("a new daemon gets the texts and the subscriptions again", async () => {
  await using running = await paper();
  const editor = await running.editor();
  await editor.open("paper.tex", `% unsaved\n${SOURCE}`);
  await running.daemon[Symbol.asyncDispose]();
  const position = { ...AT_FLOOD, line: 13 };
  assert(covers((await editor.forward("paper.tex", position)).matches[0], FLOOD));
  await using viewer = await RawClient.connect(running.daemon.socket);
  const point = { ...middleOf(FLOOD), x: FLOOD.x + 0.5 };
  await viewer.call("inverse", { ...running.document, ...point, broadcast: true });
  assert.deepEqual((await editor.nth("window/showDocument", 0)).selection.start, position);
  assert.deepEqual(editor.shown, []);
});

Deno.test("malformed messages spoil nothing that comes after them", async () => {
  await using running = await paper();
  const editor = await running.editor();
  await editor.open("paper.tex");
  const notification = (method: string, params: unknown) =>
    frame(JSON.stringify({ jsonrpc: "2.0", method, params }));
  const textDocument = editor.document("paper.tex");
  const malformed = [
    frame("{not json"),
    frame("null"),
    frame("[]"),
    frame(""),
    "stray words\r\n\r\n",
    "x".repeat(5000),
    "Content-Length: many\r\n\r\n{}",
    'Content-Length: 3\r\n\r\n{"too":"short"}',
    "Content-Length: 30\r\n\r\n{}",
    notification("$/cancelRequest", null),
    notification("syncline/cursor", { position: -1 }),
    notification("textDocument/didOpen", { textDocument }),
    notification("textDocument/didOpen", { textDocument: { uri: "untitled:1", text: "" } }),
    notification("textDocument/didChange", { textDocument, contentChanges: [{ range: {} }] }),
    notification("textDocument/didChange", {
      textDocument,
      contentChanges: [insert(NaN, 0, "\n")],
    }),
    notification("workspace/didChangeConfiguration", { settings: 7 }),
  ];
  for (const bytes of malformed) {
    await editor.write(bytes);
    assert(covers((await editor.forward("paper.tex", AT_FLOOD)).matches[0], FLOOD), bytes);
  }
  await assert.rejects(editor.forward("paper.tex", { line: "1" }), { code: -32602 });
  await assert.rejects(editor.request("textDocument/hover", {}), { code: -32601 });
});

for (const way of ["exit", "closing its input", "its process ending"]) {
  Deno.test(`the server and its preview end with the editor, by ${way}`, async () => {
    await using running = await paper();
    const parent = new Deno.Command("sleep", { args: ["600"] }).spawn();
    const editor = await running.editor({ processId: parent.pid });
    await editor.open("paper.tex");
    await editor.forward("paper.tex", AT_FLOOD);
    const [url] = /http\S+/.exec((await editor.nth("window/showMessage", 0)).message)!;
    await (await fetch(url)).body?.cancel();
    if (way === "exit") await editor.request("shutdown").then(() => editor.notify("exit"));
    else if (way === "closing its input") await editor.closeInput();
    else parent.kill();
    assert.equal((await editor.child.status).code, way === "exit" ? 0 : 1);
    await assert.rejects(fetch(url));
    if (way !== "its process ending") parent.kill();
    await parent.status;
  });
}

Deno.test("settings come in each way that editors send them, and a wrong one is named", async () => {
  await using running = await paper();
  const { folder } = running;
  for (const name of ["paper.pdf", "paper.synctex.gz"]) {
    folder.write(`far/away/${name}`, Deno.readFileSync(folder.path(name)));
  }
  const capabilities = { workspace: { configuration: true } };
  const settings = { pdf: "far/away/paper.pdf", pathMap: { "/nowhere": "." }, sharpen: "yes" };
  const editor = await running.editor({ capabilities, settings });
  const reaches = (pdf: string) =>
    eventually(pdf, async () => (await editor.status("paper.tex")).output === folder.path(pdf));
  await editor.open("paper.tex");
  await reaches("far/away/paper.pdf");
  const change = (settings: unknown) =>
    editor.notify("workspace/didChangeConfiguration", { settings });
  await change({ syncline: { pdf: "pushed.pdf" } });
  await reaches("pushed.pdf");
  editor.configuration = (uri) => uri.endsWith("paper.tex") ? { pdf: "pulled.pdf" } : null;
  await change(null);
  await reaches("pulled.pdf");
  assert.deepEqual(editor.shown, [
    'Syncline: The setting "sharpen" is ignored. Make it true or false',
  ]);
});

Deno.test("with the setting, each build is sharpened", async () => {
  await using running = await paper();
  const { folder, viewer, document } = running;
  const plain = Deno.readFileSync(folder.path("paper.synctex.gz"));
  const editor = await running.editor({ settings: { sharpen: true } });
  await editor.open("paper.tex");
  const isSharpened = async () => (await viewer.call("info", document)).result.sharpened;
  await eventually("the build that was there is sharpened", isSharpened);
  folder.replace("paper.synctex.gz", plain);
  await eventually("the next is", isSharpened);
  await runsEnded(folder);
  await editor.settled("paper.tex");
  assert.deepEqual([(await editor.status("paper.tex")).state, editor.shown], ["ready", []]);
});
