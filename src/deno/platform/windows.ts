import { denoSystem } from "../system.ts";
import { connect, listen, prepare } from "./named_pipe.ts";
import type { Platform } from "./platform.ts";
import { invocationOf, lineOf, systemProgram, wordsOf } from "./windows_command.ts";

export const windows: Platform = {
  connect,
  prepare,
  listen,

  // Deno opens a named pipe with nothing less.
  daemonPermissions: () => ["--allow-all"],

  fill(template, values, isForeground) {
    const words = wordsOf(template, values, denoSystem.env);
    const invocation = invocationOf(words);
    // Windows ends our children with us, and an editor must outlive the preview that started it.
    // Those of `cmd.exe` are not ours, and without our console it would open one of its own.
    const detached = !isForeground && !invocation.windowsRawArguments;
    return Promise.resolve({ invocation: { ...invocation, detached }, shown: lineOf(words) });
  },

  browse: (url, program) =>
    program
      ? invocationOf([program, url])
      : { program: systemProgram("rundll32.exe"), args: ["url.dll,FileProtocolHandler", url] },

  // Windows answers "access denied" for a file that is open, as it does for one that is protected.
  meansHeld: (error) =>
    error instanceof Deno.errors.PermissionDenied || Object(error).code === "EBUSY",
};
