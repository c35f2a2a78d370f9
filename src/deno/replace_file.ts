import { SyncTexError } from "../error.ts";
import { sleep } from "../time_slice.ts";
import { currentPlatform } from "./platform/current.ts";

/** Enough for a viewer or a virus scanner to finish reading, and too little to stall a build. */
const HELD_PATIENCE_MS = 2000;

/**
 * Puts `draft` in the place of `path` in one step, or else leaves both as they are. `check` has the
 * last word before each attempt, by throwing.
 */
export async function replaceFile(draft: string, path: string, check: () => void): Promise<void> {
  const { meansHeld } = await currentPlatform();
  for (const deadline = performance.now() + HELD_PATIENCE_MS;; await sleep(50)) {
    check();
    try {
      return Deno.renameSync(draft, path);
    } catch (cause) {
      if (!meansHeld(cause)) throw cause;
      if (performance.now() < deadline) continue;
      throw new SyncTexError(
        "io",
        `Cannot replace "${path}": another program holds it open, such as a viewer or a sync ` +
          "client, or it is read-only. It is unchanged. Close that program, and try again",
        { cause },
      );
    }
  }
}
