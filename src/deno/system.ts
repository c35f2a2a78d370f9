import { quietly } from "../paths/disk.ts";
import type { System } from "../protocol/socket_address.ts";

export const denoSystem: System = {
  // Every variable is optional, so none is worth a permission error.
  env: (name) => quietly(() => Deno.env.get(name)),
  cwd: () => Deno.cwd(),
  uid: () => Deno.uid(),
  owner: lstatIfPresent,
  isLinux: Deno.build.os === "linux",
  hasSockets: Deno.build.os !== "windows",
};

export function lstatIfPresent(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}
