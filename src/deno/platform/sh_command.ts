import type { Placeholders } from "./platform.ts";

/** A template made ready for `sh -c`. */
export interface ShellCommand {
  /** Refers to text values through variables, so that the shell never parses one. */
  script: string;
  variables: Record<string, string>;
  /** What the script amounts to, with the values written in. */
  shown: string;
}

type Quoting = "" | "'" | '"';

const PIECE = /%\{([^{}]*)\}|\$\(|[^]/g;
const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/;

/** Fills in `%{name}`. An unknown placeholder, like any other text, stays as it is. */
export function expandTemplate(template: string, values: Placeholders): ShellCommand {
  const command: ShellCommand = { script: "", variables: {}, shown: "" };
  const tracker = new QuotingTracker();
  for (const [piece, name] of template.matchAll(PIECE)) {
    if (name === undefined || !Object.hasOwn(values, name)) {
      for (const part of name === undefined ? [piece] : piece) tracker.read(part);
      command.script += piece;
      command.shown += piece;
      continue;
    }
    const value = String(values[name]);
    const { quoting, isEscaped } = tracker;
    // A backslash before the placeholder must not reach what replaces it.
    const lead = isEscaped ? "\\" : "";
    tracker.isEscaped = false;
    if (PLAIN_NUMBER.test(value)) {
      command.script += lead + value;
      command.shown += lead + value;
      continue;
    }
    const variable = `SYNCLINE_${name.toUpperCase()}`;
    command.variables[variable] = value;
    command.script += `${lead}${quoting}"\${${variable}}"${quoting}`;
    command.shown += lead + written(value, quoting);
  }
  return command;
}

function written(value: string, quoting: Quoting): string {
  if (/^[\w./+-]+$/.test(value)) return value;
  if (quoting === '"') return value.replace(/["$`\\]/g, "\\$&");
  const escaped = value.replaceAll("'", "'\\''");
  return quoting === "'" ? escaped : `'${escaped}'`;
}

/** Follows which quotes are open. Were it misled, a value would be misspelled, but still not run. */
class QuotingTracker {
  quoting: Quoting = "";
  isEscaped = false;
  /** Quoting starts afresh inside a command substitution. */
  #outer: { closer: string; quoting: Quoting }[] = [];

  read(piece: string): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (piece === this.quoting) this.quoting = "";
    else if (this.quoting === "'") return;
    else if (piece === "\\") this.isEscaped = true;
    else if (this.quoting === "" && (piece === "'" || piece === '"')) this.quoting = piece;
    else if (this.quoting === "" && piece === this.#outer.at(-1)?.closer) {
      this.quoting = this.#outer.pop()!.quoting;
    } else if (piece === "$(" || piece === "`" || piece === "(" && this.quoting === "") {
      this.#outer.push({ closer: piece === "`" ? "`" : ")", quoting: this.quoting });
      this.quoting = "";
    }
  }
}
