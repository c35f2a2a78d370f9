import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { VERSION } from "../../src/version.ts";
import { uriOf } from "../lsp/lsp_client.ts";
import { sharpened, Trial } from "../packaging/trial.ts";
import { RunningPreview } from "../preview/running_preview.ts";
import { builtPackage } from "../support/packages.ts";
import { eventually, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output } from "../support/run.ts";
import { adaptDenoToWine, Wine } from "../support/wine.ts";

const TOOLS = "C:\\My Tools & 100% 论文";
const INSTALLED = `${TOOLS}\\syncline-${VERSION}-win32-x64`;
const COMMAND = `${INSTALLED}\\bin\\syncline.exe`;

/**
 * Builds a paper with the real latexmk, told that it is on Windows. Returns what it would start
 * there, where Perl joins a command's words with spaces, and what it makes of 0.1.0's README.
 */
async function latexmkLines(folder: Folder) {
  folder.write("my paper.tex", "\\documentclass{article}\\begin{document}Harbour\\end{document}");
  await syncline(folder, ["setup"]);
  Deno.chmodSync(folder.write("bin/syncline", '#!/bin/sh\necho "syncline $*" > line'), 0o755);
  const settings = `$^O = "MSWin32"; $success_cmd = 'true sharpen %Z%R.pdf'`;
  const log = await output("latexmk", ["-pdf", "-outdir=build dir", "-e", settings, "my paper"], {
    cwd: folder.root,
    env: { PATH: `${folder.path("bin")}:${Deno.env.get("PATH")}` },
  });
  return [folder.read("line").trim(), `syncline ${/Running 'true (.*)'/.exec(log)![1]}`];
}

Deno.test("the Windows archive, under Wine", async (test) => {
  await using wine = await Wine.start();
  await output("unzip", ["-q", await builtPackage("archive", "win32-x64"), "-d", wine.path(TOOLS)]);
  adaptDenoToWine(wine.path(`${INSTALLED}\\lib\\deno.exe`));

  await test.step("does everything", async () => {
    // Wine hands its own standard error to every process, so a daemon would hold a pipe open.
    const errors = wine.path("C:\\errors");
    await using trial = new Trial(
      ["sh", "-c", 'exec wine "$@" 2>>"$0"', errors, COMMAND],
      wine.env,
    );
    trial.uriOf = (path) => uriOf(`/Z:${path}`);
    await trial.everything();
    assert.match(Deno.readTextFileSync(errors), /^.*missing\.pdf.*\n$/);
  });

  await test.step("keeps each argument as text", async () => {
    for (const word of [`a & b | c > d`, `%PATH% ^ !x! 论文`, `say "a & b" \\" c\\`]) {
      const { code, stdout } = await wine.run(COMMAND, [word, "--json"]);
      assert.equal(code, 255);
      assert(JSON.parse(stdout).error.message.includes(`"${word}"`), stdout);
    }
  });

  await test.step("ends with its launcher", async () => {
    using folder = new Folder().addFixture("pdflatex");
    const command = ["sh", "-c", 'exec wine "$@" 2>/dev/null', "sh", COMMAND];
    const preview = await RunningPreview.start(folder, undefined, { command, env: wine.env });
    preview.child.kill("SIGKILL");
    await preview.child.status;
    const isGone = () => fetch(preview.url).then((page) => page.body!.cancel(), () => true);
    await eventually("the preview has ended", isGone);
    assert.equal((await wine.run(COMMAND, ["daemon", "stop"])).code, 0);
  });

  await test.step("takes the command lines that latexmk builds there", async () => {
    using folder = new Folder();
    const lines = await latexmkLines(folder);
    assert.deepEqual(lines, [
      'syncline sharpen --background -- "build dir/my paper.pdf"',
      'syncline sharpen "build dir/""my paper".pdf',
    ]);
    for (const [at, line] of lines.entries()) {
      const cwd = `C:\\project ${at}`;
      cpSync(folder.root, wine.path(cwd), { recursive: true, preserveTimestamps: true });
      Deno.writeTextFileSync(wine.path(`${cwd}\\line.cmd`), `@${line}\r\n`);
      const env = { WINEPATH: `${INSTALLED}\\bin` };
      const { code, stderr } = await wine.run("cmd", ["/c", "line.cmd"], { cwd, env });
      assert.deepEqual([code, stderr], [0, ""]);
      await sharpened(wine.path(`${cwd}\\build dir\\my paper.synctex.gz`));
    }
  });
});
