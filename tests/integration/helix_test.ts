// The Helix set-up of docs/editors.md, as it is written there.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { quietly } from "../../src/paths/disk.ts";
import { Daemon, eventually } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { run } from "../support/run.ts";
import { documentedSetUp, viewerOfFlood, withCommand } from "./documented_editor.ts";

/** A bare escape would be read together with the next key, as Alt. */
const ESCAPE = "\x1b[27u";

/** Helix on a terminal that nobody looks at. Its log tells what it has heard from the server. */
function helix(folder: Folder) {
  folder.write("config/helix/languages.toml", documentedSetUp("toml"));
  folder.write("helix.log", "");
  const child = new Deno.Command("script", {
    args: ["-qec", "stty rows 40 cols 120; exec hx -v --log helix.log paper.tex", "/dev/null"],
    cwd: folder.root,
    env: withCommand(folder, {
      SHELL: "/bin/sh",
      TERM: "xterm-256color",
      XDG_CONFIG_HOME: folder.path("config"),
    }),
    stdin: "piped",
    stdout: "null",
    stderr: "null",
  }).spawn();
  const keyboard = child.stdin.getWriter();
  return {
    type: (keys: string) => keyboard.write(new TextEncoder().encode(keys)),
    logs: (text: string) =>
      eventually(`Helix logs ${text}`, () => folder.read("helix.log").includes(text)),
    async [Symbol.asyncDispose]() {
      quietly(() => child.kill());
      await child.status;
      await keyboard.close().catch(() => {});
    },
  };
}

Deno.test({
  name: "Helix's code action marks a word of an unsaved buffer, and a click moves its cursor",
  // Debian 12 has no Helix.
  ignore: (await run("sh", ["-c", "command -v hx"])).code !== 0,
}, async () => {
  using folder = new Folder().addFixture("pdflatex");
  await using daemon = await Daemon.start(folder);
  await using viewer = await viewerOfFlood(folder, daemon);
  await using editor = helix(folder);
  await editor.logs("syncline/status");

  await editor.type(`13ggiNew line.\r🌊🌊 ${ESCAPE}/flood\r; a`);
  // Enter does nothing until the menu is there.
  await viewer.seesItMarked(() => editor.type("\r"));

  await editor.type("gg:sh touch moved\r");
  await eventually("the cursor has left", () => existsSync(folder.path("moved")));
  await viewer.clickItsStart();
  await editor.logs('"result":{"success":true}');
  await editor.type(`i@${ESCAPE}:write\r`);
  const [line] = await eventually("it is saved", () => /.*@.*/.exec(folder.read("paper.tex")));
  assert.equal(line, "🌊🌊 gales from the west can hold the @flood back for an hour or more.");
});
