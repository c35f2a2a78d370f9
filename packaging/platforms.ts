export const PLATFORMS = [
  "linux-x64",
  "linux-arm64",
  "darwin-x64",
  "darwin-arm64",
  "win32-x64",
  "win32-arm64",
] as const;

/** Spelled as npm and VS Code spell it. */
export type Platform = typeof PLATFORMS[number];

export function isWindows(platform: Platform): boolean {
  return platform.startsWith("win32");
}

/** We ship the Deno that builds the packages, which is the one that has run the tests. */
export const DENO_VERSION: string = Deno.version.deno;
