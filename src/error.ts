/** Why an operation failed. Codes are stable; messages are for people and may change. */
export type SyncTexErrorCode =
  | "not-found"
  | "permission-denied"
  | "io"
  | "empty"
  | "conflict"
  | "not-synctex"
  | "corrupt"
  | "incomplete"
  | "form-cycle"
  | "other-build"
  | "limit"
  | "invalid-argument"
  | "socket"
  | "no-daemon"
  | "protocol";

/**
 * The one error that Syncline throws.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { SyncTexError, SyncTexIndex } from "@syncline/synctex";
 *
 * const error = await SyncTexIndex.parse("").catch((error) => error);
 * assert(error instanceof SyncTexError);
 * assert.equal(error.code, "empty");
 * ```
 */
export class SyncTexError extends Error {
  /** The cause, for programs to branch on. */
  readonly code: SyncTexErrorCode;

  /** `message` says what was attempted, what was found and, where there is one, the remedy. */
  constructor(code: SyncTexErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = "SyncTexError";
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Explains a failure of the runtime or the operating system. `attempt` reads like `read "a.pdf"`. */
export function systemError(attempt: string, cause: unknown): SyncTexError {
  if (cause instanceof SyncTexError) return cause;
  const fail = (code: SyncTexErrorCode, reason: string): SyncTexError =>
    new SyncTexError(code, `Cannot ${attempt}: ${reason}`, { cause });
  const { name, code } = Object(cause) as { name?: string; code?: string };
  // Deno's own message names the flag to add.
  if (name === "NotCapable") return fail("permission-denied", messageOf(cause));
  if (code === "EACCES" || code === "EPERM") {
    return fail("permission-denied", "permission denied. Check its owner and mode");
  }
  if (code === "ENOENT") return fail("not-found", "it does not exist. Check the path");
  return fail("io", messageOf(cause));
}
