// The Emacs set-up of docs/editors.md, as it is written there.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { covers, middleOf } from "../support/pdf_words.ts";
import { CLI, Daemon, eventually, isolated } from "../support/processes.ts";
import { Folder, ROOT, wordOf } from "../support/project.ts";
import { output } from "../support/run.ts";

Deno.test("Eglot's code action marks a word of an unsaved buffer, and it hears of a click", async () => {
  using folder = new Folder().addFixture("pdflatex");
  const script = `#!/bin/sh\nexec "${Deno.execPath()}" run -A "${CLI}" "$@"\n`;
  Deno.chmodSync(folder.write("bin/syncline", script), 0o755);
  await using daemon = await Daemon.start(folder);
  await using viewer = await daemon.connect();
  const document = { output: folder.path("paper.pdf") };
  await viewer.call("subscribe", document);

  const [, setUp] = /```emacs-lisp\n(.*?)```/s.exec(
    Deno.readTextFileSync(`${ROOT}/docs/editors.md`),
  )!;
  const steps = folder.write(
    "steps.el",
    `${setUp}
    (require 'eglot)
    (setq eglot-sync-connect t last-nonmenu-event ?x place nil)
    (advice-add 'eglot--message :before (lambda (&rest words)
      (when (string-match-p "paper.tex:" (apply #'format words)) (setq place (apply #'format words)))))
    (advice-add 'jsonrpc-request :filter-args (lambda (given) (append given '(:timeout 60))))
    (find-file "paper.tex")
    (call-interactively #'eglot)
    (search-forward "gales") (beginning-of-line) (insert "New line.\\n🌊🌊 ") (search-forward "fl")
    (cl-letf (((symbol-function 'completing-read) (lambda (_ actions &rest _) (caar actions))))
      (call-interactively #'eglot-code-actions))
    (write-region "" nil "answered")
    (with-timeout (60) (while (not place) (accept-process-output nil 0.05)))
    (princ place)`,
  );
  const PATH = `${folder.path("bin")}:${Deno.env.get("PATH")}`;
  const emacs = output("emacs", ["--batch", "-f", "package-initialize", "-l", steps], {
    cwd: folder.root,
    env: isolated(folder, { PATH, BROWSER: "true" }),
  });
  const flood = wordOf("pdflatex", "flood");
  const mark = await Promise.race([
    eventually("it is marked", () => viewer.notifications("forward")[0]),
    emacs,
  ]);
  assert(mark.matches.length === 1 && covers(mark.matches[0], flood));
  assert(mark.matches[0].width < flood.width + 2);
  // Emacs 28 stops reading at a reply that it waits for, and would not see a click right behind it.
  await eventually("Emacs has its reply", () => existsSync(folder.path("answered")));
  await viewer.call("inverse", {
    ...document,
    ...middleOf(flood),
    x: flood.x + 1,
    broadcast: true,
  });
  assert.match(await emacs, /paper\.tex:14:39$/);
});
