import { SyncTexError } from "../error.ts";
import { folderOf, resolveName } from "../index/names.ts";
import type { Endpoint, SocketAddress, System } from "./address.ts";
import type { Status } from "./messages.ts";
import { localFolder, pipeAddress, recordedPipe } from "./pipe_address.ts";

/** `sun_path` holds 108 bytes on Linux and 104 elsewhere, the closing zero included. */
const LONGEST_PATH = { linux: 107, other: 103 };

export function socketAddress(system: System, given: string | undefined): SocketAddress {
  const chosen = given || system.env("SYNCLINE_SOCKET");
  if (system.os === "windows") return pipeAddress(system, chosen);
  const path = inFull(system, chosen || `${defaultFolder(system)}/syncline.sock`);
  const bytes = new TextEncoder().encode(path).length;
  const longest = system.os === "linux" ? LONGEST_PATH.linux : LONGEST_PATH.other;
  if (bytes > longest) {
    throw new SyncTexError(
      "socket",
      `The socket path "${path}" is too long: ${bytes} bytes, where the system allows ${longest}. ` +
        "Choose a shorter one with --socket or SYNCLINE_SOCKET",
    );
  }
  return { path, isDefault: !chosen };
}

/** A folder that no other user can write to. It may not exist yet. */
export function privateFolder(system: System): string {
  if (system.os === "windows") return localFolder(system);
  const folder = inFull(system, defaultFolder(system));
  const fault = faultOfFolder(system, folder);
  if (fault) {
    throw new SyncTexError("permission-denied", `Refusing "${folder}": ${fault}. Remove it`);
  }
  return folder;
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

/** Gives `undefined` if there can be no daemon. */
export function endpointOf(system: System, address: SocketAddress): Endpoint | undefined {
  if (address.record) return recordedPipe(system, address.record);
  checkOwnership(system, address);
  return { path: address.path };
}

/** Whether this is the status of the user's own daemon. Nothing else is sent until that is known. */
export function isGenuine({ proof }: Endpoint, status: Status | undefined): boolean {
  return proof === undefined || status?.proof === proof;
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

export function noDaemon({ path }: { path: string }, cause?: unknown): SyncTexError {
  const message = `No daemon answers on "${path}". Start one with: syncline daemon start`;
  return new SyncTexError("no-daemon", message, { cause });
}
