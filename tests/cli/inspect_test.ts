import assert from "node:assert/strict";
import { syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { page, row, synctex } from "../support/synthetic.ts";

Deno.test("info gives pages, inputs, settings and warnings", async () => {
  using folder = new Folder().addFixture("dvi");
  folder.rewriteGzip("paper.synctex.gz", (text) => text.slice(0, text.indexOf("\n{3") + 40));
  const info = JSON.parse((await syncline(folder, ["info", "-o", "paper.pdf", "--json"])).stdout);
  assert.deepEqual([info.pages, info.complete, info.settings.output, info.inputs[0]], [
    2,
    false,
    "dvi",
    folder.path("paper.tex"),
  ]);
  assert.equal(info.inputs.filter((path: string) => path.endsWith("notice.tex")).length, 1);
  assert.match(
    (await syncline(folder, ["info", "paper.pdf"])).stdout,
    /^Pages: 2\n.*^Warnings: 1\n {2}no postamble/ms,
  );
});

Deno.test("check passes a sound build, quirks and all, and locates a departure", async () => {
  using folder = new Folder().addFixture("luatex-forms");
  const sound = await syncline(folder, ["check", "luaforms.pdf"]);
  assert.equal(sound.code, 0);
  assert.match(sound.stdout, /quirk: a form written as a false page/);

  folder.rewriteGzip(
    "luaforms.synctex.gz",
    (text) => text.replace("Content:\n", "Content:\nZebra\n"),
  );
  const { code, stdout } = await syncline(folder, ["check", "luaforms.pdf", "--json"]);
  const messages = JSON.parse(stdout).problems.map(({ line, message }: Record<string, string>) =>
    `${line}: ${message}`
  ).join("\n");
  assert.equal(code, 1);
  assert.match(messages, /^9: unknown record.*^10: the anchor says.*Count says/ms);
});

Deno.test("dump gives a page's tree as text, JSON and SVG", async () => {
  using folder = new Folder();
  folder.write(
    "m.synctex",
    synctex([page(row(4)), page(row(5), "(1,6:0,0:0,0,0 )", row(7))], { inputs: ["a<b>&.tex"] }),
  );
  const dump = async (...flags: string[]) =>
    (await syncline(folder, ["dump", "m.pdf", ...flags])).stdout;
  assert.deepEqual((await dump("--page", "2")).split("\n").slice(2, 4), [
    "    hbox a<b>&.tex:5 at 100.00,100.00 size 100.00 x 10.00+0.00",
    "      current a<b>&.tex:5 at 200.00,100.00",
  ]);
  type Node = { line: number; children?: Node[] };
  const shape = ({ line, children }: Node): unknown =>
    children ? [line, ...children.map(shape)] : line;
  const { pages } = JSON.parse(await dump("--json"));
  assert.deepEqual(pages.map(({ records }: { records: Node[] }) => records.map(shape)), [[[999, [
    4,
    4,
  ]]], [[999, [5, 5], [6], [7, 7]]]]);
  assert.match(
    await dump("--svg"),
    /<rect class="hbox" x="100" y="90" width="100" height="10">.*<text .*>a&#60;b&#62;&#38;.tex:4</s,
  );
  assert.match(
    (await syncline(folder, ["dump", "m.pdf", "-p", "3"])).stderr,
    /Choose one from 1 to 2/,
  );
});
