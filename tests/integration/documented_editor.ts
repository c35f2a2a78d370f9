// What the tests of the set-ups in docs/editors.md share.

import assert from "node:assert/strict";
import { covers, middleOf } from "../support/pdf_words.ts";
import { CLI, type Daemon, eventually, isolated } from "../support/processes.ts";
import { type Folder, ROOT, wordOf } from "../support/project.ts";

export const MANUAL = Deno.readTextFileSync(`${ROOT}/docs/editors.md`);

/** The first block of code in a language, as it is written there. */
export function documentedSetUp(language: string) {
  return MANUAL.split("```" + language + "\n")[1].split("```")[0];
}

/** An environment with `syncline` on the `PATH`, and a browser that does nothing. */
export function withCommand(folder: Folder, env: Record<string, string> = {}) {
  const script = `#!/bin/sh\nexec "${Deno.execPath()}" run -A "${CLI}" "$@"\n`;
  Deno.chmodSync(folder.write("bin/syncline", script), 0o755);
  const PATH = `${folder.path("bin")}:${Deno.env.get("PATH")}`;
  return isolated(folder, { PATH, BROWSER: "true", ...env });
}

/** Stands in for the preview of the fixture `pdflatex`, and has eyes only for its word "flood". */
export async function viewerOfFlood(folder: Folder, daemon: Daemon) {
  const client = await daemon.connect();
  const document = { output: folder.path("paper.pdf") };
  await client.call("subscribe", document);
  const flood = wordOf("pdflatex", "flood");
  return {
    /** `nudge` is called until there is a mark. */
    async seesItMarked(nudge = () => Promise.resolve()) {
      const { matches } = await eventually("it is marked", async () => {
        await nudge();
        return client.notifications("forward")[0];
      });
      assert(matches.length === 1 && covers(matches[0], flood));
      assert(matches[0].width < flood.width + 2);
    },
    clickItsStart: () =>
      client.call("inverse", { ...document, ...middleOf(flood), x: flood.x + 1, broadcast: true }),
    [Symbol.asyncDispose]: () => client[Symbol.asyncDispose](),
  };
}
