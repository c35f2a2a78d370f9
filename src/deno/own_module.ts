/** npm's tarball has JavaScript in place of TypeScript. */
export const IS_TARBALL: boolean = import.meta.url.endsWith(".js");

/**
 * The address of one of our modules, for a thread or a process to run. The tarball renames modules
 * in imports, but not in `import.meta.resolve`.
 */
export function ownModule(typescript: string, from: ImportMeta): URL {
  return new URL(IS_TARBALL ? typescript.replace(/\.ts$/, ".js") : typescript, from.url);
}

/**
 * At every start Deno reads all that a literal `import()` could reach, which for a large module
 * adds a tenth to a query. An import that it cannot see costs nothing, but needs permission to read
 * the code, as PDFium's thread does anyway. Naming the module's type makes an install cache it.
 */
export function importUnseen<Module>(typescript: string, from: ImportMeta): Promise<Module> {
  return import(ownModule(typescript, from).href);
}
