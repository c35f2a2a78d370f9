import { print, report } from "../../deno/output.ts";
import { denoSystem } from "../../deno/system.ts";
import { openBrowser } from "../../preview/browser.ts";
import { type PreviewOptions, PreviewServer } from "../../preview/server.ts";
import type { Arguments } from "../arguments.ts";
import { printJson } from "../results.ts";
import { runTemplate } from "../template.ts";
import { placeholdersOf } from "./edit.ts";

export const HELP = `Usage: syncline preview OUTPUT [OPTIONS]

Shows the PDF in the browser and follows its rebuilds, until Ctrl-C. A double click or Ctrl-click
is broadcast to the editors, and "syncline view --broadcast" marks a word.

  -x COMMAND       Run COMMAND on a click instead; "-x -" takes it from $SYNCTEX_EDITOR. Placeholders:
                   %{output} %{input} %{line} %{column} (from 0) %{column+1}
  --port N         The port on 127.0.0.1. Default: any free one
  --no-open        Only print the address. Otherwise $BROWSER, or the system's browser, opens it
  --json           Print {"url": ...} once it listens
  -d, --map, --origin, --socket, --no-refine   As for "view"

Examples:
  syncline preview paper.pdf
  syncline preview paper.pdf -x 'code --goto %{input}:%{line}:%{column+1}'`;

export async function run(args: Arguments): Promise<number> {
  args.allow(["output", "directory", "x", "port", "no-open"], {
    positionals: 1,
    optionalValue: ["x"],
  });
  if (args.has("no-daemon")) throw args.error("The preview needs the daemon: drop --no-daemon");
  const { name, url, finished } = await PreviewServer.open({
    port: parsePort(args),
    document: args.document(),
    openEditor: editorCommand(args),
    socket: args.value("socket"),
  });
  if (args.has("json")) printJson({ url });
  else print(`Showing ${name} at ${url}\nPress Ctrl-C to stop.\n`);
  if (!args.has("no-open") && !await openBrowser(url)) {
    report("syncline: no browser could be started. Open the address yourself, or set $BROWSER");
  }
  await finished;
  return 0;
}

function parsePort(args: Arguments): number {
  const text = args.value("port") ?? "0";
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw args.error(`Bad --port argument "${text}": expected a number from 0 to 65535`);
}

function editorCommand(args: Arguments): PreviewOptions["openEditor"] {
  if (!args.has("x")) return undefined;
  const given = args.value("x") ?? "-";
  const template = given === "-" ? denoSystem.env("SYNCTEX_EDITOR") : given;
  if (!template) throw args.error("There is no command. Give one after -x, or set $SYNCTEX_EDITOR");
  return async (match) => {
    const status = await runTemplate(template, placeholdersOf(match, args.output()), false);
    if (status !== 0) throw new Error(`The command after -x ended with status ${status}`);
  };
}
