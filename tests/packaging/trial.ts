// Tries an installed command as a new user would. CI runs this on its packages, and the release
// workflow on each system: deno run -A tests/packaging/trial.ts [--no-browser] COMMAND...

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { quietly } from "../../src/paths/disk.ts";
import { VERSION } from "../../src/version.ts";
import { LspClient, uriOf } from "../lsp/lsp_client.ts";
import { RunningPreview } from "../preview/running_preview.ts";
import { Tab } from "../preview/tab.ts";
import { isSharpened } from "../support/background_runs.ts";
import { eventually, isolated } from "../support/processes.ts";
import { Folder, wordOf } from "../support/project.ts";
import { run } from "../support/run.ts";

/** An author's other tools leave such files. Any of these would stop a Deno that read it. */
export const OTHER_TOOLS = {
  "deno.json": '{ "imports": { "@embedpdf/pdfium": "./missing.js" }, "lock": { "frozen": true } }',
  "deno.lock": "not JSON",
  "package.json": "{ not JSON",
  ".npmrc": "registry=not an address",
  "node_modules/@embedpdf/pdfium/package.json": "{}",
  "node_modules/@embedpdf/pdfium/index.js": "throw new Error('not the PDFium that we ship');",
};

const { page, x, y, width, height } = wordOf("pdflatex", "Harbour");
const EDIT = ["edit", "-o", `${page}:${x + width / 2}:${y + height / 2}:paper.pdf`];

/** A paper in a temporary folder, and the command at work on it. */
export class Trial {
  readonly folder = new Folder().addFixture("pdflatex");
  readonly env: Record<string, string>;
  /** How an editor on the command's system names a file. */
  uriOf = uriOf;

  constructor(readonly command: string[], env: Record<string, string> = {}) {
    for (const [name, text] of Object.entries(OTHER_TOOLS)) this.folder.write(name, text);
    this.env = isolated(this.folder, { SYNCLINE_SOCKET: this.folder.path("s.sock"), ...env });
  }

  run(...args: string[]) {
    const [program, ...start] = this.command;
    return run(program, [...start, ...args], { cwd: this.folder.root, env: this.env });
  }

  /** Runs a subcommand that must succeed with no complaint. */
  async json(...args: string[]) {
    const { code, stdout, stderr } = await this.run(...args, "--json");
    assert.deepEqual([code, stderr], [0, ""], args.join(" "));
    return JSON.parse(stdout);
  }

  async everything({ browser = true } = {}) {
    assert.equal((await this.json("--version")).version, VERSION);
    assert.equal((await this.run("edit", "-o", "1:1:1:missing.pdf")).code, 255);
    await this.#queries();
    await this.#preview(browser);
    await this.#languageServer();
    await this.#sharpening();
  }

  async #queries() {
    const files = readdirSync(this.folder.root, { recursive: true });
    const direct = await this.json(...EDIT);
    const [{ line, column, precision }] = direct.matches;
    const source = this.folder.read("paper.tex").split("\n")[line - 1];
    assert.deepEqual([precision, source.slice(column - 4, column + 3)], ["word", "Harbour"]);
    assert.deepEqual(readdirSync(this.folder.root, { recursive: true }), files);

    await this.json("daemon", "start");
    assert.deepEqual(await this.json(...EDIT), direct);
    assert.equal((await this.json("daemon", "status")).documents.length, 1);
    await this.json("daemon", "stop");
  }

  async #preview(inBrowser: boolean) {
    const { command, env } = this;
    await using preview = await RunningPreview.start(this.folder, undefined, { command, env });
    const worker = await fetch(`${preview.url}pdfjs/legacy/build/pdf.worker.mjs`);
    assert.match(await worker.text(), /WorkerMessageHandler/);
    if (!inBrowser) return;
    await using tab = await Tab.open(preview.url);
    await tab.page.locator(".front .textLayer span", { hasText: "Harbour Office" })
      .dblclick({ position: { x: 10, y: 5 } });
    await tab.page.locator("#word", { hasText: "Harbour" }).waitFor();
    assert.deepEqual(tab.errors, []);
  }

  async #languageServer() {
    const { command, env } = this;
    await using editor = await LspClient.start(this.folder, { command, env });
    const textDocument = { uri: this.uriOf(this.folder.path("paper.tex")) };
    const text = this.folder.read("paper.tex");
    await editor.notify("textDocument/didOpen", {
      textDocument: { ...textDocument, languageId: "latex", version: 1, text },
    });
    const { matches } = await editor.request("workspace/executeCommand", {
      command: "syncline.forward",
      arguments: [{ textDocument, position: { line: 11, character: 4 } }],
    });
    assert.equal(matches[0].precision, "word");
  }

  async #sharpening() {
    await this.json("daemon", "stop");
    assert.equal((await this.json("sharpen", "paper.pdf")).written, true);
    assert.equal((await this.json(...EDIT, "--no-refine")).matches[0].precision, "word");

    await this.json("setup");
    assert.match(this.folder.read("latexmkrc"), /--background/);
    this.folder.addFixture("pdflatex", "again");
    await this.json("sharpen", "again/paper.pdf", "--background");
    await sharpened(this.folder.path("again/paper.synctex.gz"));
  }

  async [Symbol.asyncDispose]() {
    await this.run("daemon", "stop");
    // A process that is still ending may write there, and on Windows holds its working folder.
    const remove = () => (this.folder[Symbol.dispose](), true);
    await eventually("the folder is removed", () => quietly(remove));
  }
}

export function sharpened(path: string) {
  return eventually("the background run has written", () => isSharpened(path));
}

if (import.meta.main) {
  const browser = Deno.args[0] !== "--no-browser";
  await using trial = new Trial(Deno.args.slice(browser ? 0 : 1));
  await trial.everything({ browser });
  console.log("The command works.");
}
