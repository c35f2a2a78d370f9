import { cpSync, globSync } from "node:fs";
import { type Folder, ROOT } from "./project.ts";
import { output } from "./run.ts";

/** Clones the sources as they are in the working tree, so that uncommitted work is tested too. */
export async function clone(folder: Folder) {
  const git = (...args: string[]) =>
    output("git", ["-c", "user.name=test", "-c", "user.email=test@example.org", ...args], {
      cwd: folder.path("origin"),
    });
  for (
    const name of [
      "mod.ts",
      "cli.ts",
      "daemon.ts",
      "deno.json",
      "deno.lock",
      "README.md",
      "LICENSE",
      "src",
    ]
  ) {
    cpSync(`${ROOT}/${name}`, folder.path(`origin/${name}`), { recursive: true });
  }
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "-m", "Snapshot");
  await git("clone", `file://${folder.path("origin")}`, folder.path("clone"));
  return folder.path("clone");
}

/** Installs the packed tarball with npm, and returns the folder of the program that uses it. */
export async function installTarball(folder: Folder) {
  await output(Deno.execPath(), ["pack", "-o", folder.path("syncline.tgz")], {
    cwd: await clone(folder),
  });
  folder.write("app/package.json", '{ "type": "module" }');
  const cwd = folder.path("app");
  await output("npm", ["install", "--no-audit", "--no-fund", "../syncline.tgz"], { cwd });
  // JSR, which makes the published tarball, renames modules in imports alone.
  const root = `${cwd}/node_modules/@syncline/synctex`;
  for (const name of globSync("**/*.js", { cwd: root })) {
    const code = Deno.readTextFileSync(`${root}/${name}`);
    const asOnJsr = code.replace(/(import\.meta\.resolve\("\.[^"]*)\.js"/g, '$1.ts"');
    Deno.writeTextFileSync(`${root}/${name}`, asOnJsr);
  }
  return cwd;
}
