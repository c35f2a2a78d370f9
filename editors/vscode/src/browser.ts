import * as vscode from "vscode";
import type { Preview } from "./language_server.ts";

/**
 * A remote window forwards the port to its own machine, which the preview allows. A window in a
 * browser has only a proxy, whose pages share one origin, and the preview refuses that.
 */
export async function openInBrowser({ url }: Preview): Promise<void> {
  const { env, Uri, window } = vscode;
  const own = Uri.parse(url);
  const external = await env.asExternalUri(own);
  if (
    external.path === own.path &&
    /^(?:127\.0\.0\.1|localhost):/.test(external.authority)
  ) {
    return void await env.openExternal(own);
  }
  const { port } = new URL(url);
  window.showWarningMessage(
    "The preview refuses to be reached through a proxy. Use Open Preview to the Side, or forward " +
      `its port with "ssh -L ${port}:127.0.0.1:${port} HOST" and open its address.`,
    "Copy Address",
  ).then((choice) => choice && env.clipboard.writeText(url));
}
