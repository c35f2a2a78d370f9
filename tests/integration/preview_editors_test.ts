// The set-ups of docs/editors.md, as they are written there.

import assert from "node:assert/strict";
import { RunningPreview } from "../preview/running_preview.ts";
import { covers } from "../support/pdf_words.ts";
import { eventually } from "../support/processes.ts";
import { Folder, wordOf } from "../support/project.ts";
import { output } from "../support/run.ts";
import { MANUAL, withCommand } from "./documented_editor.ts";

const [LINE, COLUMN] = ["13", "34"];

const block = (language: string) =>
  new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(MANUAL)![1];

function filled(args: string[], values: Record<string, string>) {
  const fill = (arg: string) =>
    Object.entries(values).reduce((text, [name, value]) => text.replace(name, value), arg);
  return ["syncline", ...args.map(fill)];
}

const SET_UPS: Record<string, (tex: string, pdf: string) => string[]> = {
  "AUCTeX": () => [
    "emacs",
    "--batch",
    "--eval",
    `(progn (require 'tex-site) ${block("elisp")} (find-file "paper.tex") (require 'tex-buf nil t)
      (setq TeX-master t) (search-forward "hold the ") (TeX-view)
      (while (process-list) (accept-process-output nil 0.05)))`,
  ],
  "vimtex's command": (tex, pdf) =>
    filled(/options = '(.*)'/.exec(block("vim"))![1].split(" "), {
      "@line": LINE,
      "@col": COLUMN,
      "@tex": tex,
      "@pdf": pdf,
    }),
};

for (const [name, commandFor] of Object.entries(SET_UPS)) {
  Deno.test(`${name} marks the place in the preview`, async () => {
    using folder = new Folder().addFixture("pdflatex");
    await using preview = await RunningPreview.start(folder);
    await output("env", commandFor(folder.path("paper.tex"), folder.path("paper.pdf")), {
      cwd: folder.root,
      env: withCommand(folder, { HOME: folder.root, DENO_DIR: await denoCache() }),
    });
    const { matches } = await eventually("it is marked", async () => (await preview.state()).mark);
    const [flood, west] = ["flood", "west"].map((word) =>
      matches.some((match) => covers(match, wordOf("pdflatex", word)))
    );
    assert.deepEqual({ flood, west }, { flood: true, west: false });
  });
}

async function denoCache(): Promise<string> {
  return JSON.parse(await output(Deno.execPath(), ["info", "--json"])).denoDir;
}
