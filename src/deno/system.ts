import { quietly } from "../paths/disk.ts";
import type { System } from "../protocol/address.ts";
import { privateFolder } from "../protocol/socket_address.ts";

export const denoSystem: System = {
  // Every variable is optional, so none is worth a permission error.
  env: (name) => quietly(() => Deno.env.get(name)),
  cwd: () => Deno.cwd(),
  uid: () => Deno.uid(),
  owner: lstatIfPresent,
  readText: (path) => Deno.readTextFileSync(path),
  os: Deno.build.os,
};

/** The user's private folder, which it makes if need be. */
export function userFolder(): string {
  Deno.mkdirSync(privateFolder(denoSystem), { recursive: true, mode: 0o700 });
  // Another user may have been quicker to make it.
  return privateFolder(denoSystem);
}

export function lstatIfPresent(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}
