import assert from "node:assert/strict";
import { SyncTexClient } from "../../mod.ts";
import { sleep } from "../../src/time_slice.ts";
import { covers, pdfWords } from "../support/pdf_words.ts";
import { Daemon, eventually, requestLine, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output as outputOf, typeset } from "../support/run.ts";

const source = (lead: string) =>
  `\\documentclass{article}\\begin{document}\n${lead}\nThe anchor holds.\n\\end{document}\n`;

Deno.test("the daemon follows a real pdflatex rebuild, and answers throughout", async () => {
  using folder = new Folder();
  const output = folder.path("m.pdf");
  folder.write("m.tex", source("First."));
  await typeset(folder.root, "m");
  await using daemon = await Daemon.start(folder);
  await using client = await SyncTexClient.connect({ socket: daemon.socket });
  const heard: string[] = [];
  await client.subscribe(output, ({ method }) => heard.push(method));
  const anchor = () => client.forward({ output, input: "m.tex", line: 3, column: 6 });
  assert.equal((await anchor()).matches[0].page, 1);

  folder.write("m.tex", source("First.\\newpage"));
  let isBuilding = true;
  const building = typeset(folder.root, "m").finally(() => isBuilding = false);
  for (; isBuilding; await sleep(5)) {
    const { matches, stale } = await anchor();
    assert(matches[0].page === 2 || stale);
  }
  await building;

  const { matches: [match], stale } = await anchor();
  const word = (await pdfWords(output)).find(({ text }) => text === "anchor")!;
  assert(covers(match, word) && match.page === 2 && match.precision === "word" && !stale);
  await eventually("the build is announced", () => heard.length > 0);
  assert.deepEqual(heard, ["rebuilt"]);
});

Deno.test("socat can ask a question", async () => {
  using folder = new Folder();
  await using daemon = await Daemon.start(folder);
  const script = 'printf %s "$1" | socat - "UNIX-CONNECT:$2"';
  assert.equal(
    JSON.parse(await outputOf("sh", ["-c", script, "sh", requestLine(1, "status"), daemon.socket]))
      .result.pid,
    daemon.child.pid,
  );
});

Deno.test("the reference reads what update wrote", async () => {
  using folder = new Folder().addFixture("dvi");
  const widthOfLine = async () =>
    Number(
      /^W:(.*)/m.exec(
        await outputOf("synctex", ["view", "-i", "11:0:paper.tex", "-o", "paper.pdf"], {
          cwd: folder.root,
        }),
      )![1],
    );
  const before = await widthOfLine();
  await syncline(folder, ["update", "-o", "paper.pdf", "-m", "2"]);
  assert(Math.abs(await widthOfLine() - 2 * before) < 0.01);
});
