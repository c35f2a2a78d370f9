import { SyncTexError } from "../error.ts";
import { folderOf, resolveName } from "../index/names.ts";

/** What choosing and checking a socket needs from the runtime. */
export interface System {
  env(name: string): string | undefined;
  cwd(): string;
  uid(): number | null;
  /** Does not follow links. Gives `undefined` if nothing is there. */
  owner(path: string): { uid: number | null; mode: number | null } | undefined;
  isLinux: boolean;
}

export interface SocketAddress {
  path: string;
  /** Nobody chose this path, so another user may have prepared it. */
  isDefault: boolean;
}

/** `sun_path` holds 108 bytes on Linux and 104 elsewhere, the closing zero included. */
const LONGEST_PATH = { linux: 107, other: 103 };

export function socketAddress(system: System, given: string | undefined): SocketAddress {
  const chosen = given || system.env("SYNCLINE_SOCKET");
  const path = inFull(system, chosen || `${defaultFolder(system)}/syncline.sock`);
  const bytes = new TextEncoder().encode(path).length;
  const longest = system.isLinux ? LONGEST_PATH.linux : LONGEST_PATH.other;
  if (bytes > longest) {
    throw new SyncTexError(
      "socket",
      `The socket path "${path}" is too long: ${bytes} bytes, where the system allows ${longest}. ` +
        "Choose a shorter one with --socket or SYNCLINE_SOCKET",
    );
  }
  return { path, isDefault: !chosen };
}

function defaultFolder(system: System): string {
  return system.env("XDG_RUNTIME_DIR") ||
    `${system.env("TMPDIR") || "/tmp"}/syncline-${system.uid()}`;
}

function inFull(system: System, path: string): string {
  return resolveName(path.startsWith("/") ? "" : system.cwd(), path);
}

/** Refuses a default socket that another user could have put there, or could replace. */
export function checkOwnership(system: System, { path, isDefault }: SocketAddress): void {
  if (!isDefault) return;
  const refuse = (what: string, fault: string): SyncTexError =>
    new SyncTexError(
      "socket",
      `Refusing "${what}": ${fault}. Remove it, or choose a socket with --socket or SYNCLINE_SOCKET`,
    );
  const folder = folderOf(path);
  for (const checked of [folder, path]) {
    const owner = system.owner(checked);
    if (owner && owner.uid !== system.uid()) throw refuse(checked, "another user owns it");
    if (checked === folder && (owner?.mode ?? 0) & 0o022) {
      throw refuse(folder, "other users can write to it");
    }
  }
}

export function noDaemon({ path }: SocketAddress, cause?: unknown): SyncTexError {
  const message = `No daemon answers on "${path}". Start one with: syncline daemon start`;
  return new SyncTexError("no-daemon", message, { cause });
}
