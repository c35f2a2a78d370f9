import { importUnseen } from "../own_module.ts";
import { denoSystem } from "../system.ts";
import type { Platform } from "./platform.ts";
import { unix } from "./unix.ts";

/** Windows' is loaded on first use, since it needs `node:` modules that a query can do without. */
export async function currentPlatform(): Promise<Platform> {
  if (denoSystem.os !== "windows") return unix;
  return (await importUnseen<typeof import("./windows.ts")>("./windows.ts", import.meta)).windows;
}
