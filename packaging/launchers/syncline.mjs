#!/usr/bin/env node
// Runs Syncline with the Deno that npm installed for it. This needs no install script.

import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";

const { platform, arch } = process;
const deno = findDeno();
const inLib = (name) => fileURLToPath(new URL(`../lib/${name}`, import.meta.url));
const args = [
  "run",
  "-A",
  "--config",
  inLib("deno.json"),
  inLib("cli.js"),
  ...process.argv.slice(2),
];
const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1" };

const child = spawn(deno, args, { env, stdio: "inherit" });
child.on("error", (error) => fail(`cannot start Deno: ${error.message}`));
child.on("exit", (status, signal) => {
  if (!signal) process.exit(status);
  process.removeAllListeners(signal).kill(process.pid, signal);
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  // On Windows Deno hears the console itself, and `kill` would give it no time to clean up.
  process.on(signal, () => platform === "win32" || child.kill(signal));
}

/** The `deno` package's own launcher would be a second Node, and passes no signal on. */
function findDeno() {
  const name = `@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}`;
  try {
    const fromDeno = createRequire(createRequire(import.meta.url).resolve("deno/package.json"));
    return fromDeno.resolve(`${name}/deno${platform === "win32" ? ".exe" : ""}`);
  } catch {
    fail(`npm did not install ${name}. Install Syncline again with --include=optional.`);
  }
}

function fail(message) {
  console.error(`syncline: ${message}`);
  process.exit(255);
}
