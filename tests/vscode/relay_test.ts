import assert from "node:assert/strict";
import { Relay } from "../../editors/vscode/src/relay.ts";
import { RunningPreview } from "../preview/running_preview.ts";
import { eventually } from "../support/processes.ts";
import { Folder } from "../support/project.ts";

Deno.test("the relay carries a tab's requests to its preview, and nowhere else", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const posted = [];
  let following;
  {
    await using preview = await RunningPreview.start(folder);
    const relay = new Relay(
      Promise.resolve({ url: preview.url, output: "paper.pdf" }),
      (message) => posted.push(message),
    );
    const fetch = async (path, init?) => {
      await relay.receive({ kind: "fetch", id: path, path, init });
      return posted.findLast(({ id }) => id === path);
    };
    following = relay.receive({ kind: "follow" });
    const edition = await eventually("a PDF is offered", () => posted.at(-1)?.state?.edition);

    const pdf = await fetch(`editions/${edition}/pdf`);
    assert.deepEqual(pdf.body, Deno.readFileSync(folder.path("paper.pdf")));
    const click = await fetch(`editions/${edition}/click`, { method: "POST", body: "{" });
    assert.equal(click.status, 400);
    for (const path of ["../other", "/", new URL(preview.url).origin]) {
      assert.match((await fetch(path)).reason, /is outside the preview/);
    }
  }
  await following;
  assert.deepEqual(posted.at(-1), { kind: "state", state: undefined });
});
