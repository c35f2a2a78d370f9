import { serve } from "../../lsp/server.ts";
import type { Arguments } from "../arguments.ts";
import { sharpenInBackground } from "../sharpen/background.ts";

export const HELP = `Usage: syncline lsp [OPTIONS]

A language server on standard input and output, for an editor to start. Its code action shows the
cursor's word in the preview, and a double click there moves the editor. It runs beside texlab.

  --no-open        Give the preview's address in a message, and open no browser
  --map, --origin, --socket   As for "view"

It takes its settings from the editor, and needs none.

Example:
  syncline lsp`;

export function run(args: Arguments): Promise<number> {
  // Clients add the last two by habit.
  args.allow(["no-open", "stdio", "clientProcessId"]);
  if (args.has("no-daemon")) throw args.error("The server needs the daemon: drop --no-daemon");
  const socket = args.value("socket");
  const daemonFlags = socket ? ["--socket", socket] : [];
  const { pathMap, origins } = args.document(".");
  serve({
    settings: { pathMap, origins },
    socket,
    opensBrowser: !args.has("no-open"),
    sharpen: (document) =>
      sharpenInBackground({ document, columns: true, touch: true, daemonFlags })?.message,
  });
  return new Promise(() => {});
}
