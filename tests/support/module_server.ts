import { join } from "node:path";
import { isolated } from "./processes.ts";
import { type Folder, ROOT } from "./project.ts";
import { output } from "./run.ts";

/** Serves what is published, from the working tree, as a registry would. */
function serveModules() {
  const { publish } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const name = new URL(request.url).pathname.slice(1);
    const isPublished = publish.include.some((path: string) => `${name}/`.startsWith(`${path}/`));
    const file = isPublished && await Deno.readFile(join(ROOT, name)).catch(() => undefined);
    return file ? new Response(file) : new Response("Not found", { status: 404 });
  });
}

/**
 * Installs the command from a module server into an empty cache, and stops the server. In the
 * returned environment nothing more can be downloaded, from there or from npm.
 */
export async function installThenGoOffline(folder: Folder) {
  await using server = serveModules();
  const origin = `http://127.0.0.1:${server.addr.port}`;
  const env = isolated(folder, {
    DENO_DIR: folder.path("cache"),
    DENO_NO_UPDATE_CHECK: "1",
    PATH: `${folder.path("root/bin")}:${Deno.env.get("PATH")}`,
  });
  await output(
    Deno.execPath(),
    ["install", "-g", "-A", "--root", folder.path("root"), "-n", "syncline", `${origin}/cli.ts`],
    { cwd: folder.root, env },
  );
  Deno.symlinkSync(Deno.execPath(), folder.path("root/bin/deno"));
  // The stopped server stands in as a proxy that refuses everything.
  const proxies = { http_proxy: origin, https_proxy: origin, no_proxy: "" };
  const shouted = Object.entries(proxies).map(([name, value]) => [name.toUpperCase(), value]);
  return {
    command: folder.path("root/bin/syncline"),
    env: { ...env, ...proxies, ...Object.fromEntries(shouted) } as Record<string, string>,
  };
}
