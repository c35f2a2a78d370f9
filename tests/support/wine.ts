// Deno for Windows, under Debian's `wine`. It also needs `gcc-mingw-w64-x86-64-win32` and `npm`.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync, existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Folder, ROOT } from "./project.ts";
import { output, run } from "./run.ts";

/** Wine 8 lacks this library, from which Rust takes its random numbers. */
const BCRYPT_PRIMITIVES = `#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
  return SystemFunction036(data, size);
}`;

/** Where `deno.exe` is kept between runs. */
const DOWNLOADS = join(tmpdir(), `syncline-tests-${Deno.uid()}`);

/** A new Windows with a user of its own. It ends, with all its processes, with an `await using` block. */
export class Wine {
  #folder = new Folder();
  /** What `wine` needs in its environment. */
  readonly env: Record<string, string> = {
    WINEPREFIX: this.#folder.path("prefix"),
    WINEDEBUG: "-all",
    // Neither .NET, nor a browser engine, nor entries in the real user's menus.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    DISPLAY: "",
    LC_ALL: "C.UTF-8",
    NO_COLOR: "1",
    DENO_NO_UPDATE_CHECK: "1",
    SYNCLINE_SOCKET: "",
    SYNCLINE_DAEMON: "",
  };

  static async start() {
    const wine = new Wine();
    Deno.mkdirSync(wine.env.WINEPREFIX);
    // Wine's services would inherit the pipes of whichever program came first, and hold them open.
    const quiet = { env: wine.env, stdin: "null", stdout: "null", stderr: "null" } as const;
    for (const [program, ...args] of [["wineserver", "-p"], ["wine", "winecfg", "-v", "win10"]]) {
      assert((await new Deno.Command(program, { args, ...quiet }).spawn().status).success);
    }
    await wine.compile(BCRYPT_PRIMITIVES, "C:\\windows\\system32\\bcryptprimitives.dll", "-shared");
    return wine;
  }

  /** Where a path on drive C is on this disk. */
  path(windowsPath: string) {
    return join(this.env.WINEPREFIX, "drive_c", windowsPath.slice(3).replaceAll("\\", "/"));
  }

  /** Makes a program or a library from C. */
  async compile(source: string, windowsPath: string, ...flags: string[]) {
    const args = [this.#folder.write("source.c", source), "-o", this.path(windowsPath), ...flags];
    await output("x86_64-w64-mingw32-gcc", args);
  }

  /** Runs a Windows program to its end. `cwd` is a Windows path on drive C. */
  async run(program: string, args: string[], options: WineOptions = {}) {
    const first = await this.#runOnce(program, args, options);
    // Now and then Wine loses its socket to its own server, and kills the program for that.
    const isWinesFault = first.code === 137 && first.stderr.includes("wine client error");
    return isWinesFault ? await this.#runOnce(program, args, options) : first;
  }

  async #runOnce(program: string, args: string[], options: WineOptions) {
    // Wine hands its own standard error to every process, so a daemon would hold a pipe open.
    const errors = crypto.randomUUID();
    const line = ["-c", 'exec wine "$@" 2>"$0"', this.#folder.path(errors), program, ...args];
    return { ...await run("sh", line, this.#options(options)), stderr: this.#folder.read(errors) };
  }

  /** Starts one, with its standard streams piped. */
  spawn(program: string, args: string[], options: WineOptions = {}) {
    const streams = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    const all = { args: [program, ...args], ...this.#options(options), ...streams };
    return new Deno.Command("wine", all).spawn();
  }

  /** Puts this Deno's version at `C:\deno.exe`, and a clone with its packages in `C:\syncline`. */
  async installClone() {
    Deno.copyFileSync(await downloadDeno(), this.path("C:\\deno.exe"));
    adaptDenoToWine(this.path("C:\\deno.exe"));
    const clone = this.path("C:\\syncline");
    for (const name of ["cli.ts", "daemon.ts", "mod.ts", "deno.json", "src"]) {
      cpSync(join(ROOT, name), join(clone, name), { recursive: true });
    }
    this.env.DENO_DIR = "C:\\cache";
    await output(Deno.execPath(), ["install", "--os", "win32", "--entrypoint", "cli.ts"], {
      cwd: clone,
      env: { DENO_DIR: this.path(this.env.DENO_DIR) },
    });
    return this;
  }

  #options({ cwd = "C:\\", env }: WineOptions) {
    return { cwd: this.path(cwd), env: { ...this.env, ...env } };
  }

  async [Symbol.asyncDispose]() {
    // Each prefix has a server of its own, so this reaches no other's processes.
    for (const flag of ["-k", "-w"]) await run("wineserver", [flag], { env: this.env });
    this.#folder[Symbol.dispose]();
  }
}

interface WineOptions {
  cwd?: string;
  env?: Record<string, string>;
}

/**
 * Changes a copy of `deno.exe` in place. Wine 8's `VirtualAlloc2` has no placeholders, and V8 manages
 * without that function if it cannot find it by name.
 */
export function adaptDenoToWine(path: string) {
  const program = Buffer.from(Deno.readFileSync(path).buffer);
  const at = program.indexOf("VirtualAlloc2\0");
  assert(at >= 0, "V8 no longer looks for VirtualAlloc2");
  program.write("X", at);
  Deno.writeFileSync(path, program);
}

async function downloadDeno() {
  const kept = join(DOWNLOADS, `deno-${Deno.version.deno}.exe`);
  if (existsSync(kept)) return kept;
  using folder = new Folder();
  const options = { cwd: folder.root };
  const tarball = await output(
    "npm",
    ["pack", "-s", `@deno/win32-x64@${Deno.version.deno}`],
    options,
  );
  await output("tar", ["xzf", tarball.trim()], options);
  Deno.mkdirSync(DOWNLOADS, { recursive: true });
  Deno.renameSync(folder.path("package/deno.exe"), kept);
  return kept;
}
