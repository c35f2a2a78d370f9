import assert from "node:assert/strict";
import { installThenGoOffline } from "../support/module_server.ts";
import { Daemon, isolated, recordsOf, stoppingDaemon } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, run } from "../support/run.ts";
import { clone, installTarball } from "../support/tarball.ts";

const DENO = Deno.execPath();

/** Installs the command, and returns an environment in which it comes first on the PATH. */
async function install(folder: Folder, name: string) {
  await output(DENO, ["install", "-g", "-A", "--root", folder.path("root"), "-n", name, "cli.ts"], {
    cwd: await clone(folder),
  });
  Deno.symlinkSync(DENO, folder.path("root/bin/deno"));
  return isolated(folder, { PATH: `${folder.path("root/bin")}:${Deno.env.get("PATH")}` });
}

/** Checks that a command answers to the word, by itself and through its daemon, and sharpens. */
async function checkCommand(
  folder: Folder,
  [program, ...start]: string[],
  env: Record<string, string>,
) {
  await using _cleanUp = stoppingDaemon(folder);
  async function json(...args: string[]) {
    const options = { cwd: folder.path("paper"), env };
    const { code, stdout, stderr } = await run(program, [...start, ...args, "--json"], options);
    assert.deepEqual([code, stderr], [0, ""], args.join(" "));
    return JSON.parse(stdout);
  }
  const view = ["view", "-i", "12:5:paper.tex", "-o", "paper.pdf"];
  const direct = await json(...view);
  assert.equal(direct.matches[0].precision, "word");
  await json("daemon", "start");
  assert.deepEqual(await json(...view), direct);
  assert.equal((await json("daemon", "status")).documents.length, 1);
  assert.equal((await json("sharpen", "paper.pdf")).written, true);
}

Deno.test("installed from a clone, the command works", async () => {
  using folder = new Folder().addFixture("pdflatex", "paper");
  await checkCommand(folder, [folder.path("root/bin/syncline")], await install(folder, "syncline"));
});

Deno.test("installed from a registry, the command never needs the network again", async () => {
  using folder = new Folder().addFixture("pdflatex", "paper");
  const { command, env } = await installThenGoOffline(folder);
  await checkCommand(folder, [command], env);
});

Deno.test("from node_modules, where every module has been renamed, the command works", async () => {
  using folder = new Folder().addFixture("pdflatex", "paper");
  const cli = `${await installTarball(folder)}/node_modules/@syncline/synctex/cli.js`;
  await checkCommand(folder, [DENO, "run", "-A", cli], isolated(folder));
});

Deno.test("installed as synctex, it gives AUCTeX the right slide where the reference does not", async () => {
  using folder = new Folder().addFixture("beamer", "talk");
  const env = await install(folder, "synctex");
  const lisp =
    `(progn (require 'tex-site) (find-file "slides.tex") (require 'tex-buf nil t) (setq TeX-master t)
    (goto-char (point-min)) (search-forward "jib") (princ (TeX-synctex-output-page)))`;
  const pageWith = (PATH: string) =>
    output("emacs", ["--batch", "--eval", lisp], {
      cwd: folder.path("talk"),
      env: { ...env, PATH, HOME: folder.root },
    });
  assert.equal(await pageWith(env.PATH), "3");
  assert.notEqual(await pageWith("/usr/bin:/bin"), "3");

  const printed = await output("sh", ["-c", "synctex edit -o 1:60:125:slides.pdf"], {
    cwd: folder.path("talk"),
    env,
  });
  assert.equal(recordsOf(printed)[0].Input, folder.path("talk/slides.tex"));
});

Deno.test("the packed tarball works under Bun and Node, and has its types", async () => {
  using folder = new Folder().addFixture("pdflatex", "paper");
  const cwd = await installTarball(folder);
  const script = `
    import { readFileSync } from "node:fs";
    import { SyncTexClient, SyncTexDocument, SyncTexIndex } from "@syncline/synctex";
    const [output, socket] = process.argv.slice(2);
    const query = { input: "paper.tex", line: 34, column: 22 };
    const document = await SyncTexDocument.open(output);
    const client = await SyncTexClient.connect({ socket });
    const padded = Buffer.concat([readFileSync(output.replace(".pdf", ".synctex.gz")), Buffer.from("junk")]);
    const { pages, complete } = await SyncTexIndex.parse(padded);
    console.log(JSON.stringify([await document.forward(query), await client.forward({ output, ...query }), pages, complete]));
    await client.close();
  `;
  folder.write("app/main.js", script);
  await using daemon = await Daemon.start(folder);
  for (const runtime of ["node", "bun"]) {
    const [direct, served, ...irregular] = JSON.parse(
      await output(runtime, ["main.js", folder.path("paper/paper.pdf"), daemon.socket], { cwd }),
    );
    assert.deepEqual([direct.matches[0].precision, direct, irregular], ["word", served, [
      [1, 2, 3],
      true,
    ]], runtime);
  }

  folder.write(
    "app/typed.ts",
    `
    import { SyncTexDocument } from "@syncline/synctex";
    const { matches } = await (await SyncTexDocument.open("a.pdf")).inverse({ page: 1, x: 0, y: 0 });
    // @ts-expect-error: a column may be null.
    export const column: number = matches[0].column;
  `,
  );
  await output(DENO, ["check", "typed.ts"], { cwd });
});
