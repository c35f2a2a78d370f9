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
  hasSockets: boolean;
}

export interface SocketAddress {
  path: string;
  /** Nobody chose this path, so another user may have prepared it. */
  isDefault: boolean;
}

/** `sun_path` holds 108 bytes on Linux and 104 elsewhere, the closing zero included. */
const LONGEST_PATH = { linux: 107, other: 103 };

export function socketAddress(system: System, given: string | undefined): SocketAddress {
  if (!system.hasSockets) {
    throw new SyncTexError(
      "socket",
      "There is no shared daemon on Windows, where Deno has no Unix sockets. " +
        "Queries work without one, and an editor can run its own with: daemon.ts --stdio",
    );
  }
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

/** The runtime folder is not always private: WSLg's has mode 0777, and `su` leaves another user's. */
function defaultFolder(system: System): string {
  const runtime = system.env("XDG_RUNTIME_DIR");
  if (runtime && !faultOfFolder(system, inFull(system, runtime))) return runtime;
  return `${system.env("TMPDIR") || "/tmp"}/syncline-${system.uid()}`;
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
  const fault = faultOfFolder(system, folder);
  if (fault) throw refuse(folder, fault);
  const owner = system.owner(path);
  if (owner && owner.uid !== system.uid()) throw refuse(path, "another user owns it");
}

function faultOfFolder(system: System, folder: string): string | undefined {
  const owner = system.owner(folder);
  if (owner && owner.uid !== system.uid()) return "another user owns it";
  return (owner?.mode ?? 0) & 0o022 ? "other users can write to it" : undefined;
}

export function noDaemon({ path }: SocketAddress, cause?: unknown): SyncTexError {
  const message = `No daemon answers on "${path}". Start one with: syncline daemon start`;
  return new SyncTexError("no-daemon", message, { cause });
}
