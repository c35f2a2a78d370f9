import { spawnDetached } from "../deno/detached.ts";
import { currentPlatform } from "../deno/platform/current.ts";
import { denoSystem } from "../deno/system.ts";

/** Opens an address with `$BROWSER`, or else the system's choice. Resolves to whether it could. */
export async function openBrowser(url: string): Promise<boolean> {
  const chosen = denoSystem.env("BROWSER") || undefined;
  const { program, args, ...options } = (await currentPlatform()).browse(url, chosen);
  try {
    // Detached, so that Ctrl-C ends the preview and not a browser that it happened to start.
    return (await spawnDetached(program, args, options).status).success;
  } catch {
    return false;
  }
}
