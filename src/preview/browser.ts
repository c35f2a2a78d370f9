import { denoSystem } from "../deno/system.ts";

/** Opens an address with `$BROWSER`, or else the system's choice. Resolves to whether it could. */
export async function openBrowser(url: string): Promise<boolean> {
  const opener = denoSystem.env("BROWSER") || (Deno.build.os === "darwin" ? "open" : "xdg-open");
  try {
    // Detached, so that Ctrl-C ends the preview and not a browser that it happened to start.
    const options = { stdin: "null", stdout: "null", stderr: "null", detached: true } as const;
    return (await new Deno.Command(opener, { args: [url], ...options }).spawn().status).success;
  } catch {
    return false;
  }
}
