import assert from "node:assert/strict";
import { covers, middleOf } from "../support/pdf_words.ts";
import { eventually } from "../support/processes.ts";
import { CAN_SHOW } from "./lsp_client.ts";
import { AT_FLOOD, FLOOD, HARBOUR, insert, paper } from "./paper.ts";

const AT_HARBOUR = { line: 10, character: 6 };

Deno.test("it claims only what editors merge with another server's", async () => {
  await using running = await paper();
  const { greeting } = await running.editor({ args: ["--stdio", `--clientProcessId=${Deno.pid}`] });
  assert.deepEqual(greeting.capabilities, {
    positionEncoding: "utf-16",
    textDocumentSync: { openClose: true, change: 2, save: true },
    codeActionProvider: true,
    executeCommandProvider: { commands: ["syncline.forward"] },
  });
});

Deno.test("the code action marks the cursor's word in a preview that it opens once", async () => {
  await using running = await paper();
  const { folder } = running;
  const browser = folder.write("browser", `#!/bin/sh\necho "$1" >> "${folder.path("opened")}"\n`);
  Deno.chmodSync(browser, 0o755);
  folder.write("opened", "");
  const editor = await running.editor({ args: [], env: { BROWSER: browser }, capabilities: {} });
  await editor.open("paper.tex");
  const textDocument = editor.document("paper.tex");
  // A block cursor is a range of one character.
  const range = { start: AT_FLOOD, end: { ...AT_FLOOD, character: 34 } };
  const actions = (context: object) =>
    editor.request("textDocument/codeAction", { textDocument, range, context });
  assert.deepEqual(await actions({ only: ["source.fixAll"] }), []);
  const [command] = await actions({});
  assert.deepEqual(command.arguments, [{ textDocument, position: AT_FLOOD }]);

  for (const nth of [0, 1]) {
    const { matches } = await editor.request("workspace/executeCommand", command);
    assert(covers(matches[0], FLOOD) && matches[0].precision === "word");
    assert.deepEqual((await running.mark(nth)).matches, matches);
  }
  const opened = await eventually("a browser starts", () => folder.read("opened"));
  assert.match(opened, /^http:\S+\n$/);
  assert.match(await (await fetch(opened.trim())).text(), /<html/);
  assert.deepEqual(editor.shown, []);
});

for (const [encoding, units] of Object.entries({ "utf-8": 11, "utf-16": 6, "utf-32": 4 })) {
  Deno.test(`both directions are right in an unsaved buffer, in ${encoding}`, async () => {
    await using running = await paper();
    const general = { positionEncodings: ["utf-7", encoding, "utf-16"] };
    const editor = await running.editor({ capabilities: { ...CAN_SHOW, general } });
    assert.equal(editor.greeting.capabilities.positionEncoding, encoding);
    await editor.open("paper.tex");
    await editor.change(
      "paper.tex",
      insert(12, 0, "🌊é🌊 "),
      insert(12, units, "new "),
      insert(10, 0, "One more line.\r\n"),
    );
    const position = { line: 13, character: units + 4 + AT_FLOOD.character };
    const { matches } = await editor.forward("paper.tex", position);
    assert(covers(matches[0], FLOOD) && matches[0].precision === "word");
    await running.click();
    assert.deepEqual(await editor.nth("window/showDocument", 0), {
      ...editor.document("paper.tex"),
      takeFocus: true,
      selection: { start: position, end: position },
    });
  });
}

Deno.test("a source of more than one request's size is passed on", async () => {
  await using running = await paper();
  const editor = await running.editor();
  const comments = `% "${"🌊".repeat(25)}"\n`.repeat(15_000);
  await editor.open("paper.tex", comments + running.folder.read("paper.tex"));
  const position = { ...AT_FLOOD, line: 15_012 };
  assert(covers((await editor.forward("paper.tex", position)).matches[0], FLOOD));
  await running.click();
  assert.deepEqual((await editor.nth("window/showDocument", 0)).selection.start, position);
  assert.deepEqual(editor.shown, []);
});

Deno.test("a client that cannot show a document is told the place", async () => {
  await using running = await paper();
  const editor = await running.editor({ capabilities: {} });
  await editor.open("paper.tex");
  await running.click();
  assert.match((await editor.nth("window/showMessage", 0)).message, /paper\.tex:13:34$/);
  assert.deepEqual(editor.received("window/showDocument"), []);
});

Deno.test("only the editor used last jumps, and reloading a saved file is no use", async () => {
  await using running = await paper();
  const [a, b] = [await running.editor(), await running.editor()];
  const jumps = () => [a, b].map((editor) => editor.received("window/showDocument").length);
  async function click(expected: number[]) {
    for (const editor of [a, b]) await editor.settled("paper.tex");
    await running.click();
    for (const editor of [a, b]) await editor.settled("paper.tex");
    await eventually("one jumps", () => jumps()[0] + jumps()[1] >= expected[0] + expected[1]);
    assert.deepEqual(jumps(), expected);
  }
  await a.open("paper.tex");
  await b.open("paper.tex");
  await click([0, 1]);
  await a.change("paper.tex", insert(0, 0, "% edited\n"));
  await click([1, 1]);
  const text = `% edited\n${running.folder.read("paper.tex")}`;
  running.folder.write("paper.tex", text);
  await b.change("paper.tex", { text });
  await click([2, 1]);
  await b.notify("syncline/focus");
  await click([2, 2]);
  const range = { start: AT_FLOOD, end: AT_FLOOD };
  for (const [editor, triggerKind] of [[a, 1], [b, 1], [a, 1], [b, 2]] as const) {
    const textDocument = editor.document("paper.tex");
    await editor.request("textDocument/codeAction", {
      textDocument,
      range,
      context: { triggerKind },
    });
    await editor.settled("paper.tex");
  }
  await click([3, 2]);
});

