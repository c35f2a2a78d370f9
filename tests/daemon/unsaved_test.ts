import assert from "node:assert/strict";
import { middleOf } from "../support/pdf_words.ts";
import { Daemon, eventually, requestLine } from "../support/processes.ts";
import { Folder, wordOf } from "../support/project.ts";

/** A click that leads to line 12 of the saved paper, and texts that push that line down. */
function paperIn(folder: Folder) {
  const input = folder.addFixture("pdflatex").path("paper.tex");
  const output = folder.path("paper.pdf");
  const lowered = (lines: number) => ({
    input,
    text: "%\n".repeat(lines) + folder.read("paper.tex"),
  });
  return { input, output, lowered, click: { output, ...middleOf(wordOf("pdflatex", "moon")) } };
}

Deno.test("a pipelined query sees exactly the texts that were sent before it", async () => {
  using folder = new Folder();
  const { input, lowered, click } = paperIn(folder);
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  const texts = [lowered(1), lowered(2), { input, text: null }, lowered(3)];
  await client.send(
    texts.map((text, id) =>
      requestLine(id, "inverse", click) + requestLine(undefined, "setText", text)
    )
      .join(""),
  );
  await eventually("all are answered", () => client.messages.length === texts.length);
  assert.deepEqual(
    client.messages.sort((a, b) => a.id - b.id).map(({ result }) => result.matches[0].line),
    [12, 13, 14, 12],
  );
  await using other = await daemon.connect();
  assert.equal((await other.call("inverse", click)).result.matches[0].line, 12);
});

Deno.test("a broadcast reaches each subscriber in terms of its own text", async () => {
  using folder = new Folder();
  const { output, lowered, click } = paperIn(folder);
  await using daemon = await Daemon.start(folder);
  await using stack = new AsyncDisposableStack();
  const clients = [];
  for (const lines of [1, 0, 2, 3]) {
    const client = stack.use(await daemon.connect());
    await client.call("subscribe", { output });
    if (lines > 0) await client.call("setText", lowered(lines));
    clients.push(client);
  }
  const [sender, ...editors] = clients;
  const answers = [(await sender.call("inverse", { ...click, broadcast: true })).result];
  for (const editor of editors) {
    answers.push(await eventually("the click arrives", () => editor.notifications("inverse")[0]));
  }
  assert.deepEqual(answers.map(({ matches }) => matches[0].line), [13, 12, 14, 15]);
});

Deno.test("a broadcast follows the subscriber's origins, or else the sender's", async () => {
  using folder = new Folder();
  const { output, click } = paperIn(folder);
  for (const name of ["mine.md", "theirs.md"]) folder.writeOld(name, folder.read("paper.tex"));
  await using daemon = await Daemon.start(folder);
  await using viewer = await daemon.connect();
  await using particular = await daemon.connect();
  await using indifferent = await daemon.connect();
  await particular.call("subscribe", { output, origins: { "paper.tex": "mine.md" } });
  await indifferent.call("subscribe", { output });
  await viewer.call("inverse", {
    ...click,
    origins: { "paper.tex": "theirs.md" },
    broadcast: true,
  });
  for (const [editor, name] of [[particular, "mine.md"], [indifferent, "theirs.md"]] as const) {
    const { matches } = await eventually(
      "the click arrives",
      () => editor.notifications("inverse")[0],
    );
    assert.equal(matches[0].input, folder.path(name));
  }
});
