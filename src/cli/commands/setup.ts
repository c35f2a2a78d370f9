import { delimiter, join } from "node:path";
import { denoDisk } from "../../deno/disk.ts";
import { print, report } from "../../deno/output.ts";
import { denoSystem } from "../../deno/system.ts";
import { SyncTexError } from "../../error.ts";
import { quietly, regularFile } from "../../paths/disk.ts";
import type { Arguments } from "../arguments.ts";
import { printJson } from "../results.ts";
import { blockIn, checkMarkers, COMMAND_NAMES, withBlock, withoutBlock } from "../setup/block.ts";
import { oldLinesIn } from "../setup/old_lines.ts";
import { projectPlaces, readRcFiles, rewrite, userPlaces } from "../setup/rc_file.ts";

export const HELP = `Usage: syncline setup [--global] [--remove] [--json]

Makes latexmk sharpen every build, in the background, so that any viewer lands on the word. It adds
a marked block to the latexmkrc of the working folder, and keeps all else there. The block does
nothing where Syncline is not installed.

  --global   Use your own latexmkrc, which serves every project
  --remove   Take the block out again
  --json     Print JSON

Examples:
  syncline setup
  syncline setup --global --remove`;

interface Outcome {
  /** The files that were changed. */
  changed: string[];
  summary: string;
  warnings: string[];
}

export async function run(args: Arguments): Promise<number> {
  args.allow(["global", "remove"]);
  const places = args.has("global") ? userPlaces() : projectPlaces();
  if (places.length === 0) {
    throw new SyncTexError("not-found", "Cannot find your latexmkrc: HOME is not set");
  }
  const outcome = await (args.has("remove") ? remove(places) : add(places));
  if (args.has("json")) printJson(outcome);
  else {
    print(`${outcome.summary}\n`);
    for (const warning of outcome.warnings) report(`syncline: ${warning}`);
  }
  return 0;
}

async function add(places: string[]): Promise<Outcome> {
  const [file = { path: places.at(-1)!, text: undefined }, ...hidden] = readRcFiles(places);
  const { path } = file;
  checkMarkers(path, file.text ?? "");
  const text = withBlock(file.text);
  if (text !== file.text) await rewrite(file, text);
  const warnings = [
    ...hidden.map((other) => `latexmk does not read "${other.path}", because of "${path}"`),
    ...filesInEffect().flatMap(({ path, text }) => oldLinesIn(path, text)),
    ...isOnPath() ? [] : ["the block does nothing until the command syncline is on the PATH"],
  ];
  if (text === file.text) return { changed: [], summary: `Already set up in ${path}`, warnings };
  const deed = blockIn(file.text ?? "") ? "Renewed the block in" : "Added to";
  const summary = `${deed} ${path}:\n\n${blockIn(text)}\n` +
    "latexmk now sharpens each build. To build again with no edit, run: latexmk -g";
  return { changed: [path], summary, warnings };
}

async function remove(places: string[]): Promise<Outcome> {
  const files = readRcFiles(places);
  for (const { path, text } of files) checkMarkers(path, text);
  const marked = files.filter(({ text }) => blockIn(text));
  const lines: string[] = [];
  for (const file of marked) {
    const text = withoutBlock(file.text);
    await rewrite(file, text);
    lines.push(`Removed ${text === undefined ? "" : "the block from "}${file.path}`);
  }
  return {
    changed: marked.map(({ path }) => path),
    summary: lines.join("\n") || `Nothing to remove: there is no block in ${places.join(" or ")}`,
    warnings: filesInEffect().filter(({ text }) => blockIn(text))
      .map(({ path }) => `builds here are still sharpened, by the block in "${path}"`),
  };
}

/** What latexmk reads in the working folder. These are only remarked on, so none need be readable. */
function filesInEffect(): { path: string; text: string }[] {
  const [user, project] = [userPlaces(), projectPlaces()]
    .map((places) => quietly(() => readRcFiles(places)[0]));
  return [user ?? [], project && project.path !== user?.path ? project : []].flat();
}

function isOnPath(): boolean {
  return (denoSystem.env("PATH") ?? "").split(delimiter).some((folder) =>
    COMMAND_NAMES.some((name) => regularFile(denoDisk, join(folder, name)))
  );
}
