// The Emacs set-up of docs/editors.md, as it is written there.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { Daemon, eventually } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output } from "../support/run.ts";
import { documentedSetUp, viewerOfFlood, withCommand } from "./documented_editor.ts";

Deno.test("Eglot's code action marks a word of an unsaved buffer, and it hears of a click", async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using daemon = await Daemon.start(folder);
  await using viewer = await viewerOfFlood(folder, daemon);

  const steps = folder.write(
    "steps.el",
    `${documentedSetUp("emacs-lisp")}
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
    (switch-to-buffer (current-buffer))
    (goto-char (point-min))
    (write-region "" nil "answered")
    (with-timeout (60) (while (and (not place) (bobp)) (accept-process-output nil 0.05)))
    (princ (format "Emacs %d: %s" emacs-major-version
      (or place (buffer-substring (line-beginning-position) (point)))))`,
  );
  const emacs = output("emacs", ["--batch", "-f", "package-initialize", "-l", steps], {
    cwd: folder.root,
    env: withCommand(folder),
  });
  await Promise.race([viewer.seesItMarked(), emacs]);
  // Emacs 28 stops reading at a reply that it waits for, and would not see a click right behind it.
  await eventually("Emacs has its reply", () => existsSync(folder.path("answered")));
  await viewer.clickItsStart();
  const [, version, place] = /^Emacs (\d+): (.*)/.exec(await emacs)!;
  // The Eglot that Debian has for Emacs 28 lacks `window/showDocument`.
  if (version === "28") assert.match(place, /paper\.tex:14:39$/);
  else assert.equal(place, "🌊🌊 gales from the west can hold the ");
});
