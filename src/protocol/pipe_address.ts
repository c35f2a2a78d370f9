// On Windows any user can list the pipes, and take a name that is free. So a daemon picks a name that
// nobody could know, and writes it to a record in its user's private folder. The record also holds a
// secret for the daemon to repeat, which whoever takes the name of a killed daemon cannot.

import { SyncTexError } from "../error.ts";
import { foldName, resolveName } from "../index/names.ts";
import { quietly } from "../paths/disk.ts";
import type { Endpoint, SocketAddress, System } from "./address.ts";

const PIPES = "\\\\.\\pipe\\";
const ANY_PIPE = /^[\\/]{2}[.?][\\/]pipe[\\/]/i;
/** A name of our making holds its record's key, so it stands for the same address for ever. */
const OWN_PIPE = /^\\\\\.\\pipe\\syncline-([\da-f]{16})(-[\da-f-]{36})?$/;

/** `chosen` is a pipe's name, or a path that serves only to tell one daemon from another. */
export function pipeAddress(system: System, chosen: string | undefined): SocketAddress {
  const path = !chosen
    ? `${PIPES}syncline-${keyOf("")}`
    : ANY_PIPE.test(chosen)
    ? chosen.replace(ANY_PIPE, PIPES)
    : resolveName(system.cwd(), chosen).replaceAll("/", "\\");
  return { path, isDefault: !chosen, record: `${localFolder(system)}\\${keyOf(path)}.json` };
}

/** Where a daemon is to listen, and what it is to record. */
export function newPipe({ path }: SocketAddress): Required<Endpoint> {
  const isExact = path.startsWith(PIPES) && !OWN_PIPE.test(path);
  return {
    path: isExact ? path : `${PIPES}syncline-${keyOf(path)}-${crypto.randomUUID()}`,
    proof: crypto.randomUUID(),
  };
}

/** A record that is just being written counts as none. */
export function recordedPipe(system: System, record: string): Required<Endpoint> | undefined {
  const { path, proof } = Object(quietly(() => JSON.parse(system.readText(record))));
  return typeof path === "string" && typeof proof === "string" ? { path, proof } : undefined;
}

/** Only its user can read what is under it. */
export function localFolder(system: System): string {
  const local = system.env("LOCALAPPDATA");
  const home = system.env("USERPROFILE");
  if (local || home) return `${local || `${home}\\AppData\\Local`}\\syncline`;
  throw new SyncTexError("socket", "Cannot find the daemon: %LOCALAPPDATA% is not set. Set it");
}

/** FNV-1a, since a path is too long for a file's name. */
function keyOf(path: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(foldName(path))) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return OWN_PIPE.exec(path)?.[1] ?? hash.toString(16).padStart(16, "0");
}
