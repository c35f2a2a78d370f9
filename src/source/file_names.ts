import { basename, extname } from "node:path";

/** A whole argument or its last part after a slash, or what follows `\input` without braces. */
const NAME = /[{/"]([^{}/"\\\r\n]{1,200})(?=[}"])|\\input +(?:\S*\/)?([^\s{}\\]+)/g;

/** Whatever could be a file's name in a source. */
export function namesIn(text: string): Set<string> {
  return new Set(Array.from(text.matchAll(NAME), ([, one, other]) => (one ?? other).trim()));
}

/** Whether a file is among some names, with or without its extension. */
export function isNamedBy(names: ReadonlySet<string>, path: string): boolean {
  return names.has(basename(path)) || names.has(basename(path, extname(path)));
}
