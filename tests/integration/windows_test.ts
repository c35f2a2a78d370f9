// Wine proves neither Windows' access rules nor its locks, only that we ask for the right ones.

import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { eventually } from "../support/processes.ts";
import { fixturePath } from "../support/project.ts";
import { Wine } from "../support/wine.ts";

const r = String.raw;
const DENO = r`C:\deno.exe`;
const CLI = ["run", "-A", r`C:\syncline\cli.ts`];
const PROJECT = r`C:\Thèse & 论文 (2)`;
const EDIT = ["edit", "-o", "1:200:400:paper.pdf"];

/** Writes its arguments to the file that `%TOLD%` names. */
const TELL =
  `Deno.writeTextFileSync(Deno.env.get("TOLD"), JSON.stringify(Deno.args)); Deno.exit(3);`;

/** Prints a pipe's access list. */
const ACCESS_LIST = `#include <windows.h>
#include <sddl.h>
#include <stdio.h>
int main(int count, char **words) {
  char descriptor[1024], *text;
  DWORD size;
  if (!GetFileSecurityA(words[1], DACL_SECURITY_INFORMATION, descriptor, 1024, &size)) return 1;
  ConvertSecurityDescriptorToStringSecurityDescriptorA(descriptor, 1, DACL_SECURITY_INFORMATION, &text, 0);
  printf("%s", text);
}`;

/** Holds a file as C's `fopen` does, until its input ends. */
const HOLD = `#include <stdio.h>
int main(int count, char **words) {
  puts(fopen(words[1], "rb") ? "held" : "failed");
  fflush(stdout);
  getchar();
}`;

/** Keeps a pipe's name, and accepts every client without a word. */
const SQUAT = `#include <windows.h>
#include <stdio.h>
int main(int count, char **words) {
  for (int clients = 0;; clients++) {
    HANDLE pipe = CreateNamedPipeA(words[1], PIPE_ACCESS_DUPLEX, 0, PIPE_UNLIMITED_INSTANCES, 0, 0, 0, 0);
    if (pipe == INVALID_HANDLE_VALUE) return 1;
    if (clients == 0) puts("listening"), fflush(stdout);
    ConnectNamedPipe(pipe, 0);
  }
}`;

let wine: Wine;

Deno.test.beforeAll(async () => {
  wine = await Wine.start();
  await wine.installClone();
  addProject(PROJECT);
  Deno.mkdirSync(wine.path(r`C:\My Tools`));
  write(r`C:\My Tools\tell.js`, TELL);
  // As VS Code installs its command.
  write(r`C:\My Tools\code`, "#!/bin/sh\n");
  write(r`C:\My Tools\code.cmd`, `@echo off\r\n${DENO} run -A "%~dp0tell.js" %*\r\n`);
});

Deno.test.afterAll(() => wine?.[Symbol.asyncDispose]());

function addProject(folder: string) {
  cpSync(fixturePath("pdflatex"), wine.path(folder), { recursive: true });
}

function write(path: string, text: string) {
  Deno.writeTextFileSync(wine.path(path), text);
}

function syncline(args: string[], env = {}, cwd = PROJECT) {
  return wine.run(DENO, [...CLI, ...args], { cwd, env });
}

async function json(args: string[], env = {}) {
  const { stdout, stderr } = await syncline([...args, "--json"], env);
  assert(stdout, stderr);
  return JSON.parse(stdout);
}

async function startDaemon(...flags: string[]) {
  const status = await json(["daemon", "start", ...flags]);
  assert(status.running, JSON.stringify(status));
  const stop = async () => void await syncline(["daemon", "stop", ...flags]);
  return { ...status, [Symbol.asyncDispose]: stop };
}

function script(source: string) {
  const path = r`C:\syncline` + `\\${crypto.randomUUID()}.js`;
  write(path, `import { SyncTexClient, SyncTexDocument } from "./mod.ts";\n${source}`);
  return ["run", "-A", path];
}

