import { DEFINERS, macroOf } from "./definitions.ts";
import { Input } from "./input.ts";
import type { Macro } from "./macro.ts";
import { COMMANDS, ENVIRONMENTS } from "./prelude.ts";

type Kind = "command" | "environment";

/** A row of the prelude, which is parsed when it is first called. */
interface Entry {
  definition: string;
  macro?: Macro;
}

const entries: Record<Kind, Map<string, Entry>> = { command: new Map(), environment: new Map() };
for (const [names, parameters, body] of COMMANDS) add("command", "\\", names, parameters, body);
for (const [names, parameters, begin, end] of ENVIRONMENTS) {
  add("environment", "\\", names, parameters, begin);
  add("environment", "\\end", names, "", end);
}

/** LaTeX's own meaning of `\name`, or of an environment's `\name` or `\endname`. */
export function latexMacro(name: string, kind: Kind): Macro | undefined {
  const entry = entries[kind].get(name);
  if (!entry || entry.macro) return entry?.macro;
  const [defined] = DEFINERS.get("\\NewDocumentCommand")!(new Input(entry.definition, false));
  return entry.macro = macroOf(defined, false);
}

function add(kind: Kind, start: string, names: string, parameters: string, body: string): void {
  const entry = { definition: `\\name{${parameters}}{${body}}` };
  for (const name of names.split(/\s+/)) entries[kind].set(start + name, entry);
}
