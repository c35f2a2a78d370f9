/**
 * The address of one of our modules, for a thread or a process to run. npm's tarball has JavaScript
 * in place of TypeScript, and renames it in imports but not in `import.meta.resolve`.
 */
export function ownModule(typescript: string, from: ImportMeta): URL {
  const suffix = import.meta.url.endsWith(".js") ? ".js" : ".ts";
  return new URL(typescript.replace(/\.ts$/, suffix), from.url);
}