async function evaluate(source: string) {
  const { code, stdout, stderr } = await wine.run(DENO, script(source), { cwd: PROJECT });
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

/** Starts a program, and waits for its first line. It is ended with an `await using` block. */
async function started(program: string, args: string[], env = {}) {
  const child = wine.spawn(program, args, { cwd: PROJECT, env });
  child.stderr.cancel();
  const lines = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  const next = async () => (await lines.read()).value ?? assert.fail(`${program} has ended`);
  const end = async () => {
    child.kill("SIGKILL");
    await Promise.all([child.status, child.stdin.close().catch(() => {}), lines.cancel()]);
  };
  return { first: await next(), next, [Symbol.asyncDispose]: end };
}

function told(name: string) {
  const path = wine.path(`C:\\${name}`);
  const read = () => existsSync(path) && Deno.readTextFileSync(path);
  return eventually("the program has run", read).then(JSON.parse);
}

Deno.test("the daemon serves the command and many clients on a pipe that is its user's alone", async () => {
  await using daemon = await startDaemon();
  assert.match(daemon.socket, /^\\\\\.\\pipe\\syncline-/);
  assert.equal((await json(["daemon", "start", "--socket", daemon.socket])).pid, daemon.pid);
  assert.deepEqual(await json(EDIT), await json([...EDIT, "--no-daemon"]));
  assert.equal((await json(["daemon", "status"])).documents.length, 1);

  const precisions = await evaluate(`
    const clients = await Promise.all(Array.from({ length: 20 }, () => SyncTexClient.connect()));
    await clients[0].setText("long.tex", "text ".repeat(500_000));
    const query = { output: "paper.pdf", input: "paper.tex", line: 12, column: 5 };
    const answers = await Promise.all(clients.map((client) => client.forward(query)));
    console.log(JSON.stringify(answers.map(({ matches }) => matches[0].precision)));
    await Promise.all(clients.map((client) => client.close()));`);
  assert.deepEqual(precisions, Array(20).fill("word"));

  await wine.compile(ACCESS_LIST, r`C:\access.exe`);
  const { stdout } = await wine.run(r`C:\access.exe`, [daemon.socket]);
  assert.match(stdout, /^D:\(A;;\w+;;;S-1-5-21-[\d-]+\)$/);

  await syncline(["daemon", "stop"]);
  assert.equal((await syncline(["daemon", "status"])).code, 1);
});

Deno.test("a daemon holds no pipe of the Windows program that started it", async () => {
  const { running } = await evaluate(`
    const args = ${JSON.stringify([...CLI, "daemon", "start", "--json"])};
    Deno.stdout.writeSync((await new Deno.Command(Deno.execPath(), { args }).output()).stdout);`);
  await syncline(["daemon", "stop"]);
  assert(running);
});

Deno.test("--broadcast reaches a subscriber on a chosen pipe", async () => {
  const socket = r`\\.\pipe\chosen`;
  await using daemon = await startDaemon("--socket", socket);
  assert.equal(daemon.socket, socket);
  await using editor = await started(
    DENO,
    script(`
      const client = await SyncTexClient.connect();
      await client.subscribe("PAPER.pdf", ({ params }) => console.log(JSON.stringify(params)));
      console.log("subscribed");`),
    { SYNCLINE_SOCKET: socket },
  );
  const { matches } = await json([...EDIT, "--broadcast", "--socket", socket]);
  assert.deepEqual(JSON.parse(await editor.next()).matches, matches);
});

Deno.test("a program that takes a killed daemon's name is told nothing, and stops no other", async () => {
  const { socket, pid } = await json(["daemon", "start"]);
  assert.equal((await wine.run("taskkill", ["/f", "/pid", `${pid}`])).code, 0);
  await using _standIn = await started(
    DENO,
    script(`
      import { createServer } from "node:net";
      const result = { version: "99.0.0", protocol: 1, documents: [], matches: [] };
      createServer((client) => client.on("error", () => {}).on("data", (line) => {
        const { id, method } = JSON.parse(line);
        Deno.writeTextFileSync("C:/asked", method + " ", { append: true });
        client.write(JSON.stringify({ id, result }) + "\\n");
      })).listen(${JSON.stringify(socket)}, () => console.log("listening"));`),
  );
  assert.equal((await json(EDIT)).matches[0].precision, "word");
  const refusal =
    "console.log(JSON.stringify((await SyncTexClient.connect().catch((e) => e)).code))";
  assert.equal(await evaluate(refusal), "no-daemon");
  await using daemon = await startDaemon();
  assert.notEqual(daemon.socket, socket);
  assert.match(Deno.readTextFileSync(wine.path(r`C:\asked`)), /^(status )+$/);
});

Deno.test("a chosen name that another program has is refused", async () => {
  await wine.compile(SQUAT, r`C:\squat.exe`);
  await using _other = await started(r`C:\squat.exe`, [r`\\.\pipe\taken`]);
  const { error } = await json(["daemon", "start", "--socket", r`\\.\pipe\taken`]);
  assert.match(error.message, /Another program has the pipe/);
});

const VALUES = [r`a & echo no > C:\no | b`, `%TOLD% ^ !TOLD! 5% 'ü'`, r`say "a & b" \" c` + "\\"];

const PROGRAMS = {
  // Unlike Windows' own, Wine's `cmd.exe` expands a batch file's arguments a second time.
  "code": VALUES.map((value) => value.replaceAll("%", "")),
  [r`${DENO} run -A "C:\My Tools\tell.js"`]: VALUES,
};

for (const [program, values] of Object.entries(PROGRAMS)) {
  Deno.test(`-x passes each value whole to ${program}`, async () => {
    for (const value of values) {
      const template = `${program} --goto %{input}:%{line} "%{context}" %{context}`;
      const name = crypto.randomUUID();
      const env = { WINEPATH: r`C:\My Tools`, TOLD: `C:\\${name}` };
      const { code, stderr } = await syncline([...EDIT, "-h", `0:${value}`, "-x", template], env);
      assert.equal(code, 3, stderr);
      const [flag, place, ...passed] = await told(name);
      assert.deepEqual([flag, passed], ["--goto", [value, value]]);
      assert.equal(place.replace(/:\d+$/, ""), `${PROJECT}\\paper.tex`);
    }
    assert(!existsSync(wine.path(r`C:\no`)));
  });
}

Deno.test("-x runs built-in commands and redirections, and fails for an unknown program", async () => {
  await syncline([...EDIT, "-x", r`echo %{line}> C:\line`]);
  assert.equal(await told("line"), (await json(EDIT)).matches[0].line);
  assert.notEqual((await syncline([...EDIT, "-x", "absent %{line}"])).code, 0);
});

Deno.test("the preview opens the default browser, and serves the PDF's page", async () => {
  const browser = r`${DENO} run -A "C:\My Tools\tell.js" "%1"`;
  await wine.run("reg", ["add", r`HKCR\http\shell\open\command`, "/ve", "/d", browser, "/f"]);
  await wine.run("reg", ["delete", r`HKCR\http\shell\open\ddeexec`, "/f"]);
  await using _daemon = await startDaemon();
  const env = { TOLD: r`C:\opened`, BROWSER: "" };
  await using preview = await started(DENO, [...CLI, "preview", "paper.pdf", "--json"], env);
  const { url } = JSON.parse(preview.first);
  assert.deepEqual(await told("opened"), [url]);
  assert.match(await (await fetch(url)).text(), /<!doctype html>/i);
});

/** Makes a project's build say that it was made in `folder`, with its main file as `main`. */
function recordAs(project: string, folder: string, main: string) {
  const path = wine.path(`${project}\\paper.synctex.gz`);
  const text = gunzipSync(Deno.readFileSync(path)).toString();
  const [, old] = /^Input:1:(.*)\/\.\/paper\.tex$/m.exec(text)!;
  Deno.writeFileSync(path, gzipSync(text.replaceAll(old, folder).replace("/./paper.tex", main)));
}

Deno.test("every spelling of a path leads to one document and one answer", async () => {
  const project = r`C:\Über`;
  addProject(project);
  recordAs(project, "c:/über", r`\.\PAPER.TEX`);
  await using _daemon = await startDaemon();
  const outputs = [r`C:\Über\paper.pdf`, 'c:/üBER/"Paper.PDF', r`\\?\c:\über\PAPER.synctex.gz`];
  for (const output of outputs) {
    const { matches } = await json(["edit", "-o", `1:200:400:${output}`]);
    assert.deepEqual([matches[0].input, matches[0].precision], [r`C:\Über\paper.tex`, "word"]);
    const view = await json(["view", "-i", "12:5:c:/ÜBER/paper.TEX", "-o", output]);
    assert.equal(view.matches[0].precision, "word");
  }
  assert.deepEqual((await json(["daemon", "status"])).documents.map(({ loads }) => loads), [1]);
});

Deno.test("the library opens a PDF with a space in its name", async () => {
  addProject(r`C:\spaced`);
  for (const suffix of ["pdf", "synctex.gz"]) {
    Deno.renameSync(wine.path(`C:/spaced/paper.${suffix}`), wine.path(`C:/spaced/a b.${suffix}`));
  }
  const { matches } = await evaluate(`
    const document = await SyncTexDocument.open("c:/spaced/a b.pdf");
    console.log(JSON.stringify(await document.inverse({ page: 1, x: 200, y: 400 })));`);
  assert.deepEqual([matches[0].input, matches[0].precision], [r`C:\spaced\paper.tex`, "word"]);
});

Deno.test("a project on a share answers in the share's names", async () => {
  // Wine takes the shares from this folder, and asks no network.
  const shares = `${wine.env.WINEPREFIX}/dosdevices/unc/server`;
  Deno.mkdirSync(shares, { recursive: true });
  cpSync(fixturePath("pdflatex"), `${shares}/share/work`, { recursive: true });
  recordAs(r`C:\..\dosdevices\unc\server\share\work`, "//server/share/work", "/./paper.tex");
  for (const output of [r`\\server\share\work\paper.pdf`, "//SERVER/Share/work/paper.pdf"]) {
    const { matches } = await json(["edit", "-o", `1:200:400:${output}`]);
    assert.equal(matches[0].input, r`\\server\share\work\paper.tex`);
    const view = await json(["view", "-i", `12:5:${matches[0].input}`, "-o", output]);
    assert.equal(view.matches[0].precision, "word");
  }
});

Deno.test("a file that we are reading can be overwritten, removed and replaced", async () => {
  write(r`C:\read`, "old");
  const result = await evaluate(`
    import { denoDisk } from "./src/deno/disk.ts";
    import { PdfFile } from "./src/pdf/pdf_file.ts";
    const asTexDoes = () => {
      Deno.writeTextFileSync("C:/read", "over");
      Deno.writeTextFileSync("C:/read(busy)", "new");
      Deno.renameSync("C:/read", "C:/" + crypto.randomUUID());
      Deno.renameSync("C:/read(busy)", "C:/read");
    };
    try {
      new PdfFile("C:/read", 0).lend(asTexDoes);
    } catch (error) {
      if (!/has been replaced/.test(error.message)) throw error;
    }
    denoDisk.open("C:/read");
    asTexDoes();
    console.log(JSON.stringify(Deno.readTextFileSync("C:/read")));`);
  assert.equal(result, "new");
});

Deno.test("sharpen leaves a held file whole and names the cause, or outwaits its holder", async () => {
  addProject(r`C:\held`);
  const file = r`C:\held\paper.synctex.gz`;
  const sharpen = () => syncline(["sharpen", "paper.pdf"], {}, r`C:\held`);
  const listing = () =>
    Array.from(Deno.readDirSync(wine.path(r`C:\held`)), ({ name }) => name).sort();
  const [before, files] = [Deno.readFileSync(wine.path(file)), listing()];
  await wine.compile(HOLD, r`C:\hold.exe`);
  {
    await using holder = await started(r`C:\hold.exe`, [file]);
    assert.match(holder.first, /held/);
    const { code, stderr } = await sharpen();
    assert.equal(code, 255);
    assert.match(stderr, /another program holds it open/);
    assert.deepEqual([Deno.readFileSync(wine.path(file)), listing()], [before, files]);
  }
  assert.equal((await sharpen()).code, 0);
  assert.notDeepEqual(Deno.readFileSync(wine.path(file)), before);
});
