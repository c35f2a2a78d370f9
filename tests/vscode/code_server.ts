import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import process from "node:process";
import { builtPackage } from "../support/packages.ts";
import { eventually, isolated, syncline } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output } from "../support/run.ts";
import { installedCodeServer } from "./code_server_install.ts";

/** Nothing that opens, moves or saves by itself. */
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.tips.enabled": false,
  "workbench.quickOpen.closeOnFocusLost": false,
  "files.autoSave": "off",
  "editor.quickSuggestions": { other: "off" },
  "editor.minimap.enabled": false,
  "extensions.ignoreRecommendations": true,
  "remote.autoForwardPorts": false,
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "terminal.integrated.gpuAcceleration": "off",
};

/** VS Code's server with the built extension installed, in a home of its own with no Deno. */
export class CodeServer {
  readonly home = new Folder();
  url = "";
  #child: Deno.ChildProcess | undefined;

  /** Its workspaces are untrusted, as new ones are. */
  static async start() {
    const [{ node, entry }, extension] = await Promise.all([
      installedCodeServer(),
      builtPackage("extension"),
    ]);
    const server = new CodeServer();
    const { home } = server;
    server.configure({});
    const folders = ["--user-data-dir", home.path("data"), "--extensions-dir", home.path("added")];
    const options = {
      clearEnv: true,
      env: isolated(home, { HOME: home.root, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" }),
    };
    await output(node, [entry, ...folders, "--install-extension", extension], options);

    const flags = ["--bind-addr=127.0.0.1:0", "--auth=none"];
    flags.push("--disable-telemetry", "--disable-update-check");
    server.#child = new Deno.Command(node, {
      ...options,
      args: [entry, ...folders, ...flags],
      stdout: "piped",
      stderr: "null",
      detached: true,
    }).spawn();
    let printed = "";
    server.#child.stdout.pipeThrough(new TextDecoderStream())
      .pipeTo(new WritableStream({ write: (text) => void (printed += text) }));
    server.url = await eventually(
      "code-server listens",
      () => /listening on (http:\S+)/.exec(printed)?.[1],
    ).catch(async () => {
      await server[Symbol.asyncDispose]();
      assert.fail(`code-server did not start:\n${printed}`);
    });
    return server;
  }

  /** Replaces the user's settings. A window reads them when it loads. */
  configure(settings: object) {
    this.home.write("data/User/settings.json", JSON.stringify({ ...SETTINGS, ...settings }));
  }

  /** The ids of this server's processes that run `syncline lsp`. */
  async languageServers() {
    const rows = await output("ps", ["-e", "-ww", "-o", "pid=,args="]);
    return rows.split("\n").filter((row) => row.includes(this.home.root) && / lsp /.test(row))
      .map((row) => parseInt(row));
  }

  /** The extension's output channel, of every window so far. */
  log() {
    return readdirSync(this.home.path("data/logs"), { recursive: true })
      .filter((name) => name.endsWith("Syncline.log"))
      .map((name) => this.home.read(`data/logs/${name}`)).join("");
  }

  stopDaemon() {
    return syncline(this.home, ["daemon", "stop"]);
  }

  async [Symbol.asyncDispose]() {
    // Its whole group: the extension hosts, and what they started.
    process.kill(-this.#child!.pid, "SIGKILL");
    await this.#child!.status;
    await this.stopDaemon();
    this.home[Symbol.dispose]();
  }
}
