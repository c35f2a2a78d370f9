import assert from "node:assert/strict";
import { filesIn } from "../../packaging/files.ts";
import { VERSION } from "../../src/version.ts";
import { OTHER_TOOLS, Trial } from "../packaging/trial.ts";
import { builtPackage } from "../support/packages.ts";
import { Folder, ROOT } from "../support/project.ts";
import { output } from "../support/run.ts";

/** Starts a command as a user who has only this PATH, and nothing in Deno's cache. */
function asNewUser(home: string, path: string) {
  return ["env", "-u", "DENO_DIR", "-u", "XDG_CACHE_HOME", `HOME=${home}`, `PATH=${path}`];
}

/** Starts a command with no network but loopback, and with a folder that even root cannot change. */
function sealed(readOnly: string) {
  const script = 'ip link set lo up && mount --bind -o ro "$0" "$0" && exec "$@"';
  return ["unshare", "--map-root-user", "--net", "--mount", "sh", "-c", script, readOnly];
}

Deno.test("the Linux archive", async (test) => {
  using folder = new Folder();
  const parent = "my tools #1 (100%) 论文";
  // It is unpacked inside somebody's project, and reached through two links.
  for (const [name, text] of Object.entries(OTHER_TOOLS)) folder.write(`${parent}/${name}`, text);
  await output("tar", ["-xzf", await builtPackage("archive"), "-C", folder.path(parent)]);
  const installed = folder.path(`${parent}/syncline-${VERSION}-linux-x64`);
  Deno.symlinkSync(`${installed}/bin`, folder.path("linked folder"));
  Deno.mkdirSync(folder.path("bin"));
  Deno.symlinkSync("../linked folder/syncline", folder.path("bin/syncline"));

  await test.step("does everything with no Node, no Deno, no network and no writing", async () => {
    const [program, ...args] = [
      ...sealed(installed),
      ...[Deno.execPath(), "run", "-A", "tests/packaging/trial.ts"],
      ...[...asNewUser(folder.path("home"), folder.path("bin")), "syncline"],
    ];
    assert.match(await output(program, args, { cwd: ROOT }), /works/);
  });

  await test.step("needs no home, and no environment at all", async () => {
    for (const env of [[], ["HOME=/proc/unwritable"]]) {
      // The system knows no home for this user either.
      const stranger = ["unshare", "--map-user=54321", "env", "-i", ...env];
      await using trial = new Trial([...stranger, folder.path("bin/syncline")]);
      const view = ["view", "--no-daemon", "-i", "12:5:paper.tex", "-o", "paper.pdf"];
      assert.equal((await trial.json(...view)).matches[0].precision, "word");
    }
  });

  await test.step("holds the licences, and nothing for other systems or for developers", () => {
    const files = filesIn(installed);
    const licensed = [
      "deno.txt",
      "@embedpdf/pdfium/LICENSE.pdfium",
      "pdfjs-dist/wasm/LICENSE_QCMS",
    ];
    assert.deepEqual(licensed.filter((name) => !files.includes(`licenses/${name}`)), []);
    assert.deepEqual(files.filter((name) => /canvas|sandbox|\.(?:node|map|d\.ts)$/.test(name)), []);
  });
});

Deno.test("the npm package puts the command on the PATH, even with no install scripts", async () => {
  using folder = new Folder();
  const prefix = folder.path("my prefix");
  const install = ["install", "-g", "--prefix", prefix, "--ignore-scripts", "--prefer-offline"];
  await output("npm", [...install, await builtPackage("npm")], { cwd: folder.root });
  const node = (await output("node", ["-p", "process.execPath"])).trim();
  Deno.symlinkSync(node, `${prefix}/bin/node`);

  await using trial = new Trial([...asNewUser(folder.path("home"), `${prefix}/bin`), "syncline"]);
  await trial.everything();
});
