// Installs code-server, which is VS Code with a browser for its window. That needs npm, a C++
// compiler, make and Python, and takes a few minutes, once for each machine.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { output } from "../support/run.ts";

/** VS Code 1.100. */
const VERSION = "4.100.3";
/** It runs only on Node 20. This package has the headers too, so nothing else is downloaded. */
const NODE = `node-${process.platform}-${process.arch}`;
const NODE_VERSION = "20.19.2";

const CACHE = join(Deno.env.get("XDG_CACHE_HOME") || join(homedir(), ".cache"), "syncline");
const FOLDER = join(CACHE, `code-server-${VERSION}`);
const [NODE_FOLDER, SERVER] = [NODE, "code-server"].map((name) =>
  join(FOLDER, "node_modules", name)
);

/** Returns the program and the script that start it. */
export async function installedCodeServer() {
  await Deno.mkdir(CACHE, { recursive: true });
  using lock = await Deno.open(`${FOLDER}.lock`, { create: true, write: true });
  await lock.lock(true);
  const finished = join(FOLDER, "finished");
  if (!existsSync(finished)) {
    await install();
    await Deno.writeTextFile(finished, "");
  }
  return { node: join(NODE_FOLDER, "bin/node"), entry: join(SERVER, "out/node/entry.js") };
}

/** Its own install script downloads binaries, so the few native modules are built instead. */
async function install() {
  if (existsSync(FOLDER)) await Deno.remove(FOLDER, { recursive: true });
  await Deno.mkdir(FOLDER);
  await Deno.writeTextFile(join(FOLDER, "package.json"), "{}");
  const env = {
    PATH: `${join(NODE_FOLDER, "bin")}:${Deno.env.get("PATH")}`,
    npm_config_nodedir: NODE_FOLDER,
  };
  const npm = (cwd: string, ...args: string[]) => output("npm", args, { cwd, env });
  const add = (cwd: string, ...packages: string[]) =>
    npm(cwd, "install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", ...packages);

  const vscode = join(SERVER, "lib/vscode");
  await add(FOLDER, `${NODE}@${NODE_VERSION}`, `code-server@${VERSION}`);
  await add(vscode);
  await add(join(vscode, "extensions"));
  await Deno.symlink("node_modules", join(vscode, "node_modules.asar"));
  await npm(FOLDER, "rebuild", "argon2");
  for (const name of ["@vscode/spdlog", "native-watchdog", "node-pty"]) {
    // Not their own scripts, one of which downloads a tool.
    await npm(vscode, "explore", name, "--", "node-gyp rebuild");
  }
}