Deno.test("searches that overlap each get their own answer", async () => {
  await using running = await paper();
  const editor = await running.editor();
  await editor.open("paper.tex");
  const answers = await Promise.all(
    [AT_FLOOD, AT_HARBOUR].map((at) => editor.forward("paper.tex", at)),
  );
  assert(covers(answers[0].matches[0], FLOOD) && covers(answers[1].matches[0], HARBOUR));
});

Deno.test("a burst of cursor moves ends at the last, and opens no preview", async () => {
  await using running = await paper();
  const editor = await running.editor();
  await editor.open("paper.tex");
  const textDocument = editor.document("paper.tex");
  const move = (position: object) => editor.notify("syncline/cursor", { textDocument, position });
  await Promise.all([...Array(300).fill(AT_HARBOUR), AT_FLOOD].map(move));
  const marks = () => running.viewer.notifications("forward");
  await eventually("the last is marked", () => covers(marks().at(-1)?.matches[0], FLOOD));
  assert(marks().length < 300);
  assert.deepEqual(editor.received("window/showMessage"), []);
});

for (const follow of ["codeAction", "documentHighlight"]) {
  Deno.test(`${follow} requests are followed once there is a preview`, async () => {
    await using running = await paper();
    const editor = await running.editor({ settings: { follow } });
    const claims = editor.greeting.capabilities.documentHighlightProvider === true;
    assert.equal(claims, follow === "documentHighlight");
    await editor.open("paper.tex");
    const move = (position: object) =>
      editor.request(`textDocument/${follow}`, {
        textDocument: editor.document("paper.tex"),
        position,
        range: { start: position, end: position },
      });
    await move(AT_HARBOUR);
    await editor.forward("paper.tex", AT_FLOOD);
    await move(AT_HARBOUR);
    assert(covers((await running.mark(0)).matches[0], FLOOD));
    assert(covers((await running.mark(1)).matches[0], HARBOUR));
  });
}

Deno.test("selections go both ways", async () => {
  await using running = await paper();
  const editor = await running.editor();
  await editor.open("paper.tex");
  const end = { ...AT_FLOOD, character: 38 };
  await editor.forward("paper.tex", end, AT_HARBOUR);
  const { matches, selection } = await running.mark(0);
  assert(selection && covers(matches[0], HARBOUR) && covers(matches.at(-1), FLOOD));
  await running.click(HARBOUR, { end: { ...middleOf(FLOOD), x: FLOOD.x + FLOOD.width - 1 } });
  const shown = await editor.nth("window/showDocument", 0);
  assert.deepEqual(shown.selection, { start: AT_HARBOUR, end });
});

Deno.test("scrolling goes both ways, and is no click and no mark", async () => {
  await using running = await paper();
  const { viewer, document } = running;
  const editor = await running.editor();
  await editor.open("paper.tex");
  const textDocument = editor.document("paper.tex");
  await editor.notify("syncline/scroll", { textDocument, position: AT_FLOOD });
  const scroll = await eventually("it scrolls", () => viewer.notifications("scrollForward")[0]);
  assert(covers(scroll.matches[0], FLOOD));
  await viewer.call("scrollInverse", { ...document, page: 1, y: HARBOUR.y });
  const top = await editor.nth("syncline/scroll", 0);
  assert.deepEqual(top, { textDocument, position: { line: 10, character: 0 } });
  assert.deepEqual([editor.received("window/showDocument"), viewer.notifications("forward")], [
    [],
    [],
  ]);
});

Deno.test("after a build the cursor's word is marked again, wherever edits have taken it", async () => {
  await using running = await paper();
  const editor = await running.editor();
  await editor.open("paper.tex");
  await editor.forward("paper.tex", AT_FLOOD);
  await editor.change("paper.tex", insert(12, 0, "A new line.\nStrong "));
  await editor.settled("paper.tex");
  running.rebuild();
  const { matches, passive } = await running.mark(1);
  assert(passive && covers(matches[0], FLOOD) && matches[0].precision === "word");
});

Deno.test("each document has its own preview and its own clicks", async () => {
  await using running = await paper();
  running.folder.addFixture("xelatex", "other");
  const editor = await running.editor();
  const previews = [];
  for (const name of ["paper.tex", "other/paper.tex"]) {
    await editor.open(name);
    previews.push(
      await editor.request("syncline/preview", { textDocument: editor.document(name) }),
    );
  }
  const [first, second] = previews;
  assert.equal(second.output, running.folder.path("other/paper.pdf"));
  assert.notEqual(first.url, second.url);
  assert.deepEqual(await editor.request("syncline/preview", { output: first.output }), first);

  // A preview's clicks still come when its sources have been closed.
  await editor.notify("textDocument/didClose", { textDocument: editor.document("paper.tex") });
  await editor.settled("other/paper.tex");
  await running.click();
  assert.equal((await editor.nth("window/showDocument", 0)).uri, editor.document("paper.tex").uri);
  await editor.request("syncline/closePreview", { output: first.output });
  await assert.rejects(fetch(first.url));
  assert.match(await (await fetch(second.url)).text(), /<html/);
});
