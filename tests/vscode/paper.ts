import { cpSync } from "node:fs";
import { join } from "node:path";
import { output } from "../support/run.ts";

/** A5, in points. */
export const PAPER_WIDTH = 419.528;

export function copyPaper(into: string) {
  cpSync(join(import.meta.dirname!, "paper"), into, { recursive: true });
}

export function latexmk(cwd: string, ...flags: string[]) {
  return output("latexmk", [
    "-norc",
    "-pdf",
    "-interaction=nonstopmode",
    ...flags,
    "paper",
  ], { cwd });
}
