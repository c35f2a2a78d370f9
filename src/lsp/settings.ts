import { resolve } from "node:path";
import type { DocumentParams } from "../protocol/messages.ts";

/** docs/lsp.md says what each means. */
export interface Settings {
  pdf?: string;
  buildFolders?: string[];
  pathMap?: DocumentParams["pathMap"];
  origins?: DocumentParams["origins"];
  sharpen?: boolean;
  follow?: boolean | "codeAction" | "documentHighlight";
  messages?: boolean;
  port?: number;
}

/** The settings of one file, and the folder that their relative paths start from. */
export interface FileSettings extends Settings {
  cwd: string;
}

const isName = (value: unknown): boolean => typeof value === "string";
const isObject = (value: unknown): boolean => typeof value === "object";
const isSwitch = (value: unknown): boolean => typeof value === "boolean";

const SHAPES: Record<keyof Settings, [expected: string, fits: (value: unknown) => boolean]> = {
  pdf: ["a path", isName],
  buildFolders: ["a list of folders", (value) => Array.isArray(value) && value.every(isName)],
  pathMap: ['an object like { "FROM": "TO" }', isObject],
  origins: ['an object like { "GENERATED": "ORIGINAL" }', isObject],
  sharpen: ["true or false", isSwitch],
  follow: [
    '"codeAction", "documentHighlight" or false',
    (value) => isSwitch(value) || value === "codeAction" || value === "documentHighlight",
  ],
  messages: ["true or false", isSwitch],
  port: ["a port's number", (value) => Number.isInteger(value) && Number(value) >>> 16 === 0],
};

/** Reads settings that are bare or under `syncline`. One of the wrong shape is left out. */
export function settingsIn(given: unknown, complain: (problem: string) => void): Settings {
  const all: Record<string, unknown> = Object(Object(given).syncline ?? given);
  const entries = Object.entries(SHAPES).flatMap(([name, [expected, fits]]) => {
    // An editor's form of settings has no other way to leave a path unset than to leave it empty.
    if (all[name] == null || all[name] === "") return [];
    if (fits(all[name])) return [[name, all[name]]];
    complain(`The setting "${name}" is ignored. Make it ${expected}`);
    return [];
  });
  return Object.fromEntries(entries);
}

export function namedPdf({ pdf, cwd }: FileSettings): string | undefined {
  return pdf && resolve(cwd, pdf);
}

export function documentOf(
  output: string,
  { pathMap, origins, cwd }: FileSettings,
): DocumentParams {
  return { output, pathMap, origins, cwd };
}
